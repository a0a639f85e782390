//! Locks and regions.

use interleave_syntax::Span;
use interleave_syntax::tree::{Expr, ExprKind, Name, Statement};

use super::places::Root;
use super::{Compiled, Compiler, hinted};
use crate::program::{Op, Type};

impl<'a> Compiler<'a> {
    pub(super) fn lock_operation(&mut self, op: Op, name: &Name, lock: &Expr, span: Span) -> Compiled<()> {
        self.operand(name, lock, &Type::Lock)?;
        self.emit(op, span);
        Ok(())
    }

    /// `critical x do S` holds the lock `x`, or the lock that comes with the shared variable `x`, throughout `S`.
    pub(super) fn region(&mut self, guarded: &Expr, heading: Span, body: &'a Statement) -> Compiled<()> {
        self.site(heading);
        self.effects().acts = true;
        let place = self.place(guarded)?;
        match (&place.ty, place.root, &guarded.kind) {
            (Type::Lock, ..) => drop(self.update(place)),
            (ty, Root::Shared(index), ExprKind::Name(_)) if !ty.synchronises() => {
                let name = format!("region {}", self.program.variables[index].name);
                let lock = self.internal(&name, Type::Lock, heading)?;
                let cell = self.work_on(lock);
                self.emit(Op::Push(cell), heading);
            }
            _ => {
                let message = format!("`{}` cannot have a region", self.text(guarded.span));
                return hinted(guarded.span, message, "name a lock, or a whole shared variable");
            }
        }
        let lock = self.temporary();
        self.emit_all(&[Op::Duplicate, Op::StoreLocal(lock), Op::Acquire], heading);
        self.with_cleanup(heading, vec![Op::LoadLocal(lock), Op::Release], |compiler| compiler.statement(body));
        Ok(())
    }
}
