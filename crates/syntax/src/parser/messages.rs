//! Mailbox types, `!` and `?`, entries, `accept` and `select`.

use super::{Parsed, Parser};
use crate::Style;
use crate::tree::{Alternative, Declaration, Parameter, StatementKind, Type};

impl Parser<'_> {
    pub(super) fn at_mailbox_type(&self) -> bool {
        self.is_any(&["mailbox", "channel"]) && (self.is_ahead(1, "(") || self.is_ahead(1, "of"))
    }

    /// `mailbox(3)`, `mailbox of (kind, integer)`, `channel of char`
    pub(super) fn mailbox_type(&mut self, field: fn(&mut Self) -> Parsed<Type>) -> Parsed<Type> {
        let channel = self.is("channel");
        let start = self.advance();
        let (mut capacity, mut fields) = (None, Vec::new());
        if !channel && self.take("(") {
            capacity = Some(Box::new(self.expression()?));
            self.expect(")")?;
        }
        if channel || self.is("of") {
            self.expect("of")?;
            if self.take("(") {
                fields = self.separated(|parser| parser.nested(field))?;
                self.expect(")")?;
            } else {
                fields.push(self.nested(field)?);
            }
        }
        Ok(Type::Mailbox { channel, capacity, fields, span: self.since(start) })
    }

    fn before_name(&self, keyword: &str) -> bool {
        self.is(keyword) && self.is_name_ahead(1) && !self.ahead(1).starts_line
    }

    pub(super) fn at_entry(&self) -> bool {
        self.before_name("entry") && !self.is_ahead(1, "section")
    }

    pub(super) fn entry(&mut self) -> Parsed<Declaration> {
        self.advance();
        let entry = Declaration::Entry { name: self.name()?, parameters: self.entry_parameters()? };
        self.end_of_statement()?;
        Ok(entry)
    }

    fn entry_parameters(&mut self) -> Parsed<Vec<Parameter>> {
        match (self.take("("), self.style) {
            (false, _) => Ok(Vec::new()),
            (true, Style::C) => self.c_parameters(),
            (true, Style::Pascal) => self.pascal_parameters(),
        }
    }

    pub(super) fn message_statement(&mut self) -> Parsed<Option<StatementKind>> {
        let priority = self.is("pri") && self.is_ahead(1, "select");
        let opens = if self.style == Style::C { self.is_ahead(1, "{") } else { self.ahead(1).word().is_some() };
        Ok(Some(if priority || (self.is("select") && opens && !self.is_ahead(1, "end")) {
            self.selects += 1;
            let select = self.select(priority);
            self.selects -= 1;
            select?
        } else if self.before_name("accept") {
            self.accept()?
        } else if self.style == Style::C && self.at_entry() {
            StatementKind::Declare(vec![self.entry()?])
        } else if self.at_transmission() {
            let channel = self.sum()?;
            let sends = self.is("!");
            self.advance();
            let fields = self.separated(Self::sum)?;
            self.end_simple(StatementKind::Transmit { channel, sends, fields })?
        } else {
            return Ok(None);
        }))
    }

    /// A name, perhaps with subscripts, and then `!` or `?`.
    fn at_transmission(&self) -> bool {
        let (mut at, mut open) = (1, 0);
        while at < 200 && (open > 0 || self.is_ahead(at, "[")) {
            open += i32::from(self.is_ahead(at, "[")) - i32::from(self.is_ahead(at, "]"));
            at += 1;
        }
        self.is_name_ahead(0) && (self.is_ahead(at, "!") || self.is_ahead(at, "?")) && !self.ahead(at).starts_line
    }

    fn accept(&mut self) -> Parsed<StatementKind> {
        let start = self.advance();
        let (entry, parameters) = (self.name()?, self.entry_parameters()?);
        let heading = self.since(start);
        let body = if self.take("do") || self.is("{") { Some(self.boxed_statement()?) } else { None };
        let simple = body.is_none();
        let accept = StatementKind::Accept { entry, parameters, heading, body };
        if simple { self.end_simple(accept) } else { Ok(accept) }
    }

    fn select(&mut self, priority: bool) -> Parsed<StatementKind> {
        let start = self.token().span;
        self.at += 1 + usize::from(priority);
        let heading = self.since(start);
        let close = if self.style == Style::C { self.expect("{").map(|()| "}")? } else { "end" };
        let mut alternatives = vec![self.alternative(close)?];
        while self.take("or") {
            alternatives.push(self.alternative(close)?);
        }
        let otherwise = self.take("else").then(|| self.statements_until(&[close]));
        self.expect(close)?;
        if self.style == Style::Pascal && !self.token().starts_line {
            self.take("select");
        }
        Ok(StatementKind::Select { priority, heading, alternatives, otherwise })
    }

    fn alternative(&mut self, close: &str) -> Parsed<Alternative> {
        let mut replicate = None;
        if self.take("for") {
            let counter = self.name()?;
            self.take_any(&[":=", "="]);
            let from = self.sum()?;
            self.expect("to")?;
            replicate = Some((counter, from, self.sum()?));
            self.expect("replicate")?;
        }
        let guard = if self.take("when") { Some(self.expression()?) } else { None };
        if guard.is_some() {
            self.expect("=>")?;
        }
        let body = self.statements_until(&["or", "else", close]);
        if body.is_empty() {
            return Err(self.expected("an `accept`, a send, a receive or `terminate`"));
        }
        Ok(Alternative { replicate, guard, body })
    }

    /// An `or` that starts the next alternative of a `select`, after a statement with no semicolon.
    pub(super) fn at_next_alternative(&self) -> bool {
        let alone = self.token().starts_line && self.ahead(1).starts_line && self.selects > 0;
        self.is("or") && (alone || ["when", "accept", "terminate"].iter().any(|word| self.is_ahead(1, word)))
    }
}
