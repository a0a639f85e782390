//! The constructs that read the same in both styles.

use super::{Parsed, Parser};
use crate::tree::{Binary, Declaration, Expr, ExprKind, Modifiers, RuleKind, Statement, StatementKind};
use crate::{Diagnostic, Span, Style};

impl Parser<'_> {
    pub(super) fn at_rule(&self) -> bool {
        let declares_a_variable = [":", ",", "="].iter().any(|text| self.is_ahead(1, text));
        self.is_any(&["invariant", "exclusion", "critical", "remainder"]) && !declares_a_variable
    }

    /// `invariant …;`, `exclusion …;`, `critical eat;` or `remainder think;`
    pub(super) fn rule(&mut self) -> Parsed<Declaration> {
        let (critical, marks) = (self.is("critical"), self.is_any(&["critical", "remainder"]));
        let kind = if self.is("invariant") { RuleKind::Invariant } else { RuleKind::Exclusion };
        let start = self.advance();
        let declaration = if marks {
            self.marked[usize::from(critical)] = true;
            Declaration::Marks { critical, activities: self.separated(Self::name)? }
        } else {
            Declaration::Rule { kind, condition: self.expression()?, span: self.since(start) }
        };
        self.end_of_statement()?;
        Ok(declaration)
    }

    pub(super) fn at_modifier(&self) -> bool {
        self.is_any(&["process", "server", "atomic", "interrupt"]) && self.ahead(1).word().is_some()
    }

    pub(super) fn modifiers(&mut self) -> Modifiers {
        let mut modifiers = Modifiers::default();
        while self.at_modifier() {
            modifiers.process |= self.is("process");
            modifiers.server |= self.is("server");
            modifiers.interrupt |= self.is("interrupt");
            modifiers.atomic |= self.is("atomic");
            self.advance();
        }
        modifiers
    }

    pub(super) fn statement(&mut self) -> Parsed<Statement> {
        let start = self.token().span;
        let first = self.at;
        let kind = self.nested(|parser| match (parser.shared_statement()?, parser.style) {
            (Some(kind), _) => Ok(kind),
            (None, Style::C) => parser.c_statement(),
            (None, Style::Pascal) => parser.pascal_statement(),
        })?;
        // A statement's text, as the timeline shows it, has no semicolon.
        let last = self.tokens[first..self.at].iter().rfind(|token| !token.is_symbol(";"));
        let span = last.map_or(start, |last| start.to(last.span));
        Ok(self.printed_section(first, Statement { kind, span }))
    }

    pub(super) fn boxed_statement(&mut self) -> Parsed<Box<Statement>> {
        if let Some(body) = self.commented_body() {
            return Ok(body);
        }
        self.statement().map(Box::new)
    }

    /// Statements up to one of `closers`, which is left for the caller.
    pub(super) fn statements_until(&mut self, closers: &[&str]) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !self.at_end() && !self.is_any(closers) && !self.at_next_routine() {
            self.commented_sections(&mut statements);
            if self.take(";") {
                continue;
            }
            statements.extend(self.recovering(|parser| {
                let first = parser.at;
                let statement = parser.statement()?;
                if parser.at == first {
                    return Err(parser.expected("a statement"));
                }
                if parser.style == Style::Pascal && !parser.is(";") {
                    parser.end_of_statement()?;
                }
                Ok(statement)
            }));
        }
        self.commented_sections(&mut statements);
        statements
    }

    /// A routine's heading among statements means that a block was left open.
    pub(super) fn at_next_routine(&self) -> bool {
        self.is_any(if self.style == Style::C { &["void"] } else { &["procedure", "function"] })
    }

    pub(super) fn block(&mut self, open: &str, close: &str) -> Parsed<Vec<Statement>> {
        let opening = self.token().span;
        self.expect(open)?;
        let statements = self.statements_until(&[close]);
        if !self.take(close) {
            let error = Diagnostic::error(opening, format!("this `{open}` is never closed"));
            self.report(error.with_hint(format!("a `{close}` is missing below it")));
        }
        Ok(statements)
    }

    /// In Pascal style a semicolon separates statements, so the enclosing list takes it.
    pub(super) fn end_simple(&mut self, kind: StatementKind) -> Parsed<StatementKind> {
        if self.style == Style::C {
            self.end_of_statement()?;
        }
        Ok(kind)
    }

    fn shared_statement(&mut self) -> Parsed<Option<StatementKind>> {
        let before_block = self.is_ahead(1, "{") || self.is_ahead(1, "begin");
        let kind = if self.is_any(&["cobegin", "parbegin"]) {
            self.parallel()?
        } else if self.is("atomic") && before_block {
            self.advance();
            StatementKind::Atomic(self.boxed_statement()?)
        } else if self.is("critical") && before_block {
            self.advance();
            StatementKind::Critical(self.boxed_statement()?)
        } else if self.is("critical") && self.style == Style::Pascal && self.has_braced_statements_next() {
            self.advance();
            self.refuse_braced_statements();
            StatementKind::Empty
        } else if self.is("await") && self.is_ahead(1, "!") {
            return self.textbook_statement();
        } else if self.at_region() {
            self.region()?
        } else if let Some(kind) = self.message_statement()? {
            kind
        } else if self.is_name_ahead(0) && self.is_ahead(1, ":") {
            let label = self.name()?;
            self.advance();
            StatementKind::Labelled(label, self.boxed_statement()?)
        } else if let Some(kind) = self.simple_statement()? {
            self.end_simple(kind)?
        } else {
            return self.textbook_statement();
        };
        Ok(Some(kind))
    }

    fn simple_statement(&mut self) -> Parsed<Option<StatementKind>> {
        Ok(Some(if self.is("initiate") && self.is_name_ahead(1) {
            self.advance();
            StatementKind::Initiate(self.separated(Self::expression)?)
        } else if let Some(kind) = self.course_statement()? {
            kind
        } else if self.take("break") {
            StatementKind::Break
        } else if self.take("continue") {
            StatementKind::Continue
        } else if self.take("return") {
            // A function's value may stand on the next line.
            let goes_on = self.has_result && self.token().starts_line && !self.is_any(&[";", "}", "else"]);
            StatementKind::Return(if self.at_statement_end() && !goes_on { None } else { Some(self.expression()?) })
        } else if self.take("...") {
            // In `P(1); ...; P(n)` it stands for processes.
            if self.previous().starts_line || !self.is(";") {
                self.diagnostics.push(Diagnostic::note(self.previous().span, "whatever `...` stands for is left out"));
            }
            StatementKind::Empty
        } else if self.is("goto") {
            let error = Diagnostic::error(self.token().span, "`goto` is not supported");
            return Err(self.report(error.with_hint("write the jump as a loop, with `break` or `continue`")));
        } else {
            return Ok(None);
        }))
    }

    fn parallel(&mut self) -> Parsed<StatementKind> {
        let (open, close) = if self.is("cobegin") { ("cobegin", "coend") } else { ("parbegin", "parend") };
        let branches = if self.is_ahead(1, "(") {
            self.advance();
            let calls = self.bracketed("(", ")")?;
            calls.into_iter().map(|call| Statement { span: call.span, kind: StatementKind::Evaluate(call) }).collect()
        } else if self.is_ahead(1, "{") {
            self.advance();
            let branches = self.block("{", "}")?;
            self.take(close);
            branches
        } else {
            self.block(open, close)?
        };
        Ok(StatementKind::Parallel(branches))
    }

    /// An assignment or a call.
    pub(super) fn expression_statement(&mut self) -> Parsed<StatementKind> {
        let expression = self.expression()?;
        let expression = self.activation(expression)?;
        if matches!(
            expression.kind,
            ExprKind::Assign { .. }
                | ExprKind::Call(..)
                | ExprKind::Member(..)
                | ExprKind::Name(_)
                | ExprKind::Start(..)
        ) {
            return self.end_simple(StatementKind::Evaluate(expression));
        }
        let assignment = if self.style == Style::C { "=" } else { ":=" };
        let error = Diagnostic::error(expression.span, "this computes a value and does nothing with it");
        let error = error.with_hint(format!("to assign, write `{assignment}`"));
        Err(self.report(match &expression.kind {
            ExprKind::Binary(Binary::Equal, left, right) => self.with_operator(error, left, right, assignment),
            _ => error,
        }))
    }

    /// Offers another operator between the two.
    pub(super) fn with_operator(&self, remark: Diagnostic, left: &Expr, right: &Expr, operator: &str) -> Diagnostic {
        let between = Span { start: left.span.end, end: right.span.start };
        if !between.text(self.source).contains('=') {
            return remark;
        }
        remark.with_fix(format!("Write `{operator}`"), between, format!(" {operator} "))
    }
}
