//! Expressions that mean one thing in mathematics or in another language, and another here.

use interleave_syntax::tree::{Binary, Expr, ExprKind, Unary};
use interleave_syntax::{Diagnostic, Span, Style};

use crate::compile::Compiler;
use crate::compile::builtins::Builtin;
use crate::compile::calls::Callee;
use crate::program::Type;

/// The operator of a comparison that has no brackets round it, and does not come out of a macro.
fn bare_comparison(expression: &Expr) -> Option<Binary> {
    let ExprKind::Binary(operator, left, right) = &expression.kind else { return None };
    (operator.compares() && left.span != right.span && expression.span == left.span.to(right.span)).then_some(*operator)
}

impl Compiler<'_> {
    #[inline(never)]
    pub(in crate::compile) fn check_operator(&mut self, operator: Binary, left: &Expr, right: &Expr, span: Span) {
        let is_equality = |operator| matches!(operator, Binary::Equal | Binary::NotEqual);
        let is_number = |it: &Expr| {
            let digits = it.span.text(&self.program.source).starts_with(|c: char| c.is_ascii_digit());
            digits && matches!(it.kind, ExprKind::Integer(_))
        };
        let (is_pascal, is_logical) =
            (self.program.style == Style::Pascal, matches!(operator, Binary::And | Binary::Or));
        let (does, hint) = match operator {
            _ if operator.compares()
                && bare_comparison(left).is_some_and(|inner| is_equality(inner) == is_equality(operator))
                && !self.is_truth_value(right) =>
            {
                ("compares the truth of its first comparison, 0 or 1", "write two comparisons, and join them")
            }
            _ if operator.compares() && self.negates_a_number(left) && !self.is_truth_value(right) => {
                ("negates only its first operand", "to negate the comparison, put brackets round it")
            }
            _ if is_logical
                && is_number(right)
                && matches!(left.kind, ExprKind::Binary(inner, ..) if inner.compares()) =>
            {
                ("takes its last number for a truth value", "write each comparison in full")
            }
            _ if is_logical && is_pascal && is_number(right) => {
                ("works on truth values, not on bits", "for bits, write `&` or `|`")
            }
            Binary::BitAnd | Binary::BitOr | Binary::Xor
                if bare_comparison(right).is_some() && !self.is_truth_value(left) =>
            {
                let ExprKind::Binary(_, mask, _) = &right.kind else { return };
                if self.folded(mask).is_none() {
                    return;
                }
                ("makes its comparison first", "put brackets round the operation on bits")
            }
            Binary::Divide
                if is_pascal
                    && Span { start: left.span.end, end: right.span.start }.text(&self.program.source).trim()
                        == "/" =>
            {
                return self.note_once(span, "`/` is read as `div`: it drops the remainder");
            }
            _ => return,
        };
        self.warn(span, format!("`{}` {does}", self.text(span)), hint);
    }

    fn is_truth_value(&self, expression: &Expr) -> bool {
        match &expression.kind {
            ExprKind::Binary(operator, ..) => operator.compares() || matches!(operator, Binary::And | Binary::Or),
            ExprKind::Unary(Unary::Not, _) => true,
            _ => self.type_of_place(expression).or(self.folded(expression).map(|it| it.1)) == Some(Type::Boolean),
        }
    }

    fn negates_a_number(&self, expression: &Expr) -> bool {
        let ExprKind::Unary(Unary::Not, operand) = &expression.kind else { return false };
        let is_bare = expression.span.end == operand.span.end && expression.span != operand.span;
        is_bare && self.type_of_place(operand).is_some_and(|ty| ty != Type::Boolean)
    }

    pub(in crate::compile) fn check_asserted(&mut self, condition: &Expr) {
        match &condition.kind {
            ExprKind::Assign { operator: None, target, value, .. } => {
                let warning = Diagnostic::warning(condition.span, "`=` assigns, even inside an assertion");
                let (warning, sign) = (
                    warning.with_hint("to compare, write `==`"),
                    Span { start: target.span.end, end: value.span.start },
                );
                let is_written = sign.text(&self.program.source).trim() == "=";
                self.remark(if is_written { warning.with_fix("Write `==`", sign, " == ") } else { warning });
            }
            ExprKind::Binary(Binary::And | Binary::Or, ..) | ExprKind::Unary(Unary::Not, _) => {
                condition.children().into_iter().for_each(|part| self.check_asserted(part));
            }
            _ => {}
        }
    }

    /// Some books' atomic instructions tell whether they succeeded. The code goes ahead when the condition is `ahead`.
    #[inline(never)]
    pub(in crate::compile) fn check_success_test(&mut self, condition: &Expr, ahead: bool) {
        let (name, arguments) = match &condition.kind {
            ExprKind::Unary(Unary::Not, inner) => return self.check_success_test(inner, !ahead),
            ExprKind::Binary(Binary::And | Binary::Or, left, right) => {
                return [left, right].into_iter().for_each(|part| self.check_success_test(part, ahead));
            }
            ExprKind::Call(name, arguments) => (name, arguments.as_slice()),
            _ => return,
        };
        let said = format!("`{}` gives the old value, not whether it succeeded", name.text);
        match (self.callee(name, arguments), arguments) {
            (Callee::Builtin(Builtin::CompareAndSwap), [_, expected, new]) => {
                let [from, to] = [expected, new].map(|value| self.folded(value).map(|it| it.0));
                match (from, to) {
                    // The old value is true just when the swap succeeds.
                    (Some(1), Some(0)) => {}
                    (Some(0), _) if !ahead => self.note_once(condition.span, said),
                    _ => {
                        let equals = if self.program.style == Style::C { "==" } else { "=" };
                        let meant = format!("({} {equals} {})", self.text(condition.span), self.text(expected.span));
                        let warning =
                            Diagnostic::warning(condition.span, said).with_hint("compare it with the expected value");
                        let is_simple = expected.span != condition.span && expected.children().is_empty();
                        self.remark(if is_simple {
                            warning.with_fix("Test for success", condition.span, meant)
                        } else {
                            warning
                        });
                    }
                }
            }
            (Callee::Builtin(Builtin::TestAndSet), [_]) if ahead => self.note_once(condition.span, said),
            _ => {}
        }
    }
}
