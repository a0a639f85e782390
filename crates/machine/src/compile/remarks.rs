//! Notes, for what the reader assumed, and warnings, for what it doubts.

use std::collections::HashSet;

use interleave_syntax::{Diagnostic, Severity, Span};

use super::Compiler;

/// A generated program could earn thousands, and nobody reads past these.
const MAX_WARNINGS: usize = 50;

#[derive(Default)]
pub(super) struct Said {
    /// A type's code is compiled once for each of its variables, and must not be remarked on each time.
    remarks: HashSet<(Span, String)>,
    warnings: usize,
}

impl Compiler<'_> {
    pub(super) fn remark(&mut self, remark: Diagnostic) {
        self.remark_once_at(remark.span, remark);
    }

    fn remark_once_at(&mut self, place: Span, remark: Diagnostic) {
        let warns = remark.severity == Severity::Warning;
        if !(warns && self.said.warnings == MAX_WARNINGS) && self.said.remarks.insert((place, remark.message.clone())) {
            self.said.warnings += usize::from(warns);
            self.program.remarks.push(remark);
        }
    }

    pub(super) fn note(&mut self, span: Span, message: String) {
        self.remark(Diagnostic::note(span, message));
    }

    /// For what is true of the whole program, wherever it shows first.
    pub(super) fn note_once(&mut self, span: Span, message: impl Into<String>) {
        self.remark_once_at(Span::default(), Diagnostic::note(span, message));
    }

    /// One doubt gets one warning, however often its cause is repeated.
    pub(super) fn warn(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.remark_once_at(Span::default(), Diagnostic::warning(span, message).with_hint(hint));
    }
}
