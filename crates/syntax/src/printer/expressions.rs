use super::{Printed, Printer};
use crate::tree::{Binary, Expr, ExprKind, Unary};

const ASSIGNMENT: u8 = 0;
pub(super) const SUM: u8 = 8;
const PREFIX: u8 = 10;
const ATOM: u8 = 11;

/// In C style, in Pascal style, and how tightly it binds.
fn spelling(operator: Binary) -> (&'static str, &'static str, u8) {
    match operator {
        Binary::Or => ("||", "or", 1),
        Binary::And => ("&&", "and", 2),
        Binary::BitOr => ("|", "|", 3),
        Binary::Xor => ("^", "xor", 4),
        Binary::BitAnd => ("&", "&", 5),
        Binary::Equal => ("==", "=", 6),
        Binary::NotEqual => ("!=", "<>", 6),
        Binary::Less => ("<", "<", 7),
        Binary::LessOrEqual => ("<=", "<=", 7),
        Binary::Greater => (">", ">", 7),
        Binary::GreaterOrEqual => (">=", ">=", 7),
        Binary::Add => ("+", "+", SUM),
        Binary::Subtract => ("-", "-", SUM),
        Binary::Multiply => ("*", "*", 9),
        Binary::Divide => ("/", "div", 9),
        Binary::Remainder => ("%", "mod", 9),
        Binary::Min | Binary::Max => unreachable!("only the compiler makes these"),
    }
}

/// The opposite condition, with the same reads in the same order.
pub(super) fn negation(condition: &Expr) -> Expr {
    let binary = |operator, left: Expr, right: Expr| ExprKind::Binary(operator, Box::new(left), Box::new(right));
    let kind = match &condition.kind {
        ExprKind::Unary(Unary::Not, operand) => return (**operand).clone(),
        ExprKind::Binary(Binary::And, left, right) => binary(Binary::Or, negation(left), negation(right)),
        ExprKind::Binary(Binary::Or, left, right) => binary(Binary::And, negation(left), negation(right)),
        ExprKind::Binary(operator, left, right) if operator.compares() => {
            let opposite = match operator {
                Binary::Equal => Binary::NotEqual,
                Binary::NotEqual => Binary::Equal,
                Binary::Less => Binary::GreaterOrEqual,
                Binary::LessOrEqual => Binary::Greater,
                Binary::Greater => Binary::LessOrEqual,
                _ => Binary::Less,
            };
            ExprKind::Binary(opposite, left.clone(), right.clone())
        }
        _ => ExprKind::Unary(Unary::Not, Box::new(condition.clone())),
    };
    Expr { kind, span: condition.span }
}

