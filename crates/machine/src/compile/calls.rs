//! Calls: of a routine, a built-in, or an activity.

use interleave_syntax::Span;
use interleave_syntax::tree::{Expr, ExprKind, Name, Unary};

use super::builtins::Builtin;
use super::members::Member;
use super::names::Entity;
use super::places::Root;
use super::{Compiled, Compiler, error, hinted};
use crate::analysis::Source;
use crate::program::{Op, Routine, Type};

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Routine(u32),
    Builtin(Builtin),
    Activity,
    /// A variable, constant or type.
    Data,
}

impl Compiler<'_> {
    pub(super) fn callee(&self, name: &Name, arguments: &[Expr]) -> Callee {
        if let Some(builtin) = arguments.first().and_then(|first| self.typed_builtin(name, first)) {
            // A monitor's own routine `wait()` does not hide the wait on a condition.
            let takes_it = |routine: &Routine| {
                routine.locals[..routine.parameters].first().is_some_and(|first| first.ty.is_opaque())
            };
            if !matches!(self.declared(&name.text), Some(Entity::Routine(own)) if takes_it(&self.program.routines[*own as usize]))
            {
                return Callee::Builtin(builtin);
            }
        }
        let spelt = if self.sleeps_until_woken(name, arguments) { "block" } else { &name.text };
        let builtin = Builtin::named(spelt, arguments.len())
            .or_else(|| self.library_named(&name.text, arguments.len()).map(Builtin::Library))
            .filter(|_| !self.is_marked(&name.text));
        match (self.declared(&name.text), builtin) {
            (Some(Entity::Routine(routine)), _) => Callee::Routine(*routine),
            (Some(Entity::Processes(..) | Entity::ProcessType(..)), _)
            | (Some(Entity::Broken(_)), Some(Builtin::Library(_))) => Callee::Data,
            (Some(_), Some(builtin)) if !arguments.is_empty() => Callee::Builtin(builtin),
            (Some(_), _) => Callee::Data,
            (None, Some(builtin)) => Callee::Builtin(builtin),
            (None, None) => Callee::Activity,
        }
    }

    /// False where the steps belong to something inside: a called routine's statements, or a blocking operation.
    pub(super) fn takes_own_step(&self, expression: &Expr) -> bool {
        if let ExprKind::Member(owner, name, _) = &expression.kind {
            match self.member(owner, name) {
                Member::Routine | Member::Entry(_) | Member::InstanceEntry => return false,
                Member::Operation(builtin) => return builtin.takes_own_step(),
                Member::Data => {}
            }
        }
        let inner = expression.as_call().is_some_and(|(name, arguments)| match self.callee(name, arguments) {
            Callee::Routine(routine) => !self.program.routines[routine as usize].modifiers.atomic,
            Callee::Builtin(builtin) => !builtin.takes_own_step(),
            _ => false,
        });
        let names_result = |part: &&Expr| match &expression.kind {
            ExprKind::Assign { target, .. } => std::ptr::eq(*part, &**target) && matches!(part.kind, ExprKind::Name(_)),
            _ => false,
        };
        !inner
            && expression
                .children()
                .into_iter()
                .filter(|part| !names_result(part))
                .all(|part| self.takes_own_step(part))
    }

    /// Emits a call, and returns the type of the value that it leaves, if any.
    pub(super) fn call(&mut self, name: &Name, arguments: &[Expr], span: Span) -> Compiled<Option<Type>> {
        match self.callee(name, arguments) {
            Callee::Routine(routine) => self.call_routine(routine, arguments, span),
            Callee::Builtin(builtin) => self.builtin(builtin, name, arguments, span),
            Callee::Activity => self.activity_call(name, arguments, span).map(|()| None),
            Callee::Data => {
                // A bare name that several monitors share, or that one keeps to itself, is at fault here.
                self.resolve(name).map_err(|mut error| {
                    if self
                        .program
                        .routines
                        .iter()
                        .any(|routine| routine.monitor.is_some() && self.program.same_name(&routine.name, &name.text))
                    {
                        error.span = name.span;
                    }
                    error
                })?;
                error(name.span, format!("`{}` is not a routine, so it cannot be called", name.text))
            }
        }
    }

    /// A call into a monitor from outside it holds the monitor's lock.
    pub(super) fn call_routine(&mut self, routine: u32, arguments: &[Expr], span: Span) -> Compiled<Option<Type>> {
        let callee = &self.program.routines[routine as usize];
        if callee.modifiers.interrupt {
            self.check_startable(routine, span)?;
        }
        let entered = callee.monitor.filter(|monitor| Some(*monitor) != self.monitors.current);
        let (guarded, resource) = (callee.modifiers.guarded, self.is_resource(entered));
        if guarded && self.is_resource(self.monitors.current) {
            return hinted(span, "a guarded procedure cannot be called from inside a resource", "use `requeue`");
        }
        self.flow(Source::Call(routine), self.here.statement);
        self.arguments(routine, arguments, span, self.here.routine)?;
        self.effects().calls.insert(routine as usize);
        match entered.map(|monitor| Op::Push(self.monitor_lock(monitor))) {
            Some(lock) if resource => {
                self.emit_all(&[lock, Op::Acquire, Op::Call(routine)], span);
                if !guarded {
                    self.leave_resource(entered, span);
                }
            }
            Some(lock) => self.emit_all(&[lock, Op::Acquire, Op::Call(routine), lock, Op::Release], span),
            None => self.emit_all(&[Op::Call(routine)], span),
        }
        Ok(self.program.routines[routine as usize].result.clone())
    }

    pub(super) fn call_for_value(&mut self, name: &Name, arguments: &[Expr], span: Span) -> Compiled<Type> {
        if matches!(self.callee(name, arguments), Callee::Activity) {
            self.refuse_misspelt_builtin(name, arguments)?;
            let message = format!("`{}` is not defined, and the run depends on its result", name.text);
            return hinted(name.span, message, "define it, or use `random(2)` for a result that may be either");
        }
        match self.call(name, arguments, span)? {
            Some(ty) => Ok(ty),
            None => error(span, format!("`{}` gives no value", name.text)),
        }
    }

    /// The right side of an assignment may be an activity, as in `item = produce()`.
    pub(super) fn value_or_activity(&mut self, value: &Expr, target: Root) -> Compiled<Type> {
        match &value.kind {
            ExprKind::Call(name, arguments) if matches!(self.callee(name, arguments), Callee::Activity) => {
                self.activity_call(name, arguments, value.span)?;
                self.record_undefined_result(target.into());
                self.note(
                    value.span,
                    format!("`{}` is not defined, so it is read as an activity that gives 0", name.text),
                );
                self.emit(Op::Push(0), value.span);
                Ok(Type::Integer)
            }
            _ => self.value(value),
        }
    }

    /// Pushes the arguments. Whatever is passed by reference counts among the effects of the routine `user`.
    pub(super) fn arguments(&mut self, routine: u32, arguments: &[Expr], span: Span, user: u32) -> Compiled<()> {
        let callee = &self.program.routines[routine as usize];
        if arguments.len() != callee.parameters {
            return Err(wrong_count(&callee.name, callee.parameters, arguments.len(), span));
        }
        for (index, argument) in arguments.iter().enumerate() {
            let parameter = &self.program.routines[routine as usize].locals[index];
            let ty = parameter.ty.clone();
            if parameter.by_reference {
                self.reference_argument(argument, &ty, user)?;
                continue;
            }
            self.record_copy(routine, index, argument);
            if ty.is_array() {
                let array = self.place(argument)?;
                check_match(&ty, &array.ty, argument.span)?;
                self.for_each_cell(array, |compiler, cell, _| compiler.load(cell).map(drop))?;
            } else if let Some((given, _)) = self.type_of_place(argument).as_ref().and_then(Type::operations) {
                let name = &self.program.routines[routine as usize].name;
                let hint = format!("this calls your own `{name}`, which hides any built-in of that name");
                return hinted(argument.span, format!("`{name}` takes {} here, not {given}", ty.describe()), hint);
            } else {
                self.value_for(argument, &ty)?;
            }
        }
        Ok(())
    }

    fn reference_argument(&mut self, argument: &Expr, expected: &Type, user: u32) -> Compiled<()> {
        if let (Type::Text(_), Some(number)) = (expected, self.literal_text(argument)) {
            // A string is passed by reference, so a literal needs a cell.
            let index = self.add_shared(format!("string@{number}"), expected.clone(), argument.span)?;
            let cell = self.program.variables[index].base;
            (self.program.initial_cells[cell as usize], self.program.variables[index].hidden) = (number, true);
            self.program.routines[user as usize].effects.writes.insert(index);
            self.emit(Op::Push(cell as i32), argument.span);
            return Ok(());
        }
        let mut place = self.place(argument)?;
        if !place.ty.is_array() || matches!(argument.kind, ExprKind::Unary(Unary::AddressOf, _)) {
            self.check_writable(&place)?;
        }
        check_match(expected, &place.ty, argument.span)?;
        self.push_address(&mut place);
        self.note_read(place.root);
        self.note_write(place.root);
        if let Root::Shared(index) = place.root {
            let effects = &mut self.program.routines[user as usize].effects;
            effects.writes.insert(index);
            effects.signals.insert(index);
            self.activities.given_a_value.insert(index);
        }
        Ok(())
    }
}

pub(super) fn wrong_count(name: &str, wanted: usize, given: usize, span: Span) -> Box<interleave_syntax::Diagnostic> {
    let plural = if wanted == 1 { "" } else { "s" };
    let message = format!("`{name}` takes {wanted} argument{plural}, but this gives {given}");
    Box::new(interleave_syntax::Diagnostic::error(span, message))
}

fn check_match(expected: &Type, given: &Type, span: Span) -> Compiled<()> {
    let semaphores = |ty: &Type| ty.is_semaphore() && !ty.is_array();
    let mailboxes = expected.post().is_some() && expected.fields() == given.fields();
    let open = matches!((expected, given), (Type::Array { length: 0, element, .. }, Type::Array { element: given, .. }) if element == given);
    let integers = expected.is_integer() && given.is_integer();
    if expected == given || open || integers || mailboxes || (semaphores(expected) && semaphores(given)) {
        return Ok(());
    }
    let (expected, given) = (expected.describe(), given.describe());
    let other = if expected == given { " of another type" } else { "" };
    error(span, format!("the parameter is {expected}, but this is {given}{other}"))
}
