//! Waiting on a condition, and signalling it.

use interleave_syntax::Span;
use interleave_syntax::tree::{Binary, Expr, Name};

use super::places::Root;
use super::{Compiled, Compiler, hinted};
use crate::program::{Op, Type};

impl Compiler<'_> {
    pub(super) fn await_condition(
        &mut self,
        name: &Name,
        condition: &Expr,
        lock: Option<&Expr>,
        span: Span,
    ) -> Compiled<()> {
        // In a monitor, a second argument that is no lock is BACI's priority.
        let is_priority = |second: &&Expr| self.type_of_place(second).is_none_or(|ty| !ty.synchronises());
        let priority = lock.filter(|_| self.monitors.current.is_some()).filter(is_priority);
        let lock = lock.filter(|_| priority.is_none());
        priority.map(|priority| self.value(priority)).transpose()?;
        match (lock, self.monitors.current) {
            (Some(lock), _) => drop(self.operand(name, lock, &Type::Lock)?),
            (None, Some(monitor)) => {
                let lock = self.monitor_lock(monitor);
                self.emit(Op::Push(lock), span);
            }
            (None, None) => {
                let text = self.text(condition.span);
                self.operand(name, condition, &Type::Condition)?;
                let hint = format!("move this into a monitor's routine, or name the lock: `wait({text}, lock)`");
                return hinted(span, format!("this waits on the condition `{text}` outside a monitor"), hint);
            }
        }
        if let Root::Shared(index) = self.operand(name, condition, &Type::Condition)?.root {
            let home = self.program.monitor_of(self.program.variables[index].base);
            if home.is_some() == lock.is_some() {
                let (problem, hint) = match lock {
                    Some(_) => ("belongs to a monitor, so it needs no lock", "leave the lock out"),
                    None => ("is not declared in this monitor", "declare it among the monitor's variables"),
                };
                return hinted(span, format!("the condition `{}` {problem}", self.text(condition.span)), hint);
            }
        }
        self.emit_all(&[Op::Await, Op::Acquire], span);
        self.program.ranks_waiters |= priority.map(|_| self.emit(Op::Ranked, span)).is_some();
        Ok(())
    }

    pub(super) fn notify(&mut self, name: &Name, condition: &Expr, all: bool, span: Span) -> Compiled<()> {
        if let Root::Shared(index) = self.operand(name, condition, &Type::Condition)?.root {
            self.effects().signals.insert(index);
        }
        self.emit(Op::Notify { all }, span);
        Ok(())
    }

    /// Nobody waits on the condition, or the mailbox holds no message.
    pub(super) fn is_empty(&mut self, queue: &Expr, span: Span) -> Compiled<Type> {
        let mut place = self.place(queue)?;
        self.push_address(&mut place);
        self.note_read(place.root);
        self.emit_all(&[Op::Load, Op::Push(0), Op::Binary(Binary::LessOrEqual)], span);
        Ok(Type::Boolean)
    }
}
