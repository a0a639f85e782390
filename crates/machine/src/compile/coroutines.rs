//! Coroutines and interrupt handlers: the processes that no `cobegin` starts.

use interleave_syntax::Span;
use interleave_syntax::tree::{self, Expr};

use super::calls::wrong_count;
use super::names::Entity;
use super::places::Place;
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Context, Op, Type};

impl Compiler<'_> {
    fn add_extra(&mut self, routine: u32, arguments: Vec<i32>, span: Span) -> Compiled<u32> {
        if self.program.extras.len() == 63 {
            return error(span, "this makes more than 64 processes, which is the limit");
        }
        self.facts.started.insert(routine as usize);
        self.program.extras.push((routine, arguments));
        Ok(self.program.extras.len() as u32 - 1)
    }

    pub(super) fn declare_handler(&mut self, routine: u32, written: &tree::Routine) -> Compiled<()> {
        if !written.parameters.is_empty()
            || written.result.is_some()
            || written.modifiers.process
            || self.scopes.len() > 1
        {
            return error(
                written.name.span,
                "an interrupt handler is a top-level routine with no parameters and no result",
            );
        }
        self.add_extra(routine, Vec::new(), written.name.span).map(drop)
    }

    pub(super) fn new_process(&mut self, call: &Expr, variable: Option<&Expr>, span: Span) -> Compiled<()> {
        let Some((name, arguments)) = call.as_call() else {
            return error(call.span, "expected the routine that the coroutine runs");
        };
        let Entity::Routine(routine) = self.resolve(name)? else {
            return error(name.span, format!("`{}` is not a routine", name.text));
        };
        self.check_startable(routine, name.span)?;
        let callee = &self.program.routines[routine as usize];
        if callee.parameters != arguments.len() {
            return Err(wrong_count(&name.text, callee.parameters, arguments.len(), call.span));
        }
        if callee.locals[..callee.parameters].iter().any(|parameter| parameter.by_reference || parameter.ty.is_array())
        {
            return error(call.span, "a coroutine's parameters must be plain values");
        }
        let arguments: Option<Vec<i32>> = arguments.iter().map(|argument| Some(self.folded(argument)?.0)).collect();
        let Some(arguments) = arguments else {
            return hinted(
                call.span,
                "a coroutine's arguments must be constants",
                "write a `newprocess` for each coroutine",
            );
        };
        let extra = self.add_extra(routine, arguments, span)?;
        match variable {
            Some(variable) => self.store_process(variable, Op::NewProcess(extra)),
            None => {
                self.emit_all(&[Op::NewProcess(extra), Op::Pop], span);
                Ok(())
            }
        }
    }

    fn process_variable(&mut self, variable: &Expr) -> Compiled<Place> {
        let place = self.place(variable)?;
        self.check_writable(&place)?;
        if place.ty != Type::Process {
            let message =
                format!("`{}` is {}, so it cannot hold a coroutine", self.text(place.span), place.ty.describe());
            return hinted(place.span, message, "declare it as `coroutine`");
        }
        Ok(place)
    }

    fn store_process(&mut self, variable: &Expr, number: Op) -> Compiled<()> {
        let mut place = self.process_variable(variable)?;
        self.prepare(&mut place);
        self.emit(number, variable.span);
        self.store(&place);
        Ok(())
    }

    /// One step, which reads `to` before it notes the running coroutine in `from`.
    pub(super) fn transfer(&mut self, from: Option<&Expr>, to: &Expr, io: bool, span: Span) -> Compiled<()> {
        self.effects().drives |= io;
        self.within(Context::ATOMIC, |compiler| {
            if io {
                let place = compiler.process_variable(to)?;
                compiler.update(place);
            }
            compiler.process_value(to)?;
            from.map_or(Ok(()), |from| compiler.store_process(from, Op::Myself))?;
            compiler.emit(Op::Transfer { io }, span);
            Ok(())
        })
    }
}
