//! A routine that works on a private copy, where only the shared variable itself would make sense.

use std::collections::HashSet;

use interleave_syntax::tree::{self, Expr, Parameter};
use interleave_syntax::{Diagnostic, Span, Style};

use super::Variable;
use crate::compile::Compiler;
use crate::compile::places::Place;
use crate::program::{Instruction, Op, Routine, Type};

/// A shared variable that is passed by value.
pub(super) struct Copy {
    routine: u32,
    parameter: usize,
    of: Variable,
    argument: Span,
}

impl Compiler<'_> {
    pub(in crate::compile) fn record_copy(&mut self, routine: u32, parameter: usize, argument: &Expr) {
        if let Some(of) = self.variable_named(argument).filter(|variable| self.may_be_shared(*variable)) {
            self.doubts.copies.push(Copy { routine, parameter, of, argument: argument.span });
        }
    }

    fn by_reference_hint(&self) -> &'static str {
        match self.program.style {
            Style::C => "to pass the variable itself, declare the parameter with `&`, as in `int &x`",
            Style::Pascal => "to pass the variable itself, put `var` before the parameter",
        }
    }

    /// A textbook passes its semaphores without a mark. In real C, and for a record's other fields, a copy is the bug.
    pub(in crate::compile) fn tell_of_uncopied(&mut self, parameter: &Parameter, ty: &Type) {
        let name = &parameter.name;
        let message = format!("`{}` is {}, so it is read as passed by reference", name.text, ty.scalar().describe());
        let is_real_c = matches!(&parameter.ty, tree::Type::Named(ty) if ty.text.ends_with("_t"));
        if is_real_c || matches!(ty, Type::Record(_)) {
            self.warn(name.span, message, format!("a copy would synchronise nothing; {}", self.by_reference_hint()));
        } else {
            self.note_once(name.span, message);
        }
    }

    /// An atomic instruction is of no use on a variable that nobody else can see.
    pub(in crate::compile) fn check_shared_word(&mut self, word: &Place) {
        let variable = Variable::from(word.root);
        let (Variable::Local(routine, index), false) = (variable, self.may_be_shared(variable)) else { return };
        let name = self.name_of(variable);
        let (what, hint) = match index < self.program.routines[routine as usize].parameters {
            true => ("a copy", self.by_reference_hint()),
            false => ("private", "declare it above the routines to share it"),
        };
        let message = format!("`{name}` is {what}, so no other process sees this atomic instruction");
        self.remark(Diagnostic::warning(word.span, message).with_hint(hint));
        self.doubts.doubted_copies.insert((routine, index));
    }

    /// Swapping two private variables is ordinary, but not a parameter and a key in a loop.
    pub(in crate::compile) fn check_swapped(&mut self, words: [Place; 2]) {
        let is_parameter = |word: &&Place| matches!(word.root.into(), Variable::Local(routine, index) if index < self.program.routines[routine as usize].parameters);
        if self.is_in_loop()
            && !words.iter().any(|word| self.may_be_shared(word.root.into()))
            && let [parameter] = words.iter().filter(is_parameter).collect::<Vec<_>>()[..]
        {
            self.check_shared_word(parameter);
        }
    }

    pub(super) fn check_copies(&mut self) {
        let mut seen: HashSet<(u32, usize)> = std::mem::take(&mut self.doubts.doubted_copies);
        for Copy { routine, parameter, of, argument } in std::mem::take(&mut self.doubts.copies) {
            if !seen.insert((routine, parameter)) || seen.len() > 200 {
                continue;
            }
            let callee = &self.program.routines[routine as usize];
            let code = &self.program.code[callee.code.start as usize..callee.code.end as usize];
            let changes_a_part = callee.locals[parameter].ty.is_array()
                && self.doubts.changed.contains(&Variable::Local(routine, parameter))
                && callee.result.is_none()
                && callee.effects.writes.is_empty()
                && !callee.effects.acts;
            let does = if self.waits_on(callee, callee.locals[parameter].slot) {
                "waits on"
            } else if changes_a_part || only_overwrites(code, callee.locals[parameter].slot, parameter) {
                "changes only"
            } else {
                continue;
            };
            let message = format!("`{}` is passed by value, so `{}` {does} a copy", self.name_of(of), callee.name);
            self.warn(argument, message, self.by_reference_hint());
        }
    }

    /// Some loop tests this local and nothing else that could change.
    fn waits_on(&self, routine: &Routine, slot: u32) -> bool {
        let first = self.facts.loops.partition_point(|it| it.again < routine.code.start);
        self.facts.loops[first..].iter().take_while(|it| it.again < routine.code.end).any(|candidate| {
            let code = &self.program.code[candidate.top as usize..candidate.again as usize];
            let leaves = |it: &Instruction| matches!(it.op, Op::Jump(to) | Op::JumpIf(_, to) if to > candidate.again);
            let tests = code.chunk_by(|a, b| a.site == b.site).filter(|statement| statement.iter().any(leaves));
            let is_fixed = |it: &Instruction| match it.op {
                Op::LoadLocal(read) => read == slot,
                Op::Jump(_) => !leaves(it),
                op => matches!(op, Op::Begin | Op::Push(_) | Op::Not | Op::Binary(_) | Op::Tested | Op::JumpIf(..)),
            };
            let (mut tests, is_addressed) = (tests.flatten(), routine.local_at(slot).is_some_and(|it| it.addressed));
            tests.clone().any(|it| it.op == Op::LoadLocal(slot))
                && tests.all(is_fixed)
                && !is_addressed
                && !code.iter().any(|it| it.op == Op::StoreLocal(slot))
        })
    }
}

/// The routine gives the parameter a value, and never uses one that it gave.
fn only_overwrites(code: &[Instruction], slot: u32, parameter: usize) -> bool {
    let mut stores = code.windows(2).filter(|pair| pair[0].op == Op::StoreLocal(slot)).peekable();
    parameter < 64 && stores.peek().is_some() && stores.all(|pair| pair[1].live >> parameter & 1 == 0)
}
