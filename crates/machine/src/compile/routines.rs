use interleave_syntax::Span;
use interleave_syntax::tree::{self, Declaration, StatementKind};

use super::names::Entity;
use super::{Compiled, Compiler, Here, error};
use crate::program::{Context, Op, Role, Routine, Type};

impl<'a> Compiler<'a> {
    pub(super) fn new_routine(&mut self, name: &str, span: Span) -> u32 {
        self.program.routines.push(Routine {
            name: name.to_owned(),
            span,
            monitor: self.monitors.current,
            ..Routine::default()
        });
        self.program.routines.len() as u32 - 1
    }

    /// Declares the routines' headings, so that they can call each other in any order.
    pub(super) fn declare_routines(&mut self, declarations: &'a [Declaration]) -> Vec<(u32, &'a tree::Routine)> {
        let mut declared = Vec::new();
        for declaration in declarations {
            let Declaration::Routine(routine) = declaration else { continue };
            if routine.modifiers.is_type {
                if self.scopes.len() > 1 {
                    self.attempt::<()>(error(routine.name.span, "a process type belongs at the top level"));
                }
                continue;
            }
            let heading = self.heading(routine);
            let entity = heading.clone().map_or_else(Entity::Broken, Entity::Routine);
            let result = self.declare(&routine.name, entity).and(heading);
            declared.extend(self.attempt(result).map(|index| (index, &**routine)));
        }
        declared
    }

    pub(super) fn heading(&mut self, written: &tree::Routine) -> Compiled<u32> {
        let index = self.new_routine(&written.name.text, written.span);
        for (position, parameter) in written.parameters.iter().enumerate() {
            self.pointers.extend(parameter.pointer.then_some((index, position)));
            let ty = self.parameter_type(parameter)?;
            // A copy of a semaphore would synchronise nothing.
            let by_reference = parameter.by_reference || ty.synchronises() || matches!(ty, Type::Text(_));
            if ty.synchronises() && !parameter.by_reference {
                self.tell_of_uncopied(parameter, &ty);
            }
            self.add_local(index, &parameter.name.text, ty, by_reference);
        }
        let result = written.result.as_ref().map(|ty| self.resolve_type(ty, None)).transpose()?;
        if result.as_ref().is_some_and(|ty| ty.is_array() || ty.synchronises() || matches!(ty, Type::Text(_))) {
            return error(written.name.span, "a function can only return a single plain value");
        }
        let routine = &mut self.program.routines[index as usize];
        (routine.parameters, routine.result, routine.modifiers) = (written.parameters.len(), result, written.modifiers);
        if written.modifiers.interrupt {
            self.declare_handler(index, written)?;
        }
        Ok(index)
    }

    pub(super) fn routine(&mut self, index: u32, written: &'a tree::Routine) {
        self.scoped(|compiler| {
            for (position, parameter) in written.parameters.iter().enumerate() {
                let entity = Entity::Local { routine: index, index: position, node: compiler.facts.node() };
                let result = compiler.declare(&parameter.name, entity);
                compiler.attempt(result);
            }
            let mut nested = Vec::new();
            compiler.routine_code(index, |compiler| {
                let guard = compiler.pass_guard(written);
                compiler.attempt(guard);
                compiler.declare_data(&written.declarations);
                nested = compiler.declare_routines(&written.declarations);
                compiler.body(written);
                compiler.end_guarded(written);
            });
            for (index, written) in nested {
                compiler.routine(index, written);
            }
        });
    }

    fn enter_section(&mut self, name: &tree::Name) -> Context {
        let context = match self.role(&name.text) {
            Role::Critical => Context::CRITICAL,
            Role::Remainder => Context::REMAINDER,
            _ => Context::default(),
        };
        if context != Context::default() {
            self.begin(name.span);
            self.emit_activity(&name.text, name.span);
        }
        context
    }

    /// A routine with the name of a section is that section, from its first statement to its last.
    fn body(&mut self, written: &'a tree::Routine) {
        let context = self.enter_section(&written.name);
        self.within(context, |compiler| compiler.outer_block(&written.body));
    }

    /// So is a statement with the name of a section for its label.
    pub(super) fn labelled(&mut self, label: &tree::Name, inner: &'a tree::Statement) {
        let context = self.enter_section(label);
        self.within(context, |compiler| compiler.statement(inner));
    }

    /// A routine's own block shares the scope of its parameters.
    pub(super) fn outer_block(&mut self, body: &'a tree::Statement) {
        match &body.kind {
            StatementKind::Block(statements) => self.statements(statements),
            _ => self.statement(body),
        }
    }

    /// Wraps the code that `body` emits as the routine `index`.
    pub(super) fn routine_code(&mut self, index: u32, body: impl FnOnce(&mut Self)) {
        let routine = &self.program.routines[index as usize];
        let (span, result) = (routine.span, routine.result.clone());
        let context = if routine.modifiers.atomic { Context::ATOMIC } else { Context::default() };
        let result = result.map(|ty| self.add_local(index, "", ty, false));
        self.here = Here { routine: index, context, result, control: self.facts.node(), ..Here::default() };
        let start = self.pc();
        body(self);
        for jump in std::mem::take(&mut self.here.returns) {
            self.land(jump);
        }
        let text = span.text(&self.program.source);
        let closer = text.rsplit(|c: char| c.is_whitespace() || c == ';').next().unwrap_or(text);
        let end =
            Span::new(span.end as usize - if closer.ends_with('}') { 1 } else { closer.len() }, span.end as usize);
        self.site(end);
        result.map(|slot| self.emit(Op::LoadLocal(slot), end));
        self.emit(Op::Return, end);
        self.program.routines[index as usize].code = start..self.pc();
    }
}
