//! The built-ins for locks, conditions, messages, interrupts and coroutines, and what their compiling shares.

use interleave_syntax::Span;
use interleave_syntax::tree::{Expr, Name};

use super::calls::wrong_count;
use super::places::{Place, Root};
use super::{Compiled, Compiler, hinted};
use crate::program::{Op, Type};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Primitive {
    Acquire,
    Release,
    Await,
    Notify { all: bool },
    Empty,
    Block,
    Wakeup,
    Myself,
    Fence,
    Mask(bool),
    NewProcess,
    Transfer { io: bool },
    Message { sends: bool },
}

/// Code that has to run however a statement is left: by its end, `break`, `continue` or `return`.
pub(super) struct Cleanup {
    /// How many loops and switches lie around the statement.
    depth: usize,
    span: Span,
    code: Vec<Op>,
}

impl Compiler<'_> {
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        name: &Name,
        arguments: &[Expr],
        span: Span,
    ) -> Compiled<Option<Type>> {
        self.effects().acts |= primitive != Primitive::Empty;
        match (primitive, arguments) {
            (Primitive::Acquire, [lock]) => self.lock_operation(Op::Acquire, name, lock, span)?,
            (Primitive::Release, [lock]) => self.lock_operation(Op::Release, name, lock, span)?,
            (Primitive::Await, [condition, lock @ ..]) if lock.len() < 2 => {
                self.await_condition(name, condition, lock.first(), span)?;
            }
            (Primitive::Notify { all }, [condition] | [condition, _]) => self.notify(name, condition, all, span)?,
            (Primitive::Empty, [queue]) => return self.is_empty(queue, span).map(Some),
            (Primitive::Block, []) => self.block_or_wake(Op::Block, span)?,
            (Primitive::Wakeup, [process]) => {
                self.process_value(process)?;
                self.block_or_wake(Op::Wakeup, span)?;
            }
            (Primitive::Myself, []) => {
                self.emit(Op::Myself, span);
                return Ok(Some(Type::Process));
            }
            (Primitive::Fence, []) => self.emit_all(&[Op::Fence], span),
            (Primitive::Mask(masked), []) => self.emit_all(&[Op::Mask(masked)], span),
            (Primitive::NewProcess, [call, rest @ ..]) => self.new_process(call, rest.last(), span)?,
            (Primitive::Transfer { io: false }, [to]) => self.transfer(None, to, false, span)?,
            (Primitive::Transfer { io }, [from, to, vector @ ..]) if vector.len() <= usize::from(io) => {
                self.transfer(Some(from), to, io, span)?;
            }
            (Primitive::Message { sends }, [_, ..]) => {
                let passage = self.passage(sends, arguments, span)?;
                self.lone_exchange(&passage)?;
                self.store_received(&passage)?;
            }
            _ => {
                let usual = match primitive {
                    Primitive::Block | Primitive::Myself | Primitive::Fence | Primitive::Mask(_) => 0,
                    Primitive::NewProcess | Primitive::Transfer { .. } | Primitive::Message { .. } => 2,
                    _ => 1,
                };
                return Err(wrong_count(&name.text, usual, arguments.len(), span));
            }
        }
        Ok(None)
    }

    pub(super) fn emit_all(&mut self, code: &[Op], span: Span) {
        for op in code {
            self.emit(*op, span);
        }
    }

    /// Pushes the address of an operation's argument, which must have this type.
    pub(super) fn operand(&mut self, operation: &Name, argument: &Expr, wanted: &Type) -> Compiled<Place> {
        let place = self.place(argument)?;
        if place.ty != *wanted {
            let (text, given, needed) = (self.text(place.span), place.ty.describe(), wanted.describe());
            let hint = if place.ty.scalar() == wanted {
                "say which element".to_owned()
            } else {
                format!("declare it as {needed}")
            };
            return hinted(place.span, format!("`{}` needs {needed}, but `{text}` is {given}", operation.text), hint);
        }
        Ok(self.update(place))
    }

    /// Notes that the routine works on a shared variable that its text does not name. Returns the variable's cell.
    pub(super) fn work_on(&mut self, variable: usize) -> i32 {
        self.note_read(Root::Shared(variable));
        self.note_write(Root::Shared(variable));
        self.effects().acts = true;
        self.program.variables[variable].base as i32
    }

    pub(super) fn with_cleanup(&mut self, span: Span, code: Vec<Op>, body: impl FnOnce(&mut Self)) {
        self.here.cleanups.push(Cleanup { depth: self.here.exits.len(), span, code });
        body(self);
        if let Some(cleanup) = self.here.cleanups.pop() {
            self.site(span);
            self.emit_all(&cleanup.code, span);
        }
    }

    /// Emits the cleanups of the statements that have at least this many loops and switches around them.
    pub(super) fn clean_up(&mut self, depth: usize) {
        let cleanups = std::mem::take(&mut self.here.cleanups);
        for cleanup in cleanups.iter().rev().take_while(|cleanup| cleanup.depth >= depth) {
            self.site(cleanup.span);
            self.emit_all(&cleanup.code, cleanup.span);
        }
        self.here.cleanups = cleanups;
    }
}
