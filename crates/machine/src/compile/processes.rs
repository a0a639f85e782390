//! Process types. Each variable of one, and each element of an array of them, has a routine and entries of its own.

use interleave_syntax::Span;
use interleave_syntax::tree::{self, Binary, Declaration, Expr, ExprKind, Name, Variables};

use super::names::Entity;
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Op, Type};

/// Programs declare room for more processes than they start.
const MAX_INSTANCES: usize = 256;

#[derive(Default)]
pub(super) struct Catalogue<'a> {
    types: Vec<&'a tree::Routine>,
    instances: Vec<Instance<'a>>,
}

struct Instance<'a> {
    name: String,
    written: &'a tree::Routine,
    routine: Option<u32>,
}

impl<'a> Compiler<'a> {
    /// Runs first, because `provides` lets variables of a type come before its body.
    pub(super) fn declare_process_types(&mut self, declarations: &'a [Declaration]) {
        for declaration in declarations {
            if let Declaration::Routine(written) = declaration
                && written.modifiers.is_type
            {
                let result =
                    self.declare(&written.name, Entity::ProcessType(self.processes.types.len(), Type::Process));
                self.attempt(result);
                self.processes.types.push(written);
            }
        }
    }

    /// For a process type, or an array of one: which type, and the shape of the whole.
    pub(super) fn process_shape(&mut self, written: &tree::Type) -> Compiled<Option<(usize, Type)>> {
        Ok(match written {
            tree::Type::Named(name) => match self.declared(&name.text) {
                Some(Entity::ProcessType(index, shape)) => Some((*index, shape.clone())),
                _ => None,
            },
            tree::Type::Array { index, element, span } => match self.process_shape(element)? {
                Some((which, shape)) => Some((which, self.array_type(index, None, *span, |_| Ok(shape))?)),
                None => None,
            },
            _ => None,
        })
    }

    pub(super) fn declare_processes(&mut self, variables: &Variables, which: usize, shape: &Type) -> Compiled<()> {
        for name in &variables.names {
            if self.scopes.len() > 1 || variables.initial.is_some() {
                return error(name.span, "a process is declared at the top level, with no initial value");
            }
            let first = self.processes.instances.len();
            if first + shape.size() as usize > MAX_INSTANCES {
                return error(name.span, "this declares more than 256 processes, which is the limit");
            }
            self.declare(name, Entity::Processes(first, shape.clone()))?;
            for offset in 0..shape.size() {
                let (name, written) = (name.text.clone() + &shape.subscripts(offset), self.processes.types[which]);
                self.processes.instances.push(Instance { name, written, routine: None });
            }
        }
        Ok(())
    }

    pub(super) fn instance_headings(&mut self) -> Vec<(u32, &'a tree::Routine)> {
        let count = self.processes.instances.len();
        let declare = |index: usize| {
            let written = self.processes.instances[index].written;
            let heading = self.heading(written);
            let routine = self.attempt(heading)?;
            self.program.routines[routine as usize].name = self.processes.instances[index].name.clone();
            self.processes.instances[index].routine = Some(routine);
            // One that is declared and never started may still own entries.
            self.facts.started.insert(routine as usize);
            Some((routine, written))
        };
        (0..count).filter_map(declare).collect()
    }

    /// For `p`, `p[i]` and so on: the first instance that it may be, and the shape of what it names.
    pub(super) fn instances_named(&self, expression: &Expr) -> Option<(usize, Type)> {
        if let ExprKind::Index(array, _) = &expression.kind {
            let (first, Type::Array { element, .. }) = self.instances_named(array)? else { return None };
            return Some((first, *element));
        }
        let Entity::Processes(first, shape) = self.declared(&expression.as_call()?.0.text)? else { return None };
        Some((*first, shape.clone()))
    }

    pub(super) fn instance_entry(&self, instance: usize, entry: &Name) -> Option<usize> {
        self.entry_of(&self.processes.instances[instance].name, &entry.text)
    }

    /// Pushes which of the variable's instances is meant, and returns how many it has.
    fn instance_offset(&mut self, expression: &Expr) -> Compiled<u32> {
        let ExprKind::Index(array, index) = &expression.kind else {
            self.emit(Op::Push(0), expression.span);
            return Ok(self.instances_named(expression).map_or(0, |(_, shape)| shape.size()));
        };
        let count = self.instance_offset(array)?;
        if let Some((_, Type::Array { low, length, element })) = self.instances_named(array) {
            self.value(index)?;
            self.emit(Op::Index { low, length, stride: element.size() }, expression.span);
        }
        Ok(count)
    }

    /// Emits code for each instance that the expression may be. Its subscripts pick among them.
    pub(super) fn for_instance(
        &mut self,
        expression: &Expr,
        compile: &dyn Fn(&mut Self, usize) -> Compiled<()>,
    ) -> Compiled<()> {
        let span = expression.span;
        let Some((first, Type::Process)) = self.instances_named(expression) else {
            return error(span, format!("`{}` is not one process", self.text(span)));
        };
        let (count, chosen, mut to_end) = (self.instance_offset(expression)?, self.temporary(), Vec::new());
        self.emit(Op::StoreLocal(chosen), span);
        for offset in 0..count {
            self.check_code_size(span)?;
            self.emit_all(&[Op::LoadLocal(chosen), Op::Push(offset as i32), Op::Binary(Binary::Equal)], span);
            let skip = self.emit(Op::JumpIf(false, 0), span);
            compile(self, first + offset as usize)?;
            to_end.push(self.emit(Op::Jump(0), span));
            self.land(skip);
        }
        to_end.into_iter().for_each(|jump| self.land(jump));
        Ok(())
    }

    /// Starts it, if the expression is `p`, `p(x)` or `p[i](x)` for a variable of a process type.
    pub(super) fn start_instance(&mut self, call: &Expr) -> Option<Compiled<()>> {
        let (process, arguments) = match &call.kind {
            ExprKind::Start(process, arguments) => (&**process, arguments.as_slice()),
            _ => match (self.declared(&call.as_call()?.0.text)?, call.as_call()?) {
                (Entity::Processes(..), (_, arguments)) => (call, arguments),
                (Entity::ProcessType(..), (name, _)) => return Some(not_a_process(name, call.span)),
                _ => return None,
            },
        };
        self.site(call.span);
        Some(self.for_instance(process, &|compiler, instance| {
            let routine = compiler.processes.instances[instance].routine;
            routine.map_or(Ok(()), |routine| compiler.spawn(routine, arguments, call.span))
        }))
    }
}

fn not_a_process(name: &Name, span: Span) -> Compiled<()> {
    let hint = format!("declare a variable of that type, as in `var first: {};`, and start that", name.text);
    hinted(span, format!("`{}` is a type, not a process", name.text), hint)
}
