//! Records, and arrays of any length as parameters.

use std::sync::Arc;

use interleave_syntax::Span;
use interleave_syntax::tree::{self, ArrayIndex, Expr, Name, Parameter, Variables};

use super::places::Place;
use super::{Compiled, Compiler, error, hinted};
use crate::program::{MAX_CELLS, Op, Record, Type};

const MAX_FIELDS: usize = 256;

impl Compiler<'_> {
    pub(super) fn record_type(&mut self, written: &[Variables], span: Span) -> Compiled<Type> {
        let mut record = Record { fields: Vec::new(), size: 0, depth: 0, synchronising: None };
        for Variables { names, ty, .. } in written {
            let ty = self.resolve_type(ty, None)?;
            record.depth = record.depth.max(ty.depth() + 1);
            if ty.synchronises() && record.synchronising.is_none() {
                record.synchronising = Some(ty.scalar().clone());
            }
            for name in names {
                if record.fields.iter().any(|(other, ..)| self.program.same_name(other, &name.text)) {
                    return error(name.span, format!("`{}` is declared twice", name.text));
                }
                record.fields.push((name.text.clone(), record.size, ty.clone()));
                record.size += ty.size();
                if record.size > MAX_CELLS || record.depth > 8 || record.fields.len() > MAX_FIELDS {
                    return error(span, "this record passes the limit of 256 fields, 100,000 cells or 8 levels");
                }
            }
        }
        Ok(Type::Record(Arc::new(record)))
    }

    /// The offset and type of `owner.name`, if the owner is a record with that field.
    pub(super) fn field_of(&self, owner: &Expr, name: &Name) -> Option<(u32, Type)> {
        let Type::Record(record) = self.type_of_place(owner)? else { return None };
        let (_, offset, ty) = record.fields.iter().find(|(field, ..)| self.program.same_name(field, &name.text))?;
        Some((*offset, ty.clone()))
    }

    /// The part of a record or an array that starts at this offset.
    pub(super) fn part_of(&mut self, whole: &Expr, offset: u32, ty: Type, span: Span) -> Compiled<Place> {
        let mut place = self.place(whole)?;
        self.push_address(&mut place);
        self.emit_all(&[Op::Push(offset as i32), Op::Index { low: 0, length: place.ty.size(), stride: 1 }], span);
        (place.ty, place.span) = (ty, span);
        Ok(place)
    }

    pub(super) fn parameter_type(&mut self, parameter: &Parameter) -> Compiled<Type> {
        match &parameter.ty {
            tree::Type::Array { index, element, span } if matches!(**index, ArrayIndex::Open) => {
                let element = Box::new(self.resolve_type(element, None)?);
                if !parameter.by_reference && !element.synchronises() {
                    return hinted(*span, "an array of any length cannot be copied", "put `var` before the parameter");
                }
                Ok(Type::Array { low: 0, length: 0, element })
            }
            ty => self.resolve_type(ty, None),
        }
    }
}
