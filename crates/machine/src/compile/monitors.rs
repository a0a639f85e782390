//! Monitors. Each instance has variables and routines of its own, and a call from outside takes its lock.

use std::collections::HashMap;

use interleave_syntax::tree::{self, Binary, Expr, ExprKind, Name, Variables};
use interleave_syntax::{Diagnostic, Span};

use super::names::Entity;
use super::places::Place;
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Awaited, Monitor, Op, Type};

const MAX_MONITORS: usize = 64;

#[derive(Default)]
pub(super) struct Catalogue<'a> {
    types: Vec<&'a tree::Monitor>,
    instances: Vec<Instance<'a>>,
    /// The instance that is being compiled.
    pub(super) current: Option<usize>,
}

struct Instance<'a> {
    written: &'a tree::Monitor,
    scope: HashMap<String, Entity>,
    routines: Vec<(u32, &'a tree::Routine)>,
    init: Option<u32>,
}

impl<'a> Compiler<'a> {
    pub(super) fn declare_monitor(&mut self, written: &'a tree::Monitor) -> Compiled<()> {
        if self.scopes.len() > 1 {
            return error(written.name.span, "a monitor belongs at the top level, outside every routine and monitor");
        }
        if written.is_type {
            self.monitors.types.push(written);
            return self.declare(&written.name, Entity::MonitorType(self.monitors.types.len() - 1));
        }
        self.instantiate(written, &written.name, Type::Monitor)
    }

    /// Declares the variables if their type is a monitor type, or an array of one.
    pub(super) fn declare_instances(&mut self, variables: &'a Variables) -> Option<Compiled<()>> {
        let element = if let tree::Type::Array { element, .. } = &variables.ty { element } else { &variables.ty };
        let tree::Type::Named(name) = element else { return None };
        let Entity::MonitorType(index) = *self.declared(&name.text)? else { return None };
        Some(variables.names.iter().try_for_each(|name| {
            if self.scopes.len() > 1 || variables.initial.is_some() {
                return error(name.span, "a monitor is declared at the top level, with no initial value");
            }
            let mut shape = Type::Monitor;
            if let tree::Type::Array { index, span, .. } = &variables.ty {
                let element = Box::new(tree::Type::Named(Name { text: "int".to_owned(), span: *span }));
                shape = self.resolve_type(&tree::Type::Array { index: index.clone(), element, span: *span }, None)?;
            }
            self.instantiate(self.monitors.types[index], name, shape)
        }))
    }

    fn instantiate(&mut self, written: &'a tree::Monitor, name: &Name, shape: Type) -> Compiled<()> {
        if self.program.monitors.len() + shape.size() as usize > MAX_MONITORS {
            return error(name.span, "this makes more than 64 monitors, which is the limit");
        }
        self.declare(name, Entity::Monitor(self.program.monitors.len(), shape.clone()))?;
        for offset in 0..shape.size() {
            let (text, start) =
                (format!("{}{}", name.text, shape.subscripts(offset)), self.program.initial_cells.len() as u32);
            self.add_shared(text.clone(), Type::Monitor, name.span)?;
            self.add_shared(text.clone(), Type::Waiters(Awaited::Monitor), name.span)?;
            let index = self.program.monitors.len();
            self.program.monitors.push(Monitor { name: text, cells: start..start });
            self.monitors.instances.push(Instance { written, scope: HashMap::new(), routines: Vec::new(), init: None });
            self.inside_monitor(index, |compiler| compiler.declare_data(&written.declarations));
            let guards = if written.is_resource { self.declare_resource(index, written) } else { Ok(()) };
            self.attempt(guards);
            self.program.monitors[index].cells.end = self.program.initial_cells.len() as u32;
        }
        Ok(())
    }

