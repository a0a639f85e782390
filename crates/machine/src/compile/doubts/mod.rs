//! Programs that compile, but probably not to what their authors meant. Each doubt is a warning.

mod copies;
mod operators;
mod pairs;
mod starts;
mod undefined;
mod vocabulary;

use std::collections::HashSet;

use interleave_syntax::tree::{Expr, ExprKind, Unary};
pub(super) use starts::Start;
pub(super) use vocabulary::{gives_back, may_be_paired, takes};

use super::Compiler;
use super::names::Entity;
use super::places::Root;

/// A variable, shared or private.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    Shared(usize),
    Local(u32, usize),
}

impl From<Root> for Variable {
    fn from(root: Root) -> Self {
        match root {
            Root::Shared(index) => Self::Shared(index),
            Root::Local { routine, index, .. } => Self::Local(routine, index),
        }
    }
}

/// What is gathered while compiling, for the doubts that only the whole program can settle.
#[derive(Default)]
pub(super) struct Evidence {
    undefined_calls: Vec<undefined::Call>,
    /// The variables that a test or an assertion reads.
    pub(super) tested: HashSet<Variable>,
    /// The variables that some statement may change.
    pub(super) changed: HashSet<Variable>,
    /// Private variables that are declared without a value, and where.
    pub(super) unset: Vec<(Variable, interleave_syntax::Span)>,
    pub(super) read: HashSet<Variable>,
    copies: Vec<copies::Copy>,
    /// Parameters, as routine and position, that a warning has already called copies.
    doubted_copies: HashSet<(u32, usize)>,
    pub(super) starts: Vec<Start>,
    /// Each `cobegin`: where it is, whether it starts only one process, and whether it lies in a loop.
    parallels: Vec<(interleave_syntax::Span, bool, bool)>,
    /// The main program has been compiled past a `cobegin`.
    pub(super) follows_processes: bool,
    /// A remark has already said that too few processes start.
    pub(super) told_of_starts: bool,
    /// The routines of which a remark has said that nothing starts them.
    pub(super) unstarted: crate::program::Set,
}

impl Compiler<'_> {
    /// Runs once the routines' effects are complete.
    pub(super) fn raise_doubts(&mut self, tree: &interleave_syntax::tree::Program) {
        self.check_loop_exits();
        self.check_undefined_calls();
        self.check_copies();
        self.check_unset_variables();
        self.check_starts(tree);
    }

    /// The variable that the expression is, or is an element or a field of.
    fn variable_named(&self, place: &Expr) -> Option<Variable> {
        match &place.kind {
            ExprKind::Name(name) => match *self.declared(&name.text)? {
                Entity::Shared(index) => Some(Variable::Shared(index)),
                Entity::Local { routine, index, .. } => Some(Variable::Local(routine, index)),
                _ => None,
            },
            ExprKind::Index(whole, _)
            | ExprKind::Member(whole, ..)
            | ExprKind::Unary(Unary::AddressOf | Unary::Dereference, whole) => self.variable_named(whole),
            _ => None,
        }
    }

    fn name_of(&self, variable: Variable) -> &str {
        match variable {
            Variable::Shared(index) => &self.program.variables[index].name,
            Variable::Local(routine, index) => &self.program.routines[routine as usize].locals[index].name,
        }
    }

    /// Other processes may see it: it is shared, or stands for whatever the caller passed.
    fn may_be_shared(&self, variable: Variable) -> bool {
        match variable {
            Variable::Shared(index) => !self.program.variables[index].read_only,
            Variable::Local(routine, index) => self.program.routines[routine as usize].locals[index].by_reference,
        }
    }

    /// Compiles code whose value decides something.
    pub(super) fn testing<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.here.testing, true);
        let result = compile(self);
        self.here.testing = outer;
        result
    }

    fn check_unset_variables(&mut self) {
        for (variable, span) in std::mem::take(&mut self.doubts.unset) {
            if self.doubts.read.contains(&variable) && !self.doubts.changed.contains(&variable) {
                let name = self.name_of(variable);
                self.note_once(span, format!("the private `{name}` is never given a value, so it is read as 0"));
            }
        }
    }
}
