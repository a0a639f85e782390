//! Variables and array elements, as things to read, write or point at.

use interleave_syntax::Span;
use interleave_syntax::tree::{Expr, ExprKind, Name, Unary};

use super::names::Entity;
use super::{Compiled, Compiler, error};
use crate::analysis::{Node, Source};
use crate::program::{Local, Op, Program, Type};

/// The variable that a place is part of.
#[derive(Clone, Copy)]
pub(super) enum Root {
    Shared(usize),
    Local { routine: u32, index: usize, node: Node },
}

#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// This many cells into the variable. No code has been emitted yet.
    Offset(u32),
    /// Its address is on top of the stack.
    OnStack,
}

#[derive(Clone)]
pub(super) struct Place {
    pub(super) root: Root,
    pub(super) ty: Type,
    pub(super) span: Span,
    reach: Reach,
}

impl Place {
    pub(super) fn shared(index: usize, program: &Program, span: Span) -> Self {
        Self { root: Root::Shared(index), ty: program.variables[index].ty.clone(), span, reach: Reach::Offset(0) }
    }
}

impl Compiler<'_> {
    pub(super) fn named_place(&mut self, name: &Name) -> Compiled<Place> {
        let (root, ty) = match self.resolve(name)? {
            Entity::Shared(index) => return Ok(Place::shared(index, &self.program, name.span)),
            Entity::Local { routine, index, node } => {
                (Root::Local { routine, index, node }, self.program.routines[routine as usize].locals[index].ty.clone())
            }
            Entity::Routine(routine) if routine == self.here.routine && self.here.result.is_some() => {
                // In Pascal style a function's name stands for its result.
                let own = &self.program.routines[routine as usize];
                (Root::Local { routine, index: own.parameters, node: 0 }, own.locals[own.parameters].ty.clone())
            }
            Entity::Constant(..) => return error(name.span, format!("`{}` is a constant, not a variable", name.text)),
            _ => return error(name.span, format!("`{}` is not a variable", name.text)),
        };
        Ok(Place { root, ty, span: name.span, reach: Reach::Offset(0) })
    }

    pub(super) fn place(&mut self, expression: &Expr) -> Compiled<Place> {
        match &expression.kind {
            ExprKind::Name(name) => self.named_place(name),
            ExprKind::Member(owner, name, arguments) if arguments.is_empty() => match self.field_of(owner, name) {
                Some((offset, ty)) => self.part_of(owner, offset, ty, expression.span),
                None => self.monitor_variable(owner, name, expression.span),
            },
            // A pointer is only ever a parameter passed by reference, so `&x` and `*x` both mean the place itself.
            ExprKind::Unary(Unary::AddressOf | Unary::Dereference, operand) => self.place(operand),
            ExprKind::Index(array, index) => {
                let mut place = self.place(array)?;
                let Type::Array { low, length, element } = place.ty.clone() else {
                    return error(
                        array.span,
                        format!("`{}` is {}, not an array", self.text(array.span), place.ty.describe()),
                    );
                };
                self.push_address(&mut place);
                self.value(index)?;
                let op = match place.root {
                    Root::Local { routine, index, .. } if length == 0 => Op::IndexOpen { routine, local: index as u32 },
                    _ => Op::Index { low, length, stride: element.size() },
                };
                self.emit(op, expression.span);
                Ok(Place { ty: *element, span: expression.span, ..place })
            }
            _ => error(expression.span, format!("`{}` is not a variable", self.text(expression.span))),
        }
    }

    /// The type of a place, found without emitting code.
    pub(super) fn type_of_place(&self, expression: &Expr) -> Option<Type> {
        match &expression.kind {
            ExprKind::Name(name) => match self.declared(&name.text)? {
                Entity::Shared(index) => Some(self.program.variables[*index].ty.clone()),
                Entity::Local { routine, index, .. } => {
                    Some(self.program.routines[*routine as usize].locals[*index].ty.clone())
                }
                _ => None,
            },
            ExprKind::Unary(Unary::AddressOf | Unary::Dereference, operand) => self.type_of_place(operand),
            ExprKind::Member(owner, name, _) => match self.monitor_member(owner, name) {
                Some(Entity::Shared(index)) => Some(self.program.variables[*index].ty.clone()),
                _ => self.field_of(owner, name).map(|(_, ty)| ty),
            },
            ExprKind::Index(array, _) => match self.type_of_place(array)? {
                Type::Array { element, .. } => Some(*element),
                _ => None,
            },
            _ => None,
        }
    }

    /// One cell of a whole variable.
    pub(super) fn cell_of(&self, whole: &Place, offset: u32) -> Place {
        Place { ty: whole.ty.at(offset).clone(), reach: Reach::Offset(offset), ..*whole }
    }

    /// Emits code for each cell of an array in turn, with that cell's address on the stack.
    pub(super) fn for_each_cell(
        &mut self,
        mut array: Place,
        mut visit: impl FnMut(&mut Self, Place, u32) -> Compiled<()>,
    ) -> Compiled<()> {
        if array.ty.is_open() {
            return error(array.span, "this array may have any length, so it can only be used an element at a time");
        }
        self.push_address(&mut array);
        let base = self.temporary();
        self.emit(Op::StoreLocal(base), array.span);
        for offset in 0..array.ty.size() {
            self.check_code_size(array.span)?;
            self.emit(Op::LoadLocal(base), array.span);
            self.emit(Op::Push(offset as i32), array.span);
            self.emit(Op::Index { low: 0, length: array.ty.size(), stride: 1 }, array.span);
            visit(self, Place { ty: array.ty.at(offset).clone(), ..array }, offset)?;
        }
        Ok(())
    }

    fn local(&self, root: Root) -> Option<&Local> {
        let Root::Local { routine, index, .. } = root else { return None };
        Some(&self.program.routines[routine as usize].locals[index])
    }

    /// The slot, if the place is a plain local of this routine and needs no address.
    fn direct_slot(&self, place: &Place) -> Option<u32> {
        let own = matches!(place.root, Root::Local { routine, .. } if routine == self.here.routine);
        let local = self.local(place.root).filter(|local| own && !local.by_reference && !local.ty.is_array())?;
        (place.reach == Reach::Offset(0)).then_some(local.slot)
    }

    pub(super) fn push_address(&mut self, place: &mut Place) {
        let Reach::Offset(offset) = std::mem::replace(&mut place.reach, Reach::OnStack) else { return };
        match place.root {
            Root::Shared(index) => {
                self.facts.addresses.insert(self.pc(), index);
                self.emit(Op::Push((self.program.variables[index].base + offset) as i32), place.span);
            }
            Root::Local { routine, index, .. } => {
                let own = routine == self.here.routine;
                let local = &mut self.program.routines[routine as usize].locals[index];
                let (slot, by_reference) = (local.slot, local.by_reference);
                if by_reference && own {
                    self.emit(Op::LoadLocal(slot), place.span);
                    return;
                }
                local.addressed = true;
                self.emit(Op::LocalAddress { routine, slot: slot + offset }, place.span);
                if by_reference {
                    self.emit(Op::Load, place.span);
                }
            }
        }
    }

    /// Readies a place for [`Self::store`]: the address, if one is needed, goes under the value.
    pub(super) fn prepare(&mut self, place: &mut Place) {
        if self.direct_slot(place).is_none() {
            self.push_address(place);
        }
    }

    pub(super) fn load(&mut self, mut place: Place) -> Compiled<Type> {
        if let Type::Record(_) = place.ty {
            return error(place.span, format!("`{}` is a record: say which field", self.text(place.span)));
        }
        if place.ty.is_array() {
            return error(place.span, format!("`{}` is an array: say which element", self.text(place.span)));
        }
        self.check_plain(&place)?;
        self.note_read(place.root);
        self.prepare(&mut place);
        self.emit(self.direct_slot(&place).map_or(Op::Load, Op::LoadLocal), place.span);
        Ok(if place.ty.is_semaphore() { Type::Integer } else { place.ty })
    }

    /// Loads from a prepared place, and leaves it prepared.
    pub(super) fn load_keeping(&mut self, place: &Place) -> Compiled<Type> {
        if place.reach == Reach::OnStack {
            self.emit(Op::Duplicate, place.span);
        }
        self.load(place.clone())
    }

    /// Stores the value on top of the stack in a prepared place.
    pub(super) fn store(&mut self, place: &Place) {
        self.note_write(place.root);
        self.emit(self.direct_slot(place).map_or(Op::Store, Op::StoreLocal), place.span);
    }

    /// Locks, conditions and mailboxes have no value to read or assign.
    pub(super) fn check_plain(&self, place: &Place) -> Compiled<()> {
        let Some((kind, operations)) = place.ty.operations().filter(|_| place.ty.is_opaque()) else { return Ok(()) };
        let message = format!("`{}` is {kind}, so it has no value to read or assign", self.text(place.span));
        super::hinted(place.span, message, format!("the operations on {kind} are {operations}"))
    }

    pub(super) fn check_writable(&self, place: &Place) -> Compiled<()> {
        let read_only = match place.root {
            Root::Shared(index) => self.program.variables[index].read_only,
            root => self.local(root).is_some_and(|local| local.read_only),
        };
        if read_only { error(place.span, format!("`{}` is a constant", self.text(place.span))) } else { Ok(()) }
    }

    pub(super) fn note_read(&mut self, root: Root) {
        self.doubts.read.insert(root.into());
        self.doubts.tested.extend(self.here.testing.then(|| super::doubts::Variable::from(root)));
        let source = match root {
            Root::Shared(index) => {
                self.effects().reads.insert(index);
                Source::Shared(index)
            }
            Root::Local { .. } if self.local(root).is_some_and(|local| local.by_reference) => Source::Reference,
            Root::Local { node, .. } => Source::Node(node),
        };
        if !self.here.counting || matches!(source, Source::Node(_)) {
            self.flow(source, self.here.statement);
        }
    }

    pub(super) fn note_write(&mut self, root: Root) {
        self.doubts.changed.insert(root.into());
        match root {
            Root::Shared(index) => drop(self.effects().writes.insert(index)),
            Root::Local { node, .. } => self.flow(Source::Node(self.here.statement), node),
        }
    }
}
