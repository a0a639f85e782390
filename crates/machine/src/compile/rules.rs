//! `invariant` and `exclusion`, and the built-ins that they are written with.

use interleave_syntax::Span;
use interleave_syntax::tree::{Binary, Declaration, Expr, ExprKind};

use super::{Compiled, Compiler, error};
use crate::program::{Op, Round, Rule, Type};

impl Compiler<'_> {
    /// Each rule becomes a function that the machine evaluates between steps.
    pub(super) fn rules(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            let Declaration::Rule { kind, condition, span } = declaration else { continue };
            let routine = self.new_routine("", *span);
            self.program.routines[routine as usize].result = Some(Type::Boolean);
            self.program.rules.push(Rule { kind: *kind, span: *span, routine });
            self.routine_code(routine, |compiler| {
                compiler.site(*span);
                let result = compiler.value(condition);
                compiler.attempt(result);
                compiler.here.result.map(|slot| compiler.emit(Op::StoreLocal(slot), *span));
            });
        }
    }

    /// `inside(eat)` counts the processes in an activity; `inside(eat, i)` only those started with `i`.
    pub(super) fn inside(&mut self, activity: &Expr, which: Option<&Expr>, span: Span) -> Compiled<Type> {
        let Some((name, [])) = activity.as_call() else {
            return error(activity.span, "`inside` takes the name of an activity");
        };
        if self.program.rules.last().is_none_or(|rule| rule.routine != self.here.routine) {
            return error(span, "`inside` can only be asked in an `invariant` or `exclusion` rule");
        }
        let activity = self.watch_activity(name);
        which.map(|which| self.value(which)).transpose()?;
        self.emit(Op::Inside { activity, which: which.is_some() }, span);
        Ok(Type::Integer)
    }

    /// `forall(k, from, to, condition)` and `exists(…)`.
    pub(super) fn quantifier(
        &mut self,
        all: bool,
        [counter, from, to, condition]: [&Expr; 4],
        span: Span,
    ) -> Compiled<Type> {
        let ExprKind::Name(counter) = &counter.kind else {
            return error(counter.span, "this must be a new name, to count with");
        };
        self.value(from)?;
        self.value(to)?;
        self.scoped(|compiler| {
            let (last, counter) = (compiler.temporary(), compiler.declare_local(counter, Type::Integer, false)?);
            compiler.emit(Op::StoreLocal(last), span);
            compiler.emit(Op::StoreLocal(counter), span);
            let top = compiler.pc();
            for op in [Op::LoadLocal(counter), Op::LoadLocal(last), Op::Binary(Binary::Greater)] {
                compiler.emit(op, span);
            }
            let exhausted = compiler.emit(Op::JumpIf(true, 0), span);
            compiler.value(condition)?;
            let settled = compiler.emit(Op::JumpIf(!all, 0), span);
            for op in [
                Op::LoadLocal(counter),
                Op::Push(1),
                Op::Binary(Binary::Add),
                Op::StoreLocal(counter),
                Op::Again(top, Round::None),
            ] {
                compiler.emit(op, span);
            }
            compiler.land(settled);
            compiler.emit(Op::Push(i32::from(!all)), span);
            let to_end = compiler.emit(Op::Jump(0), span);
            compiler.land(exhausted);
            compiler.emit(Op::Push(i32::from(all)), span);
            compiler.land(to_end);
            Ok(Type::Boolean)
        })
    }
}