    fn inside_monitor(&mut self, index: usize, compile: impl FnOnce(&mut Self)) {
        self.scopes.push(self.monitors.instances[index].scope.clone());
        self.monitors.current = Some(index);
        compile(self);
        self.monitors.current = None;
        self.monitors.instances[index].scope = self.scopes.pop().unwrap_or_default();
    }

    /// A monitor's routine can also be called by its bare name, if nothing else has that name.
    pub(super) fn declare_monitor_routines(&mut self) {
        let mut bare = HashMap::new();
        for index in 0..self.monitors.instances.len() {
            let written = self.monitors.instances[index].written;
            self.inside_monitor(index, |compiler| {
                compiler.monitors.instances[index].routines = compiler.declare_routines(&written.declarations);
                compiler.monitors.instances[index].init =
                    written.init.as_ref().map(|init| compiler.new_routine("init", init.span));
            });
            for (routine, tree::Routine { name, .. }) in &self.monitors.instances[index].routines {
                // Pascal-FC has no bare calls, so there a monitor's `write` or `signal` hides no built-in.
                if self.pascal_fc
                    && (super::builtins::Builtin::named(&name.text, 1).is_some()
                        || self.library_named(&name.text, 2).is_some())
                {
                    continue;
                }
                let clash = Diagnostic::error(name.span, format!("several monitors have a routine `{}`", name.text));
                let clash = clash.with_hint(format!("where it is called, say whose: `NAME.{}`", name.text));
                let entity =
                    self.check_exported(index, name).map_or_else(Entity::Broken, |()| Entity::Routine(*routine));
                bare.entry(self.key(&name.text))
                    .and_modify(|other| *other = Entity::Broken(Box::new(clash)))
                    .or_insert(entity);
            }
        }
        bare.extend(std::mem::take(&mut self.scopes[0]));
        self.scopes[0] = bare;
    }

    fn check_exported(&self, monitor: usize, name: &Name) -> Compiled<()> {
        let exports = &self.monitors.instances[monitor].written.exports;
        if exports.is_empty() || exports.iter().any(|export| self.program.same_name(&export.text, &name.text)) {
            return Ok(());
        }
        error(
            name.span,
            format!("the monitor `{}` does not export `{}`", self.program.monitors[monitor].name, name.text),
        )
    }

    pub(super) fn monitor_bodies(&mut self) {
        for index in 0..self.monitors.instances.len() {
            let Instance { written, ref routines, init, .. } = self.monitors.instances[index];
            let routines = routines.clone();
            self.inside_monitor(index, |compiler| {
                routines.into_iter().for_each(|(routine, written)| compiler.routine(routine, written));
                if let (Some(routine), Some(body)) = (init, &written.init) {
                    compiler.scoped(|compiler| compiler.routine_code(routine, |compiler| compiler.outer_block(body)));
                }
                compiler.admitter();
                compiler.rules(&written.declarations);
            });
        }
    }

    /// The parent runs each monitor's initialisation code, in the order of the text, before its own.
    pub(super) fn initialise_monitors(&mut self) {
        for routine in self.monitors.instances.iter().filter_map(|instance| instance.init).collect::<Vec<_>>() {
            let span = self.program.routines[routine as usize].span;
            self.site(span);
            let result = self.call_routine(routine, &[], span);
            self.attempt(result);
        }
    }

    /// The cell of the monitor's lock, which the routine is noted to work on, along with the signallers' queue.
    pub(super) fn monitor_lock(&mut self, monitor: usize) -> i32 {
        let variable = self.program.variable_index(self.program.monitors[monitor].cells.start);
        self.work_on(variable + 1);
        self.work_on(variable)
    }

