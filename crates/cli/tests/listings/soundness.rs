//! What must hold for any text at all. The fuzzer checks the same.

use interleave_machine::{Machine, Settings};
use interleave_syntax::Diagnostic;

pub fn remarks(source: &str) -> Vec<Diagnostic> {
    Machine::compile(source, Settings::default())
        .map_or_else(|errors| errors, |machine| machine.program.remarks.clone())
}

pub fn check(source: &str) {
    for remark in remarks(source) {
        assert!(source.get(remark.span.range()).is_some(), "{remark:?} lies outside {source:?}");
        let mut end = 0;
        for (span, _) in remark.fix.iter().flat_map(|fix| &fix.edits) {
            assert!(span.start >= end && source.get(span.range()).is_some(), "{remark:?} cannot mend {source:?}");
            end = span.end;
        }
    }
    interleave_syntax::mark_line(source, 1 + source.len() % 16, true);
}