impl Printer<'_> {
    pub(super) fn expression(&self, expression: &Expr) -> Printed<String> {
        self.operand(expression, ASSIGNMENT)
    }

    pub(super) fn list<'e>(&self, items: impl IntoIterator<Item = &'e Expr>) -> Printed<String> {
        Ok(items.into_iter().map(|item| self.expression(item)).collect::<Printed<Vec<_>>>()?.join(", "))
    }

    /// `expression + amount`, as one would write it.
    pub(super) fn shifted(&self, expression: &Expr, amount: i32) -> Printed<String> {
        let (base, offset) = match &expression.kind {
            ExprKind::Integer(value) => return Ok((i64::from(*value) + i64::from(amount)).to_string()),
            ExprKind::Binary(operator @ (Binary::Add | Binary::Subtract), base, offset)
                if matches!(offset.kind, ExprKind::Integer(1)) =>
            {
                (&**base, if *operator == Binary::Add { 1 } else { -1 })
            }
            _ => (expression, 0),
        };
        let base = self.operand(base, SUM)?;
        Ok(match offset + amount {
            0 => base,
            total => format!("{base} {} {}", if total > 0 { '+' } else { '-' }, total.abs()),
        })
    }

    pub(super) fn initialiser(&self, value: &Expr) -> Printed<String> {
        let ExprKind::List(items) = &value.kind else { return self.expression(value) };
        let items = items.iter().map(|item| self.initialiser(item)).collect::<Printed<Vec<_>>>()?.join(", ");
        Ok(if self.pascal { format!("[{items}]") } else { format!("{{{items}}}") })
    }

    pub(super) fn reads_shared(&self, expression: &Expr) -> bool {
        match &expression.kind {
            ExprKind::Name(name) => self.shared.contains(&name.text.as_str()),
            ExprKind::Call(..) | ExprKind::Member(..) | ExprKind::Assign { .. } => true,
            _ => expression.children().into_iter().any(|part| self.reads_shared(part)),
        }
    }

    /// In brackets if it binds less tightly than `least`.
    pub(super) fn operand(&self, expression: &Expr, least: u8) -> Printed<String> {
        let (text, level) = match &expression.kind {
            ExprKind::Integer(value) => (value.to_string(), ATOM),
            ExprKind::Character(c) => (self.quoted(&c.to_string(), '\''), ATOM),
            ExprKind::Text(text) => (self.quoted(text, if self.pascal { '\'' } else { '"' }), ATOM),
            ExprKind::Arbitrary => ("...".to_owned(), ATOM),
            ExprKind::Name(name) => (name.text.clone(), ATOM),
            ExprKind::Index(array, index) => {
                (format!("{}[{}]", self.operand(array, ATOM)?, self.expression(index)?), ATOM)
            }
            ExprKind::Call(name, arguments) => (format!("{}({})", name.text, self.list(arguments)?), ATOM),
            ExprKind::Member(owner, name, arguments) => {
                let arguments =
                    if arguments.is_empty() { String::new() } else { format!("({})", self.list(arguments)?) };
                (format!("{}.{}{arguments}", self.operand(owner, ATOM)?, name.text), ATOM)
            }
            ExprKind::List(items) => (format!("({})", self.list(items)?), ATOM),
            ExprKind::Unary(Unary::AddressOf | Unary::Dereference, place) => return self.operand(place, least),
            ExprKind::Unary(Unary::Negate, operand) => (format!("-{}", self.operand(operand, ATOM)?), PREFIX),
            ExprKind::Unary(Unary::Not, operand) => {
                (format!("{}{}", self.either("!", "not "), self.operand(operand, PREFIX)?), PREFIX)
            }
            ExprKind::Binary(_, left, right) if self.is_pointer(left) || self.is_pointer(right) => {
                return self.refuse(expression.span, "a pointer's value");
            }
            ExprKind::Binary(operator, left, right) => {
                let (c, pascal, level) = spelling(*operator);
                // Real Pascal needs brackets round the comparisons that `and` and `or` join, and readers expect them.
                let logical = |part: &Expr| matches!(part.kind, ExprKind::Binary(inner, ..) if inner == *operator);
                let bracketed = |part: &Expr| level <= 2 && !logical(part);
                let inner = if self.pascal { SUM } else { 3 };
                let left = self.operand(left, if bracketed(left) { inner } else { level })?;
                let right = self.operand(right, if bracketed(right) { inner } else { level + 1 })?;
                (format!("{left} {} {right}", self.either(c, pascal)), level)
            }
            ExprKind::Assign { target, operator, value, yields_old } => {
                let (target, sign) =
                    (self.operand(target, ATOM)?, operator.map_or("", |operator| spelling(operator).0));
                match (yields_old, operator) {
                    (true, _) => (format!("{target}{sign}{sign}"), PREFIX),
                    (_, None) => {
                        (format!("{target} {} {}", self.either("=", ":="), self.expression(value)?), ASSIGNMENT)
                    }
                    _ => (format!("{target} {sign}= {}", self.expression(value)?), ASSIGNMENT),
                }
            }
            ExprKind::Start(..) | ExprKind::Padded(..) => return self.refuse(expression.span, "this"),
            ExprKind::Conditional(..) => return self.refuse(expression.span, "a conditional expression"),
        };
        Ok(if level < least { format!("({text})") } else { text })
    }

    fn is_pointer(&self, expression: &Expr) -> bool {
        matches!(&expression.kind, ExprKind::Name(name) if self.pointers.contains(&name.text.as_str()))
    }

    fn quoted(&self, text: &str, quote: char) -> String {
        if self.pascal {
            return text
                .split('\n')
                .map(|line| format!("'{}'", line.replace('\'', "''")))
                .collect::<Vec<_>>()
                .join(", chr(10), ");
        }
        format!(
            "{quote}{}{quote}",
            text.replace('\\', "\\\\").replace('\n', "\\n").replace('\r', "\\r").replace(quote, &format!("\\{quote}"))
        )
    }

    /// An assignment or call that is a whole statement.
    pub(super) fn effect(&self, expression: &Expr) -> Printed<String> {
        match &expression.kind {
            // Pascal style spells `x++` out, unless finding `x` a second time would read something shared again.
            ExprKind::Assign { target, operator: Some(operator), value, .. }
                if self.pascal && !self.indexed_by_shared(target) =>
            {
                let sum =
                    Expr { kind: ExprKind::Binary(*operator, target.clone(), value.clone()), span: expression.span };
                Ok(format!("{} := {}", self.expression(target)?, self.expression(&sum)?))
            }
            ExprKind::Member(_, _, arguments) if arguments.is_empty() && !self.pascal => {
                Ok(self.expression(expression)? + "()")
            }
            _ => match expression.as_call() {
                Some((name, [])) if name.text.eq_ignore_ascii_case("writeln") && !self.pascal => self.output(&[], true),
                Some((name, [])) => Ok(format!("{}{}", name.text, self.either("()", ""))),
                Some((name, parts)) if name.text.eq_ignore_ascii_case("writeln") => self.output(parts, true),
                Some((name, [Expr { kind: ExprKind::Text(format), span }, values @ ..])) if name.text == "printf" => {
                    let text = |text: &str| Some(Expr { kind: ExprKind::Text(text.to_owned()), span: *span });
                    let pieces: Vec<&str> = format.split("%d").collect();
                    if pieces.len() != values.len() + 1 || pieces.iter().any(|piece| piece.contains('%')) {
                        return self.expression(expression);
                    }
                    let parts =
                        pieces.iter().enumerate().flat_map(|(index, piece)| [text(piece), values.get(index).cloned()]);
                    self.output(&parts.flatten().collect::<Vec<_>>(), false)
                }
                _ => self.expression(expression),
            },
        }
    }

    fn indexed_by_shared(&self, place: &Expr) -> bool {
        matches!(&place.kind, ExprKind::Index(array, index) if self.reads_shared(index) || self.indexed_by_shared(array))
    }

    pub(super) fn output(&self, parts: &[Expr], mut newline: bool) -> Printed<String> {
        let mut parts = parts.to_vec();
        if let (Some(ExprKind::Text(last)), false) = (parts.last_mut().map(|part| &mut part.kind), newline)
            && last.ends_with('\n')
        {
            newline = last.pop().is_some();
        }
        parts.retain(|part| !matches!(&part.kind, ExprKind::Text(text) if text.is_empty()));
        if self.pascal {
            return Ok(format!("{}({})", if newline { "writeln" } else { "write" }, self.list(&parts)?));
        }
        let parts =
            parts.iter().map(|part| Ok(format!(" << {}", self.operand(part, SUM)?))).collect::<Printed<String>>()?;
        Ok(format!("cout{parts}{}", if newline { " << endl" } else { "" }))
    }
}