    /// For `m` or `m[i]`: the first instance, the shape of the whole, and the subscript.
    fn monitor_named<'e>(&self, owner: &'e Expr) -> Option<(usize, Type, Option<&'e Expr>)> {
        let (whole, subscript) =
            if let ExprKind::Index(array, index) = &owner.kind { (&**array, Some(&**index)) } else { (owner, None) };
        let ExprKind::Name(name) = &whole.kind else { return None };
        let Entity::Monitor(first, shape) = self.declared(&name.text)? else { return None };
        (shape.is_array() == subscript.is_some()).then(|| (*first, shape.clone(), subscript))
    }

    /// What `owner.name` is in the first of the monitors that `owner` may be.
    pub(super) fn monitor_member(&self, owner: &Expr, name: &Name) -> Option<&Entity> {
        self.monitors.instances.get(self.monitor_named(owner)?.0)?.scope.get(&self.key(&name.text))
    }

    /// Only a rule or the main program may look into a monitor.
    pub(super) fn monitor_variable(&mut self, owner: &Expr, name: &Name, span: Span) -> Compiled<Place> {
        let (Some((mut monitor, shape, subscript)), Some(Entity::Shared(_))) =
            (self.monitor_named(owner), self.monitor_member(owner, name))
        else {
            return self.no_member(owner, name);
        };
        let in_rule = self.program.rules.last().is_some_and(|rule| rule.routine == self.here.routine);
        if !in_rule && !self.here.is_parent {
            let message = format!("`{}` can only be used inside its monitor", self.text(span));
            return hinted(span, message, "give the monitor a routine that does this, and call that");
        }
        if let (Some(subscript), Type::Array { low, length, .. }) = (subscript, shape) {
            let offset = self.constant(subscript)?.0.wrapping_sub(low) as u32;
            if offset >= length {
                return error(subscript.span, "there is no monitor with this index");
            }
            monitor += offset as usize;
        }
        match self.monitors.instances[monitor].scope.get(&self.key(&name.text)) {
            Some(Entity::Shared(index)) => Ok(Place::shared(*index, &self.program, span)),
            _ => self.no_member(owner, name),
        }
    }

    pub(super) fn no_member<T>(&self, owner: &Expr, name: &Name) -> Compiled<T> {
        if let ExprKind::Name(owner) = &owner.kind {
            self.resolve(owner)?;
        }
        if let Some(Entity::Broken(error)) = self.monitor_member(owner, name) {
            return Err(error.clone());
        }
        error(name.span, format!("`{}` has no `{}`", self.text(owner.span), name.text))
    }

    /// `m.put(x)`. With an array of monitors, the subscript picks among a call for each.
    pub(super) fn monitor_call(
        &mut self,
        owner: &Expr,
        name: &Name,
        arguments: &[Expr],
        span: Span,
    ) -> Compiled<Option<Type>> {
        let Some((first, shape, subscript)) = self.monitor_named(owner) else { return self.no_member(owner, name) };
        self.check_exported(first, name)?;
        let chosen = self.temporary();
        if let (Some(subscript), &Type::Array { low, length, .. }) = (subscript, &shape) {
            self.emit(Op::Push(0), span);
            self.value(subscript)?;
            self.emit_all(&[Op::Index { low, length, stride: 1 }, Op::StoreLocal(chosen)], owner.span);
        }
        let (mut result, mut to_end) = (None, Vec::new());
        for offset in (0..shape.size() as usize).rev() {
            self.check_code_size(span)?;
            let found = self
                .monitors
                .instances
                .get(first + offset)
                .and_then(|instance| instance.scope.get(&self.key(&name.text)));
            let Some(&Entity::Routine(routine)) = found else { return self.no_member(owner, name) };
            let skip = (offset > 0).then(|| {
                self.emit_all(&[Op::LoadLocal(chosen), Op::Push(offset as i32), Op::Binary(Binary::Equal)], span);
                self.emit(Op::JumpIf(false, 0), span)
            });
            result = self.call_routine(routine, arguments, span)?;
            if let Some(skip) = skip {
                to_end.push(self.emit(Op::Jump(0), span));
                self.land(skip);
            }
        }
        to_end.into_iter().for_each(|jump| self.land(jump));
        Ok(result)
    }
}
