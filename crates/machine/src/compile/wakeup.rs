//! `block` and `wakeup`, and naming a process.

use interleave_syntax::Span;
use interleave_syntax::tree::{Expr, Name};

use super::calls::Callee;
use super::{Compiled, Compiler, hinted};
use crate::program::{Awaited, Op, Type};

impl Compiler<'_> {
    pub(super) fn block_or_wake(&mut self, op: Op, span: Span) -> Compiled<()> {
        let queue = self.internal("wakeup()", Type::Waiters(Awaited::Wakeup), span)?;
        let cell = self.work_on(queue);
        if op == Op::Wakeup {
            self.effects().signals.insert(queue);
        }
        self.emit_all(&[Op::Push(cell), op], span);
        Ok(())
    }

    /// `consumer` or `P(i)`, as opposed to an expression that gives a process's number.
    pub(super) fn as_process_name<'e>(&self, expression: &'e Expr) -> Option<(&'e Name, &'e [Expr])> {
        expression.as_call().filter(|(name, arguments)| match self.callee(name, arguments) {
            Callee::Routine(routine) => self.program.routines[routine as usize].result.is_none(),
            Callee::Activity => self.find(&name.text).is_none(),
            _ => false,
        })
    }

    /// Pascal style calls `self` without brackets.
    pub(super) fn is_self(&self, name: &Name) -> bool {
        name.text.eq_ignore_ascii_case("self") && self.declared(&name.text).is_none()
    }

    pub(super) fn process_name(&mut self, name: &Name) -> u32 {
        self.program.process_names.push(name.clone());
        self.program.process_names.len() as u32 - 1
    }

    /// Pushes a process's number.
    pub(super) fn process_value(&mut self, expression: &Expr) -> Compiled<()> {
        let Some((name, arguments)) = self.as_process_name(expression) else { return self.value(expression).map(drop) };
        arguments.iter().try_for_each(|argument| self.value(argument).map(drop))?;
        let name = self.process_name(name);
        self.emit(Op::Named { name, arguments: arguments.len() as u32 }, expression.span);
        Ok(())
    }

    /// Pushes a value that fits the type.
    pub(super) fn value_for(&mut self, expression: &Expr, ty: &Type) -> Compiled<()> {
        if *ty == Type::Process {
            return self.process_value(expression);
        }
        if let Type::Text(_) = ty {
            return self.text_value(expression);
        }
        let given = self.value(expression)?;
        self.convert(&given, ty, expression.span);
        Ok(())
    }

    /// Runs last, when it is known which routines are processes.
    pub(super) fn check_process_names(&mut self) {
        let is_started = |name: &&Name| {
            self.facts
                .started
                .iter()
                .any(|routine| self.program.same_name(&self.program.routines[routine].name, &name.text))
        };
        if let (Some(name), 0) = (self.program.process_names.iter().find(|name| !is_started(name)), self.errors) {
            let hint = "start it in `cobegin`; or, if it is a mailbox or a variable, declare it";
            self.attempt::<()>(hinted(name.span, format!("no process is called `{}`", name.text), hint));
        }
    }
}
