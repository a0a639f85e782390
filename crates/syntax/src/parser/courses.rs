//! The syntax that only BACI and Pascal-FC have.

use super::{Parsed, Parser};
use crate::Style;
use crate::lexer::Kind;
use crate::tree::{Expr, ExprKind, Name, Parameter, StatementKind, Storage, Test, Type, Variables};

/// What a routine's heading says. After `forward` or `provides`, the body need not repeat it.
pub(super) struct Heading {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub result: Option<Type>,
    pub guard: Option<Test>,
}

impl Parser<'_> {
    /// `None` if the body comes later.
    pub(super) fn pascal_heading(&mut self, guarded: bool) -> Parsed<Option<Heading>> {
        let name = self.name()?;
        let parameters = if self.take("(") { self.pascal_parameters()? } else { Vec::new() };
        let result = if self.take(":") { Some(self.pascal_type()?) } else { None };
        let guard = if guarded && self.is("when") { Some(self.pascal_test()?) } else { None };
        let mut heading = Heading { name, parameters, result, guard };
        let provides = self.take("provides");
        if provides {
            while !self.take("end") {
                if !self.at_entry() {
                    return Err(self.expected("an `entry` or `end`"));
                }
                self.entry()?;
            }
        }
        self.take(";");
        let key = heading.name.text.to_lowercase();
        if provides || self.take("forward") {
            self.announced.insert(key, heading);
            return Ok(None);
        }
        if let Some(earlier) = self.announced.remove(&key) {
            if heading.parameters.is_empty() {
                heading.parameters = earlier.parameters;
            }
            (heading.result, heading.guard) = (heading.result.or(earlier.result), heading.guard.or(earlier.guard));
        }
        if guarded && heading.guard.is_none() {
            return Err(self.report(crate::Diagnostic::error(heading.name.span, "this procedure needs its `when`")));
        }
        Ok(Some(heading))
    }

    pub(super) fn record_type(&mut self) -> Parsed<Type> {
        let (start, mut fields) = (self.advance(), Vec::new());
        while !self.take("end") {
            let names = self.separated(Self::name)?;
            self.expect(":")?;
            let (ty, span) = (self.pascal_type()?, names[0].span);
            fields.push(Variables { names, ty, initial: None, read_only: false, storage: Storage::Automatic, span });
            self.end_of_statement()?;
        }
        Ok(Type::Record(fields, self.since(start)))
    }

    /// `string[20]`. A bare `string` is a name like any other.
    pub(super) fn at_string_type(&self) -> bool {
        let closed = (2..8).find(|at| self.is_ahead(*at, "]"));
        self.is("string")
            && self.is_ahead(1, "[")
            && closed.is_some_and(|at| self.style == Style::Pascal || self.is_name_ahead(at + 1))
    }

    pub(super) fn string_type(&mut self) -> Parsed<Type> {
        let start = self.advance();
        self.advance();
        let length = Box::new(self.expression()?);
        self.expect("]")?;
        Ok(Type::Text(length, self.since(start)))
    }

    pub(super) fn course_statement(&mut self) -> Parsed<Option<StatementKind>> {
        let start = self.token().span;
        let is_value = matches!(self.ahead(1).kind, Kind::Integer(_) | Kind::Word(_)) && !self.ahead(1).starts_line;
        let input = self.is("cin") && self.is_ahead(1, ">>");
        if self.is("requeue") && self.is_name_ahead(1) && is_value {
            self.advance();
            return Ok(Some(StatementKind::Requeue(self.sum()?)));
        }
        let timeout = self.is("timeout") && self.selects > 0 && is_value;
        if !input && !timeout {
            return Ok(None);
        }
        // Both are calls without the brackets.
        let name = self.name()?;
        let mut arguments = if input { Vec::new() } else { vec![self.sum()?] };
        while self.take(">>") {
            arguments.push(self.sum()?);
        }
        Ok(Some(StatementKind::Evaluate(Expr { kind: ExprKind::Call(name, arguments), span: self.since(start) })))
    }

    /// An argument that may have a field width.
    pub(super) fn padded(&mut self) -> Parsed<Expr> {
        let value = self.initialiser()?;
        if self.style == Style::C || !self.take(":") {
            return Ok(value);
        }
        let (start, width) = (value.span, Box::new(self.expression()?));
        if self.is(":") {
            let error = crate::Diagnostic::error(start, "real numbers are not supported: only integers");
            return Err(self.report(error));
        }
        Ok(Expr { kind: ExprKind::Padded(Box::new(value), width), span: self.since(start) })
    }

    /// In a program with process types, `workers[i]` or `workers[i](x)` as a statement starts one.
    pub(super) fn activation(&mut self, target: Expr) -> Parsed<Expr> {
        if !self.has_process_types || !matches!(target.kind, ExprKind::Index(..)) {
            return Ok(target);
        }
        let arguments = if self.is("(") { self.bracketed("(", ")")? } else { Vec::new() };
        Ok(Expr { span: self.since(target.span), kind: ExprKind::Start(Box::new(target), arguments) })
    }
}
