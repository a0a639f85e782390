//! Mailboxes, channels and direct messages.

use interleave_syntax::Span;
use interleave_syntax::tree::{self, Expr, ExprKind};

use super::names::{Entity, plain};
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Exchange, Offer, Op, Post, Type};

const MAX_FIELDS: usize = 16;

/// One send or receive.
pub(super) struct Passage<'e> {
    pub(super) sends: bool,
    pub(super) through: Through<'e>,
    pub(super) parts: Vec<Part<'e>>,
    pub(super) fields: Vec<Type>,
    pub(super) span: Span,
}

pub(super) enum Through<'e> {
    Named(&'e Expr),
    Variable(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Part<'e> {
    /// What is sent, or what a message must have here to be received.
    Value(&'e Expr),
    Myself,
    Into(&'e Expr),
    /// The same two for the cell at this offset of a record or an array.
    Cell(&'e Expr, u32),
    IntoCell(&'e Expr, u32),
    Any,
}

impl Compiler<'_> {
    pub(super) fn mailbox_type(
        &mut self,
        kind: Post,
        capacity: Option<i32>,
        written: &[&tree::Type],
        span: Span,
    ) -> Compiled<Type> {
        let mut fields = if kind == Post::Entry { vec![Type::Process] } else { Vec::new() };
        for field in written {
            let ty = self.resolve_type(field, None)?;
            fields.extend((0..ty.size()).take(MAX_FIELDS + 1).map(|offset| ty.at(offset).clone()));
        }
        if fields.len() > MAX_FIELDS || fields.iter().any(|field| field.synchronises()) {
            return error(span, "a message is made of at most 16 single plain values");
        }
        if capacity.is_some_and(|capacity| capacity < 0) {
            return error(span, "a mailbox's capacity cannot be negative");
        }
        fields.extend(fields.is_empty().then_some(Type::Integer));
        Ok(Type::Mailbox { kind, capacity: capacity.map(|capacity| capacity as u32), fields: fields.into() })
    }

    /// `owner(P)`, as the initial value of a mailbox.
    pub(super) fn own_mailbox(&mut self, cell: u32, initial: &Expr) -> Compiled<()> {
        let ty = self.program.cell_type(cell);
        let owner = initial.as_call().filter(|(name, _)| plain(&name.text) == "owner" && ty.post().is_some());
        let Some((name, arguments)) = owner.and_then(|(_, arguments)| arguments.first()?.as_call()) else {
            let hint =
                if ty.post().is_some() { "to give it an owner, write `owner(NAME)`" } else { "leave the value out" };
            return hinted(initial.span, format!("{} cannot be given a value", ty.describe()), hint);
        };
        let arguments = arguments.iter().map(|argument| Ok(self.constant(argument)?.0)).collect::<Compiled<_>>()?;
        let name = self.process_name(name);
        self.program.owners.push((cell, name, arguments));
        Ok(())
    }

    fn part<'e>(&self, sends: bool, given: &'e Expr) -> Part<'e> {
        let constant = |name: &tree::Name| match self.declared(&name.text) {
            Some(Entity::Local { routine, index, .. }) => {
                self.program.routines[*routine as usize].locals[*index].read_only
            }
            _ => false,
        };
        match &given.kind {
            ExprKind::Name(name) if plain(&name.text) == "any" && self.declared(&name.text).is_none() => Part::Any,
            ExprKind::Name(name) if constant(name) => Part::Value(given),
            _ if !sends && self.type_of_place(given).is_some() => Part::Into(given),
            _ => Part::Value(given),
        }
    }

    /// A record or an array travels as its cells.
    pub(super) fn cell_parts<'e>(&self, part: Part<'e>) -> Vec<Part<'e>> {
        let (Part::Value(whole) | Part::Into(whole)) = part else { return vec![part] };
        let Some(ty) = self.type_of_place(whole).filter(|ty| ty.is_array() && !ty.is_open()) else { return vec![part] };
        let cell = if let Part::Value(_) = part { Part::Cell } else { Part::IntoCell };
        (0..ty.size()).map(|offset| cell(whole, offset)).collect()
    }

    fn cell_place(&mut self, whole: &Expr, offset: u32) -> Compiled<super::places::Place> {
        let ty = self.type_of_place(whole).map_or(Type::Integer, |ty| ty.at(offset).clone());
        self.part_of(whole, offset, ty, whole.span)
    }

    /// The arguments of `send` or `receive`, of which there is at least one.
    pub(super) fn passage<'e>(&mut self, sends: bool, arguments: &'e [Expr], span: Span) -> Compiled<Passage<'e>> {
        if self.type_of_place(&arguments[0]).is_some_and(|ty| !ty.is_array() && ty.post().is_some()) {
            return self.mailbox_passage(sends, &arguments[0], &arguments[1..], span);
        }
        let parts = match (sends, arguments) {
            (true, [to, value]) => vec![Part::Value(to), Part::Myself, self.part(true, value)],
            (false, [from, value]) => vec![Part::Myself, self.part(false, from), self.part(false, value)],
            (false, [value]) => vec![Part::Myself, Part::Any, self.part(false, value)],
            _ => return hinted(span, "a direct message needs a process and one value", "or name a mailbox first"),
        };
        let fields = vec![Type::Process, Type::Process, Type::Integer];
        let ty = Type::Mailbox { kind: Post::Direct, capacity: None, fields: fields.as_slice().into() };
        Ok(Passage {
            sends,
            through: Through::Variable(self.internal("direct messages", ty, span)?),
            parts,
            fields,
            span,
        })
    }

    pub(super) fn mailbox_passage<'e>(
        &mut self,
        sends: bool,
        mailbox: &'e Expr,
        given: &'e [Expr],
        span: Span,
    ) -> Compiled<Passage<'e>> {
        let (text, ty) = (self.text(mailbox.span), self.type_of_place(mailbox));
        let Some(fields) = ty.filter(|ty| ty.post().is_some()).map(|ty| ty.fields().to_vec()) else {
            let ty = self.place(mailbox)?.ty;
            return error(mailbox.span, format!("`{text}` is {}, not a channel", ty.describe()));
        };
        let mut parts: Vec<Part> = given.iter().flat_map(|given| self.cell_parts(self.part(sends, given))).collect();
        parts.extend(parts.is_empty().then_some(Part::Any));
        if parts.len() != fields.len() {
            let message = format!("a message in `{text}` has {} part(s), but this gives {}", fields.len(), given.len());
            return hinted(span, message, "its declaration lists the parts, as in `mailbox(3) of (int, int)`");
        }
        Ok(Passage { sends, through: Through::Named(mailbox), parts, fields, span })
    }

    /// Pushes the operands of one offer.
    pub(super) fn offer(&mut self, passage: &Passage) -> Compiled<Offer> {
        let (span, mut pattern) = (passage.span, 0);
        self.effects().acts = true;
        for (index, (part, ty)) in passage.parts.iter().zip(&passage.fields).enumerate() {
            match part {
                Part::Value(value) => self.value_for(value, ty)?,
                Part::Myself => self.emit_all(&[Op::Myself], span),
                Part::Cell(whole, offset) => {
                    let given = self.cell_place(whole, *offset).and_then(|cell| self.load(cell))?;
                    self.convert(&given, ty, whole.span);
                }
                Part::Into(_) | Part::IntoCell(..) | Part::Any => self.emit_all(&[Op::Push(ty.default_value())], span),
            }
            pattern |= u32::from(matches!(part, Part::Value(_) | Part::Myself)) << index;
        }
        match passage.through {
            Through::Named(mailbox) => drop(self.place(mailbox).map(|place| self.update(place))?),
            Through::Variable(variable) => {
                let cell = self.work_on(variable);
                self.emit(Op::Push(cell), span);
            }
        }
        Ok(Offer { sends: passage.sends, width: passage.fields.len(), pattern, span })
    }

    pub(super) fn emit_exchange(&mut self, exchange: Exchange, span: Span) {
        self.emit(Op::Exchange(self.program.exchanges.len() as u32), span);
        self.program.exchanges.push(exchange);
    }

    /// Leaves only the message, if one is received.
    pub(super) fn lone_exchange(&mut self, passage: &Passage) -> Compiled<()> {
        let offers = vec![self.offer(passage)?];
        self.emit_exchange(Exchange { offers, ..Exchange::default() }, passage.span);
        self.emit(Op::Pop, passage.span);
        Ok(())
    }

    pub(super) fn store_received(&mut self, passage: &Passage) -> Compiled<()> {
        if passage.sends { Ok(()) } else { self.store_parts(&passage.parts, &passage.fields, passage.span) }
    }

    /// Takes a value off the stack for each part, and stores those that have a variable.
    pub(super) fn store_parts(&mut self, parts: &[Part], fields: &[Type], span: Span) -> Compiled<()> {
        let slots: Vec<u32> = parts.iter().map(|_| self.temporary()).collect();
        slots.iter().rev().for_each(|slot| self.emit_all(&[Op::StoreLocal(*slot)], span));
        for ((part, ty), slot) in parts.iter().zip(fields).zip(slots) {
            let mut place = match part {
                Part::Into(target) => self.place(target)?,
                Part::IntoCell(whole, offset) => self.cell_place(whole, *offset)?,
                _ => continue,
            };
            self.check_writable(&place)?;
            if place.ty.is_array() || place.ty.synchronises() {
                return error(place.span, format!("a message cannot be received into {}", place.ty.describe()));
            }
            self.prepare(&mut place);
            self.emit(Op::LoadLocal(slot), span);
            self.convert(ty, &place.ty, place.span);
            self.store(&place);
        }
        Ok(())
    }
}
