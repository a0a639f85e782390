//! C's conversions between the integer types.

use interleave_syntax::tree::Binary;
use interleave_syntax::{Span, Style};

use super::{Compiler, error};
use crate::program::{Op, Type};

/// The type of `unsigned char`, `uint8_t` and so on, by its name in lower case and without underscores.
pub(super) fn wrapping_type(name: &str) -> Option<Type> {
    let (bits, signed) = match name {
        "unsigned" | "uint32t" | "sizet" => (32, false),
        "unsignedshort" | "uint16t" => (16, false),
        "short" | "int16t" => (16, true),
        "unsignedchar" | "uint8t" => (8, false),
        "signedchar" | "int8t" => (8, true),
        _ => return None,
    };
    Some(Type::Wrapping { bits, signed })
}

/// The type in which two values meet. Whatever is narrower than `int` becomes one first.
pub(super) fn common_type(left: &Type, right: &Type) -> Type {
    if *left == Type::UNSIGNED || *right == Type::UNSIGNED { Type::UNSIGNED } else { Type::Integer }
}

pub(super) fn result_type(operator: Binary, operands: Type) -> Type {
    if operator.compares() || matches!(operator, Binary::And | Binary::Or) { Type::Boolean } else { operands }
}

impl Compiler<'_> {
    pub(super) fn emit_arithmetic(&mut self, op: Op, operands: &Type, span: Span) {
        let instruction = self.emit(op, span);
        self.program.code[instruction].unsigned = *operands == Type::UNSIGNED;
    }

    /// In C style a `char` has 8 bits and a sign, as on x86.
    fn representation<'t>(&self, ty: &'t Type) -> &'t Type {
        match ty {
            Type::Character if self.program.style == Style::C => &Type::Wrapping { bits: 8, signed: true },
            ty => ty,
        }
    }

    /// Makes the value on top of the stack fit `to`, or fail at run time.
    pub(super) fn convert(&mut self, from: &Type, to: &Type, span: Span) {
        if from == to {
            return;
        }
        if matches!(from, Type::Text(_)) || matches!(to, Type::Text(_)) {
            self.attempt::<()>(error(span, format!("this is {}, but {} is needed", from.describe(), to.describe())));
        }
        if *to == Type::Boolean {
            self.emit(Op::Not, span);
            self.emit(Op::Not, span);
        } else if let Some((low, high)) = to.bounds() {
            self.emit(Op::Within(low, high), span);
        } else if let &Type::Wrapping { bits: bits @ ..32, signed } = self.representation(to) {
            self.emit(Op::Wrap { bits, signed }, span);
        }
    }

    /// The same for a constant, except that the caller checks any bounds.
    pub(super) fn converted(&self, value: i32, from: &Type, to: &Type) -> i32 {
        match to {
            _ if from == to => value,
            Type::Boolean => i32::from(value != 0),
            _ => self.representation(to).wrap(value),
        }
    }
}
