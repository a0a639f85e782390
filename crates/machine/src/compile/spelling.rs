//! Near misses among names.

use std::collections::HashMap;

use interleave_syntax::Diagnostic;
use interleave_syntax::tree::Name;

use super::Compiler;

/// Names by what is left of them without any one character. Two that are one edit apart share such a key.
#[derive(Default)]
pub(super) struct Neighbours(HashMap<u64, Vec<usize>>);

fn keys(name: &str) -> impl Iterator<Item = u64> {
    let hash = move |left_out| {
        let kept = name.chars().enumerate().filter(|(at, _)| *at != left_out);
        kept.fold(0u64, |hash, (_, c)| (hash ^ c as u64).wrapping_mul(0x100_0000_01b3))
    };
    (0..=name.len()).take(66).map(hash)
}

impl Neighbours {
    pub(super) fn add(&mut self, name: &str, index: usize) {
        keys(name).for_each(|key| self.0.entry(key).or_default().push(index));
    }

    pub(super) fn candidates(&self, name: &str) -> impl Iterator<Item = usize> {
        keys(name).filter_map(|key| self.0.get(&key)).flatten().copied()
    }
}

impl Compiler<'_> {
    pub(super) fn did_you_mean(&self, name: &Name, message: String, meant: &str) -> Box<Diagnostic> {
        let error = Diagnostic::error(name.span, message).with_hint(format!("did you mean `{meant}`?"));
        // A name that comes out of a macro is not what the text has at that place.
        let written = name.span.text(&self.program.source) == name.text;
        Box::new(if written { error.with_fix(format!("Write `{meant}`"), name.span, meant) } else { error })
    }

    /// One mistake made in several places is reported once, and its fix mends them all.
    pub(super) fn record(&mut self, error: Diagnostic) {
        self.failures += 1;
        let remarks = &mut self.program.remarks;
        match self.reported.iter().find(|earlier| remarks[**earlier].message == error.message) {
            Some(earlier) => {
                if let (Some(fix), Some(more)) = (&mut remarks[*earlier].fix, error.fix)
                    && let [edit] = more.edits.as_slice()
                    && let Err(at) = fix.edits.binary_search_by_key(&edit.0.start, |(span, _)| span.start)
                {
                    fix.edits.insert(at, edit.clone());
                }
            }
            None if self.errors < super::MAX_ERRORS => {
                self.errors += 1;
                self.reported.push(remarks.len());
                remarks.push(error);
            }
            None => {}
        }
    }

    /// A search for a likely name reads every name, so a text that is mostly mistakes goes without.
    pub(super) fn suggests(&self) -> bool {
        self.failures < 100
    }
}
