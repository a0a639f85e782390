//! The code that differs for a BACI or Pascal-FC program.

use interleave_syntax::Span;
use interleave_syntax::tree::{Binary, Expr, ExprKind};

use super::Compiler;
use crate::Dialect;
use crate::program::Op;

impl Compiler<'_> {
    /// Both tools evaluate the right side of `and` and `or` whatever the left one gave. That shows only if the right
    /// side can fail or act, so any other is still skipped, which saves steps. Rules are not the tools' own.
    pub(super) fn evaluates_both_sides(&self, right: &Expr) -> bool {
        let in_rule = self.program.rules.last().is_some_and(|rule| rule.routine == self.here.routine);
        self.program.dialect.is_some() && !in_rule && self.can_fail_or_act(right)
    }

    fn can_fail_or_act(&self, expression: &Expr) -> bool {
        let itself = match &expression.kind {
            ExprKind::Index(_, operand) | ExprKind::Binary(Binary::Divide | Binary::Remainder, _, operand) => {
                self.folded(operand).is_none()
            }
            ExprKind::Assign { .. } | ExprKind::Call(..) => true,
            ExprKind::Member(owner, ..) => self.type_of_place(owner).is_none(),
            ExprKind::Name(name) => matches!(self.declared(&name.text), Some(super::Entity::Routine(_))),
            _ => false,
        };
        itself || expression.children().into_iter().any(|part| self.can_fail_or_act(part))
    }

    /// What a `case` with no default does when no label has the value in the local `chosen`.
    pub(super) fn unmatched_case(&mut self, chosen: u32, span: Span) {
        if self.program.dialect == Some(Dialect::PascalFc) {
            self.emit_all(&[Op::LoadLocal(chosen), Op::NoLabel], span);
        }
    }

    /// Checks the argument of `chr`, which is on top.
    pub(super) fn check_character_code(&mut self, span: Span) {
        if self.program.dialect == Some(Dialect::PascalFc) {
            self.emit(Op::Within(0, 127), span);
        }
    }
}
