use super::{Parsed, Parser};
use crate::lexer::Kind;
use crate::tree::{Binary, Expr, ExprKind, Unary};
use crate::{Span, Style};

/// Comparisons bind tighter than `and` in both styles, because textbooks print `while a and turn = 2`.
const OPERATORS: [(&str, Binary, u8); 21] = [
    ("||", Binary::Or, 1),
    ("or", Binary::Or, 1),
    ("&&", Binary::And, 2),
    ("and", Binary::And, 2),
    ("|", Binary::BitOr, 3),
    ("^", Binary::Xor, 4),
    ("&", Binary::BitAnd, 5),
    ("==", Binary::Equal, 6),
    ("!=", Binary::NotEqual, 6),
    ("<>", Binary::NotEqual, 6),
    ("<", Binary::Less, 7),
    ("<=", Binary::LessOrEqual, 7),
    (">", Binary::Greater, 7),
    (">=", Binary::GreaterOrEqual, 7),
    ("+", Binary::Add, ADDITIVE),
    ("-", Binary::Subtract, ADDITIVE),
    ("*", Binary::Multiply, 9),
    ("/", Binary::Divide, 9),
    ("div", Binary::Divide, 9),
    ("%", Binary::Remainder, 9),
    ("mod", Binary::Remainder, 9),
];
const ADDITIVE: u8 = 8;

const ASSIGNMENTS: [(&str, Option<Binary>); 6] = [
    (":=", None),
    ("+=", Some(Binary::Add)),
    ("-=", Some(Binary::Subtract)),
    ("*=", Some(Binary::Multiply)),
    ("/=", Some(Binary::Divide)),
    ("%=", Some(Binary::Remainder)),
];

