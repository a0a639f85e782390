use interleave_syntax::Span;
use interleave_syntax::tree::{Expr, ExprKind};

use super::{Compiled, Compiler, error};
use crate::program::{Op, Piece, Type};

impl Compiler<'_> {
    pub(super) fn print(&mut self, parts: &[Expr], newline: bool, span: Span) -> Compiled<()> {
        let mut pieces = Vec::new();
        for part in parts {
            if let ExprKind::Padded(value, width) = &part.kind {
                pieces.extend([self.piece(value)?, self.value(width).map(|_| Piece::Width { zeros: false })?]);
            } else {
                pieces.push(self.piece(part)?);
            }
        }
        pieces.extend(newline.then(|| Piece::Text("\n".to_owned())));
        self.emit_print(pieces, span);
        Ok(())
    }

    pub(super) fn printf(&mut self, format: &Expr, values: &[Expr], span: Span) -> Compiled<()> {
        let pieces = self.formatted(format, values, span)?;
        self.emit_print(pieces, span);
        Ok(())
    }

    pub(super) fn formatted(&mut self, format: &Expr, values: &[Expr], span: Span) -> Compiled<Vec<Piece>> {
        let ExprKind::Text(text) = &format.kind else {
            return error(format.span, "`printf` starts with a string");
        };
        let (mut pieces, mut values, mut rest) = (Vec::new(), values.iter(), text.as_str());
        while let Some((before, after)) = rest.split_once('%') {
            pieces.push(Piece::Text(before.to_owned()));
            let (width, after) =
                after.split_at(after.find(|c: char| !c.is_ascii_digit() && c != '-').unwrap_or(after.len()));
            let mut after = after.trim_start_matches(['l', 'h', 'z']).chars();
            let letter = after.next();
            rest = after.as_str();
            if letter == Some('%') {
                pieces.push(Piece::Text("%".to_owned()));
                continue;
            }
            let Some(value) = values.next() else {
                return error(span, "this format has more `%` places than there are values");
            };
            let quote = || (letter == Some('q')).then(|| Piece::Text("\"".to_owned()));
            pieces.extend(quote());
            pieces.push(match self.piece(value)? {
                text @ Piece::Value(Type::Text(_)) => text,
                Piece::Value(_) if matches!(letter, Some('x' | 'X' | 'o')) => Piece::Radix(letter.unwrap_or('x')),
                Piece::Value(_) if letter == Some('c') => Piece::Value(Type::Character),
                Piece::Value(_) if letter == Some('u') => Piece::Value(Type::UNSIGNED),
                Piece::Value(_) => Piece::Value(Type::Integer),
                text => text,
            });
            if let Ok(columns) = width.parse() {
                self.emit(Op::Push(columns), span);
                pieces.push(Piece::Width { zeros: width.starts_with('0') });
            }
            pieces.extend(quote());
        }
        if let Some(spare) = values.next() {
            return error(spare.span, "the format has no `%` place for this value");
        }
        pieces.push(Piece::Text(rest.to_owned()));
        Ok(pieces)
    }

    fn piece(&mut self, part: &Expr) -> Compiled<Piece> {
        match &part.kind {
            ExprKind::Text(text) => Ok(Piece::Text(text.clone())),
            _ if self.type_of_place(part) == Some(self.text_type()) => {
                self.text_value(part).map(|()| Piece::Value(self.text_type()))
            }
            _ => self.value(part).map(Piece::Value),
        }
    }

    fn emit_print(&mut self, pieces: Vec<Piece>, span: Span) {
        self.effects().acts = true;
        self.emit(Op::Print(self.program.outputs.len() as u32), span);
        self.program.outputs.push(pieces);
    }
}
