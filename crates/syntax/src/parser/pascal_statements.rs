use super::{Parsed, Parser};
use crate::Diagnostic;
use crate::tree::{Arm, Statement, StatementKind, Test};

impl Parser<'_> {
    pub(super) fn pascal_statement(&mut self) -> Parsed<StatementKind> {
        if self.is_any(&[";", "end", "else", "until"]) {
            Ok(StatementKind::Empty)
        } else if self.is("begin") {
            self.block("begin", "end").map(StatementKind::Block)
        } else if self.is("if") {
            let test = self.pascal_test()?;
            self.expect("then")?;
            let then = self.branch_body(test.heading)?;
            let otherwise = if self.take("else") { Some(self.branch_body(self.previous().span)?) } else { None };
            Ok(StatementKind::If { test, then, otherwise })
        } else if self.is("while") {
            let test = self.pascal_test()?;
            self.expect("do")?;
            let body = if let Some(empty) = self.empty_loop_body(&test) { empty } else { self.boxed_statement()? };
            Ok(StatementKind::Loop { start: None, test: Some(test), next: Vec::new(), body })
        } else if self.take("const") {
            Ok(StatementKind::Declare(vec![self.pascal_constant()?]))
        } else if self.is("repeat") {
            self.pascal_repeat()
        } else if self.is("for") {
            self.pascal_for()
        } else if self.is("case") {
            self.pascal_case()
        } else {
            self.expression_statement()
        }
    }

    pub(super) fn pascal_test(&mut self) -> Parsed<Test> {
        let start = self.advance();
        Ok(Test { condition: self.expression()?, heading: self.since(start) })
    }

    pub(super) fn pascal_repeat(&mut self) -> Parsed<StatementKind> {
        let start = self.advance();
        if self.is_any(&["until", "forever"]) {
            self.refuse_braced_statements();
        }
        let kind = StatementKind::Block(self.statements_until(&["until", "forever", "end", "}"]));
        let body = Box::new(Statement { kind, span: self.since(start) });
        if self.take("forever") {
            Ok(StatementKind::Loop { start: None, test: None, next: Vec::new(), body })
        } else if self.is("until") {
            Ok(StatementKind::Repeat { body, test: self.pascal_test()?, while_true: false })
        } else {
            Err(self.report(Diagnostic::error(start, "this `repeat` has no `until` or `forever`")))
        }
    }

    fn pascal_for(&mut self) -> Parsed<StatementKind> {
        let start = self.advance();
        let counter = self.name()?;
        self.expect(":=")?;
        let from = Box::new(self.expression()?);
        let down = self.take("downto");
        if !down {
            self.expect("to")?;
        }
        let to = Box::new(self.expression()?);
        let heading = self.since(start);
        self.expect("do")?;
        Ok(StatementKind::Count { counter, from, to, down, heading, body: self.branch_body(heading)? })
    }

    fn pascal_case(&mut self) -> Parsed<StatementKind> {
        let test = self.pascal_test()?;
        self.expect("of")?;
        let mut arms = Vec::new();
        while !self.take("end") {
            if self.take_any(&["else", "otherwise"]) {
                self.take(":");
                arms.push(Arm { labels: Vec::new(), body: self.statements_until(&["end"]) });
                continue;
            }
            let labels = self
                .separated(|parser| Ok((parser.sum()?, if parser.take("..") { Some(parser.sum()?) } else { None })))?;
            self.expect(":")?;
            arms.push(Arm { labels, body: vec![self.statement()?] });
            self.end_of_statement()?;
        }
        Ok(StatementKind::Switch { test, arms, falls_through: false })
    }
}
