use super::{Parsed, Parser};
use crate::Diagnostic;
use crate::tree::{Arm, Binary, Expr, ExprKind, StatementKind, Test, Unary};

impl Parser<'_> {
    pub(super) fn c_statement(&mut self) -> Parsed<StatementKind> {
        if self.take(";") {
            Ok(StatementKind::Empty)
        } else if self.is("{") {
            self.block("{", "}").map(StatementKind::Block)
        } else if self.is("if") {
            let test = self.c_test()?;
            let then = self.branch_body(test.heading)?;
            let otherwise = if self.take("else") { Some(self.branch_body(self.previous().span)?) } else { None };
            Ok(StatementKind::If { test, then, otherwise })
        } else if self.is("while") {
            let test = self.c_test()?;
            let body = if let Some(empty) = self.empty_loop_body(&test) { empty } else { self.boxed_statement()? };
            Ok(StatementKind::Loop { start: None, test: Some(test), next: Vec::new(), body })
        } else if self.take("do") {
            let body = self.boxed_statement()?;
            if !self.is("while") {
                return Err(self.expected("`while`"));
            }
            let test = self.c_test()?;
            self.end_simple(StatementKind::Repeat { body, test, while_true: true })
        } else if self.at_borrowed_loop() {
            self.borrowed_loop()
        } else if self.take("for") {
            self.c_for()
        } else if self.is("switch") {
            self.c_switch()
        } else if self.is("cout") && self.is_ahead(1, "<<") {
            self.c_output()
        } else if self.at_c_declaration() {
            self.c_declaration().map(StatementKind::Declare)
        } else if self.is_any(&["else", "case", "default", "}"]) {
            Err(self.expected("a statement"))
        } else {
            self.expression_statement()
        }
    }

    /// Slides mix Pascal's `repeat`, and `loop` or `forever` before a block, into C. Elsewhere these are names.
    fn at_borrowed_loop(&self) -> bool {
        let words = 1 + usize::from(self.is_ahead(1, "forever"));
        (self.is_any(&["repeat", "loop", "forever"]) && self.is_ahead(words, "{"))
            || (self.is("repeat") && (self.ahead(1).word().is_some() || self.ahead(1).starts_line))
    }

    #[inline(never)]
    fn borrowed_loop(&mut self) -> Parsed<StatementKind> {
        let may_end = self.is("repeat") && !self.is_ahead(1, "forever");
        let kind = if self.is_ahead(1, "{") || (self.is_ahead(1, "forever") && self.is_ahead(2, "{")) {
            let start = self.advance();
            self.take("forever");
            let body = self.boxed_statement()?;
            self.at += usize::from(may_end && self.is(";") && self.is_ahead(1, "until"));
            if may_end && self.is("until") {
                StatementKind::Repeat { body, test: self.pascal_test()?, while_true: false }
            } else if may_end && self.is("while") && !self.token().starts_line {
                StatementKind::Repeat { body, test: self.c_test()?, while_true: true }
            } else {
                if may_end && !self.take("forever") {
                    self.diagnostics.push(Diagnostic::note(start, "this `repeat` has no `until`, so it never ends"));
                }
                StatementKind::Loop { start: None, test: None, next: Vec::new(), body }
            }
        } else {
            self.pascal_repeat()?
        };
        if let StatementKind::Repeat { test, .. } = &kind {
            self.warn_of_assignment(&test.condition);
        }
        self.take(";");
        Ok(kind)
    }

    /// The keyword and its condition in brackets.
    fn c_test(&mut self) -> Parsed<Test> {
        let start = self.advance();
        self.expect("(")?;
        let condition = self.expression()?;
        self.expect(")")?;
        self.warn_of_assignment(&condition);
        Ok(Test { condition, heading: self.since(start) })
    }

    pub(super) fn warn_of_assignment(&mut self, condition: &Expr) {
        match &condition.kind {
            ExprKind::Assign { operator: None, target, value, .. } => {
                let warning = Diagnostic::warning(condition.span, "`=` assigns, even inside a condition");
                self.diagnostics.push(self.with_operator(
                    warning.with_hint("to compare, write `==`"),
                    target,
                    value,
                    "==",
                ));
            }
            ExprKind::Binary(Binary::And | Binary::Or, ..) | ExprKind::Unary(Unary::Not, _) => {
                condition.children().into_iter().for_each(|part| self.warn_of_assignment(part));
            }
            _ => {}
        }
    }

    fn c_for(&mut self) -> Parsed<StatementKind> {
        let keyword = self.previous().span;
        self.expect("(")?;
        let start = Some(self.boxed_statement()?);
        let condition = if self.is(";") { None } else { Some(self.expression()?) };
        condition.iter().for_each(|condition| self.warn_of_assignment(condition));
        self.expect(";")?;
        let next = if self.is(")") { Vec::new() } else { self.separated(Self::expression)? };
        self.expect(")")?;
        let test = condition.map(|condition| Test { heading: condition.span, condition });
        Ok(StatementKind::Loop { start, test, next, body: self.branch_body(keyword)? })
    }

    fn c_switch(&mut self) -> Parsed<StatementKind> {
        let test = self.c_test()?;
        self.expect("{")?;
        let mut arms = Vec::new();
        while !self.take("}") {
            let mut labels = Vec::new();
            if !self.take("default") {
                self.expect("case")?;
                labels.push((self.sum()?, None));
            }
            self.expect(":")?;
            arms.push(Arm { labels, body: self.statements_until(&["case", "default", "}"]) });
        }
        Ok(StatementKind::Switch { test, arms, falls_through: true })
    }

    fn c_output(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let mut parts = Vec::new();
        while self.take("<<") {
            let span = self.token().span;
            parts.push(if self.take("endl") { Expr { kind: ExprKind::Text("\n".into()), span } } else { self.sum()? });
        }
        self.end_simple(StatementKind::Print { parts, newline: false })
    }
}