const PREFIXES: [(&str, Unary); 5] =
    [("-", Unary::Negate), ("!", Unary::Not), ("not", Unary::Not), ("&", Unary::AddressOf), ("*", Unary::Dereference)];

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            let target = parser.conditional()?;
            let assignment = ASSIGNMENTS.iter().find(|(symbol, _)| parser.is(symbol));
            if assignment.is_none() && !(parser.style == Style::C && parser.is("=")) {
                return Ok(target);
            }
            parser.advance();
            let value = Box::new(parser.expression()?);
            let operator = assignment.and_then(|(_, operator)| *operator);
            let start = target.span;
            Ok(parser.finish(start, ExprKind::Assign { target: Box::new(target), operator, value, yields_old: false }))
        })
    }

    /// Stops before comparisons and `<<`.
    pub(super) fn sum(&mut self) -> Parsed<Expr> {
        self.binary(ADDITIVE)
    }

    fn finish(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    fn conditional(&mut self) -> Parsed<Expr> {
        let condition = self.binary(1)?;
        if self.style == Style::Pascal || !self.take("?") {
            return Ok(condition);
        }
        let then = Box::new(self.expression()?);
        self.expect(":")?;
        let otherwise = Box::new(self.expression()?);
        Ok(self.finish(condition.span, ExprKind::Conditional(Box::new(condition), then, otherwise)))
    }

    fn operator(&self) -> Option<(Binary, u8)> {
        match self.style {
            _ if self.at_next_alternative() => None,
            Style::Pascal if self.is("=") => Some((Binary::Equal, 6)),
            Style::Pascal if self.is("xor") => Some((Binary::Xor, 4)),
            _ => OPERATORS.iter().find(|(text, ..)| self.is(text)).map(|&(_, operator, level)| (operator, level)),
        }
    }

    fn binary(&mut self, lowest: u8) -> Parsed<Expr> {
        let depth = self.depth;
        let mut left = self.unary()?;
        while let Some((operator, level)) = self.operator().filter(|(_, level)| *level >= lowest) {
            self.advance();
            // A long chain leans left, so it is as deep as it is long.
            self.deepen()?;
            let right = Box::new(self.binary(level + 1)?);
            left = self.finish(left.span, ExprKind::Binary(operator, Box::new(left), right));
        }
        self.depth = depth;
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let start = self.token().span;
        if let Some(operator) = self.increment() {
            let target = self.nested(Self::unary)?;
            return Ok(self.incremented(start, target, operator, false));
        }
        if self.take("+") {
            return self.nested(Self::unary);
        }
        if let Some((_, operator)) = PREFIXES.iter().find(|(text, _)| self.is(text)) {
            self.advance();
            let operand = Box::new(self.nested(Self::unary)?);
            return Ok(self.finish(start, ExprKind::Unary(*operator, operand)));
        }
        self.postfix()
    }

    fn increment(&mut self) -> Option<Binary> {
        [("++", Binary::Add), ("--", Binary::Subtract)].into_iter().find(|(text, _)| self.take(text)).map(|pair| pair.1)
    }

    fn incremented(&self, start: Span, target: Expr, operator: Binary, yields_old: bool) -> Expr {
        let value = Box::new(self.finish(start, ExprKind::Integer(1)));
        self.finish(start, ExprKind::Assign { target: Box::new(target), operator: Some(operator), value, yields_old })
    }

    fn postfix(&mut self) -> Parsed<Expr> {
        let depth = self.depth;
        let mut value = self.primary()?;
        while self.is("[") || (self.is(".") && self.is_name_ahead(1) && !self.ahead(1).starts_line) {
            if self.take(".") {
                self.deepen()?;
                let name = self.name()?;
                let called = self.is("(") && !self.token().starts_line;
                let arguments = if called { self.bracketed("(", ")")? } else { Vec::new() };
                value = self.finish(value.span, ExprKind::Member(Box::new(value), name, arguments));
                continue;
            }
            self.advance();
            let indices = self.separated(Self::expression)?;
            self.expect("]")?;
            for index in indices {
                self.deepen()?;
                value = self.finish(value.span, ExprKind::Index(Box::new(value), Box::new(index)));
            }
        }
        self.depth = depth;
        if !self.token().starts_line
            && let Some(operator) = self.increment()
        {
            value = self.incremented(value.span, value, operator, true);
        }
        Ok(value)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let start = self.token().span;
        let literal = match &self.token().kind {
            Kind::Integer(value) => ExprKind::Integer(*value),
            Kind::Character(value) => ExprKind::Character(*value),
            Kind::Text(text) => ExprKind::Text(text.clone()),
            Kind::Symbol("...") => ExprKind::Arbitrary,
            Kind::Symbol("(") => {
                let mut items = self.bracketed("(", ")")?;
                let kind = if items.len() == 1 { items.remove(0).kind } else { ExprKind::List(items) };
                return Ok(self.finish(start, kind));
            }
            _ if self.is_name_ahead(0) => {
                let name = self.name()?;
                let called = self.is("(") && !self.token().starts_line;
                let kind = if called { ExprKind::Call(name, self.bracketed("(", ")")?) } else { ExprKind::Name(name) };
                return Ok(self.finish(start, kind));
            }
            _ => return Err(self.expected("a value")),
        };
        self.advance();
        Ok(self.finish(start, literal))
    }

    pub(super) fn bracketed(&mut self, open: &str, close: &str) -> Parsed<Vec<Expr>> {
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.is(close) {
            items.push(self.padded()?);
            if !self.take(",") {
                break;
            }
        }
        self.expect(close)?;
        Ok(items)
    }

    /// An expression, or a list of them in braces or square brackets.
    pub(super) fn initialiser(&mut self) -> Parsed<Expr> {
        let start = self.token().span;
        let Some((open, close)) = [("{", "}"), ("[", "]")].into_iter().find(|(open, _)| self.is(open)) else {
            return self.expression();
        };
        let items = self.nested(|parser| parser.bracketed(open, close))?;
        Ok(self.finish(start, ExprKind::List(items)))
    }
}
