//! In C, a number that starts with 0 is octal. This runs once a margin's line numbers are gone, which are not.

use crate::Diagnostic;
use crate::lexer::{Kind, Token};

pub fn read(source: &str, tokens: &mut [Token], diagnostics: &mut Vec<Diagnostic>) {
    for token in tokens {
        let (Kind::Integer(value @ 8..), digits) = (&mut token.kind, token.span.text(source)) else { continue };
        if !digits.starts_with('0') || digits.starts_with("0x") {
            continue;
        }
        diagnostics.push(match i32::from_str_radix(digits, 8) {
            Ok(octal) => {
                *value = octal;
                Diagnostic::note(token.span, format!("`{digits}` starts with 0, so it is octal, as in C: {octal}"))
            }
            Err(_) => Diagnostic::note(token.span, format!("`{digits}` is not octal, so it is read as {value}")),
        });
    }
}
