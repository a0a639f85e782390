//! What can be worked out before the run: constant expressions and types.

use interleave_syntax::tree::{self, ArrayIndex, Binary, Expr, ExprKind, Unary};

use super::integers::{common_type, result_type};
use super::names::{Entity, one_edit_apart, plain};
use super::{Compiled, Compiler, error, hinted};
use crate::program::{MAX_CELLS, Post, Type};
use crate::step::arithmetic;

fn calculated(operator: Binary, left: (i32, Type), right: (i32, Type)) -> Option<(i32, Type)> {
    let operands = common_type(&left.1, &right.1);
    let value = arithmetic(operator, operands == Type::UNSIGNED, left.0, right.0).ok()?;
    Some((value, result_type(operator, operands)))
}

impl Compiler<'_> {
    /// The value, if the expression is constant and can be evaluated without an error.
    pub(super) fn folded(&self, expression: &Expr) -> Option<(i32, Type)> {
        match &expression.kind {
            ExprKind::Integer(value) => Some((*value, Type::Integer)),
            ExprKind::Character(value) => Some((*value as i32, Type::Character)),
            ExprKind::Name(name) => match self.find(&name.text)? {
                Entity::Constant(value, ty) => Some((value, ty)),
                _ => None,
            },
            // jBACI's `:= init(1)`
            ExprKind::Call(name, values)
                if values.len() == 1 && plain(&name.text) == "init" && self.declared(&name.text).is_none() =>
            {
                self.folded(&values[0])
            }
            ExprKind::Unary(Unary::Negate, operand) => {
                calculated(Binary::Subtract, (0, Type::Integer), self.folded(operand)?)
            }
            ExprKind::Unary(Unary::Not, operand) => Some((i32::from(self.folded(operand)?.0 == 0), Type::Boolean)),
            ExprKind::Binary(operator, left, right) => {
                let right = self.folded(right)?;
                calculated(*operator, self.folded(left)?, right)
            }
            _ => None,
        }
    }

    pub(super) fn constant(&self, expression: &Expr) -> Compiled<(i32, Type)> {
        if let Some(value) = self.folded(expression) {
            return Ok(value);
        }
        if let ExprKind::Name(name) = &expression.kind {
            self.resolve(name)?;
            return hinted(name.span, format!("`{}` must be a constant here", name.text), "declare it with `const`");
        }
        for part in expression.children() {
            self.constant(part)?;
        }
        error(expression.span, format!("`{}` has no constant value", self.text(expression.span)))
    }

    /// `open_length` is the length of an array that does not give its own.
    pub(super) fn resolve_type(&mut self, written: &tree::Type, open_length: Option<u32>) -> Compiled<Type> {
        match written {
            tree::Type::Named(name) => match self.find(&name.text) {
                Some(Entity::Type(ty)) => Ok(ty),
                Some(Entity::Broken(error)) => Err(error),
                Some(Entity::MonitorType(_)) => error(
                    name.span,
                    "a monitor type can only be that of a top-level variable, or of a one-dimensional array",
                ),
                Some(Entity::ProcessType(..)) => {
                    error(name.span, "a process type can only be that of a top-level variable, or of an array")
                }
                _ if plain(&name.text) == "string" => Ok(self.text_type()),
                _ if ["real", "float", "double"].contains(&plain(&name.text).as_str()) => {
                    error(name.span, "real numbers are not supported: only integers")
                }
                _ => {
                    let (message, usual) = (
                        format!("`{}` is not a type", name.text),
                        ["semaphore", "integer", "boolean", "condition", "bool", "int"],
                    );
                    match usual.iter().find(|usual| one_edit_apart(usual, &plain(&name.text))) {
                        Some(meant) => Err(self.did_you_mean(name, message, meant)),
                        None => hinted(name.span, message, "try integer, boolean, char or semaphore"),
                    }
                }
            },
            tree::Type::Mailbox { channel, capacity, fields, span } => {
                let capacity = capacity.as_ref().map(|capacity| self.constant(capacity)).transpose()?;
                let (kind, capacity) =
                    if *channel { (Post::Channel, Some(0)) } else { (Post::Mailbox, capacity.map(|(value, _)| value)) };
                self.mailbox_type(kind, capacity, &fields.iter().collect::<Vec<_>>(), *span)
            }
            tree::Type::Enumeration(members) => {
                let ty = Type::Enumeration(members.iter().map(|member| member.text.clone()).collect());
                for (value, member) in members.iter().enumerate() {
                    self.declare(member, Entity::Constant(value as i32, ty.clone()))?;
                }
                Ok(ty)
            }
            tree::Type::Range(low, high) => match (self.constant(low)?.0, self.constant(high)?.0) {
                (low, high) if low <= high => Ok(Type::Range(low, high)),
                (from, to) => error(low.span.to(high.span), format!("the range {from}..{to} is empty")),
            },
            tree::Type::Record(fields, span) => self.record_type(fields, *span),
            tree::Type::Text(length, _) => self.constant(length).map(|_| self.text_type()),
            tree::Type::Array { index, element, span } => {
                self.array_type(index, open_length, *span, |compiler| compiler.resolve_type(element, None))
            }
        }
    }

    pub(super) fn array_type(
        &mut self,
        index: &ArrayIndex,
        open_length: Option<u32>,
        span: interleave_syntax::Span,
        element: impl FnOnce(&mut Self) -> Compiled<Type>,
    ) -> Compiled<Type> {
        let (low, high) = match index {
            ArrayIndex::Count(count) => (0, self.constant(count)?.0.saturating_sub(1)),
            ArrayIndex::Over(ty) => self.resolve_type(ty, None)?.bounds().unwrap_or((0, i32::MAX)),
            ArrayIndex::Open => match open_length {
                Some(length) => (0, length as i32 - 1),
                None => return error(span, "this array needs a size"),
            },
        };
        let length = i64::from(high) - i64::from(low) + 1;
        let element = Box::new(element(self)?);
        if length < 1 {
            return error(span, "an array needs at least one element");
        }
        if length * i64::from(element.size()) > i64::from(MAX_CELLS) {
            return error(span, "this array passes the limit of 100,000 memory cells");
        }
        if element.depth() >= 8 {
            return error(span, "this array passes the limit of 8 dimensions");
        }
        Ok(Type::Array { low, length: length as u32, element })
    }
}
