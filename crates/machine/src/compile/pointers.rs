//! A parameter written with `*` is passed by reference, so `*p` is the variable itself. The bare `p` is its address.

use interleave_syntax::tree::{Binary, Expr, ExprKind, Unary};
use interleave_syntax::{Diagnostic, Span};

use super::names::Entity;
use super::{Compiled, Compiler};
use crate::program::{Op, Type};

impl Compiler<'_> {
    pub(super) fn is_pointer(&self, expression: &Expr) -> bool {
        let ExprKind::Name(name) = &expression.kind else { return false };
        matches!(self.declared(&name.text), Some(Entity::Local { routine, index, .. }) if self.pointers.contains(&(*routine, *index)))
    }

    pub(super) fn is_address(&self, expression: &Expr) -> bool {
        self.is_pointer(expression) || matches!(expression.kind, ExprKind::Unary(Unary::AddressOf, _))
    }

    pub(super) fn compare_addresses(&mut self, operator: Binary, sides: [&Expr; 2], span: Span) -> Compiled<Type> {
        for side in sides {
            let mut place = self.place(side)?;
            self.push_address(&mut place);
        }
        if !matches!(operator, Binary::Equal | Binary::NotEqual) {
            self.note_once(span, "addresses are read as rising in the order in which the variables are declared");
        }
        self.emit(Op::Binary(operator), span);
        Ok(Type::Boolean)
    }

    /// Books drop the `*` now and then, but in C that is another program.
    pub(super) fn warn_of_bare_pointer(&mut self, expression: &Expr) {
        let (ExprKind::Name(name), true) = (&expression.kind, self.is_pointer(expression)) else { return };
        let message = format!("`{0}` is a pointer, and here it is read as `*{0}`, not as an address", name.text);
        let warning = Diagnostic::warning(name.span, message)
            .with_hint("an address can only be passed on, or compared with another");
        let is_written = name.span.text(&self.program.source) == name.text;
        let meant = format!("(*{})", name.text);
        self.remark(if is_written { warning.with_fix(format!("Write `{meant}`"), name.span, meant) } else { warning });
    }
}
