//! Pascal-FC's resources. One is a monitor with a condition for each guarded procedure. Whoever leaves it, or waits at
//! a guard, first looks for a waiter whose guard is now open.

use interleave_syntax::Span;
use interleave_syntax::tree::{self, Binary, Declaration, Expr, ExprKind, Name, Test};

use super::names::Entity;
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Context, Op, Type};

pub(super) struct Resource<'a> {
    monitor: usize,
    /// Each guarded procedure, with the variable that is its queue.
    guards: Vec<(&'a tree::Routine, &'a Test, usize)>,
    /// The routine that admits a waiter.
    admitter: u32,
}

fn mentions<'e>(expression: &'e Expr, wanted: &dyn Fn(&Name) -> bool) -> Option<&'e Name> {
    match &expression.kind {
        ExprKind::Name(name) if wanted(name) => Some(name),
        _ => expression.children().into_iter().find_map(|part| mentions(part, wanted)),
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn declare_resource(&mut self, monitor: usize, written: &'a tree::Monitor) -> Compiled<()> {
        let mut guards = Vec::new();
        for declaration in &written.declarations {
            let Declaration::Routine(routine) = declaration else { continue };
            let Some(guard) = &routine.guard else { continue };
            let is_parameter =
                |name: &Name| routine.parameters.iter().any(|it| self.program.same_name(&it.name.text, &name.text));
            if let Some(name) = mentions(&guard.condition, &is_parameter) {
                let message = format!("a guard cannot use the parameter `{}`: other processes test it too", name.text);
                return hinted(name.span, message, "test the parameter in the body, and `requeue`");
            }
            let name = format!("{}.{}", written.name.text, routine.name.text);
            guards.push((&**routine, guard, self.add_shared(name, Type::Condition, routine.name.span)?));
        }
        if !guards.is_empty() {
            let admitter = self.new_routine("", written.name.span);
            self.program.routines[admitter as usize].monitor = Some(monitor);
            self.resources.push(Resource { monitor, guards, admitter });
        }
        Ok(())
    }

    fn resource(&self, monitor: Option<usize>) -> Option<&Resource<'a>> {
        self.resources.iter().find(|resource| Some(resource.monitor) == monitor)
    }

    pub(super) fn is_resource(&self, monitor: Option<usize>) -> bool {
        self.resource(monitor).is_some()
    }

    /// The current monitor's routine that admits a waiter.
    pub(super) fn admitter(&mut self) {
        let Some(resource) = self.resource(self.monitors.current) else { return };
        let (guards, admitter) = (resource.guards.clone(), resource.admitter);
        self.routine_code(admitter, |compiler| {
            for (_, guard, queue) in &guards {
                let (span, cell) = (guard.heading, compiler.work_on(*queue));
                compiler.site(span);
                compiler.effects().signals.insert(*queue);
                compiler.emit_all(
                    &[Op::Push(-1), Op::Push(cell), Op::Load, Op::Push(0), Op::Binary(Binary::Greater)],
                    span,
                );
                let nobody = compiler.emit(Op::JumpIf(false, 0), span);
                let result = compiler.value(&guard.condition);
                compiler.attempt(result);
                let closed = compiler.emit(Op::JumpIf(false, 0), span);
                compiler.emit_all(&[Op::Pop, Op::Push(cell)], span);
                compiler.land(nobody);
                compiler.land(closed);
            }
            compiler.emit(Op::Admit(guards.len() as u32), compiler.program.routines[admitter as usize].span);
        });
    }

    /// Admits a waiter, and pushes the lock.
    fn prepare_to_leave(&mut self, monitor: Option<usize>, span: Span) {
        let Some(&Resource { monitor, admitter, .. }) = self.resource(monitor) else { return };
        self.effects().calls.insert(admitter as usize);
        let lock = self.monitor_lock(monitor);
        self.emit_all(&[Op::Call(admitter), Op::Push(lock)], span);
    }

    /// One step.
    pub(super) fn leave_resource(&mut self, monitor: Option<usize>, span: Span) {
        self.emit(Op::Begin, span);
        self.within(Context::ATOMIC, |compiler| {
            compiler.prepare_to_leave(monitor, span);
            compiler.emit(Op::Release, span);
        });
    }

    /// One step, which tests the guard and waits if it is closed. It comes before any local can hide a name.
    pub(super) fn pass_guard(&mut self, written: &tree::Routine) -> Compiled<()> {
        if written.guard.is_none() {
            return Ok(());
        }
        let mut guards = self.resource(self.monitors.current).into_iter().flat_map(|resource| &resource.guards);
        let Some(&(_, guard, queue)) = guards.find(|(routine, ..)| std::ptr::eq(*routine, written)) else {
            let misplaced = error(written.name.span, "a guarded procedure belongs directly inside a `resource`");
            return if self.errors > 0 { Ok(()) } else { misplaced };
        };
        let span = guard.heading;
        self.begin(span);
        self.within(Context::ATOMIC, |compiler| {
            compiler.value(&guard.condition)?;
            compiler.emit(Op::Tested, guard.condition.span);
            let open = compiler.emit(Op::JumpIf(true, 0), span);
            compiler.prepare_to_leave(compiler.monitors.current, span);
            let cell = compiler.work_on(queue);
            compiler.emit_all(&[Op::Push(cell), Op::Await, Op::Acquire], span);
            compiler.land(open);
            Ok(())
        })
    }

    /// A guarded procedure leaves the resource itself, because after a `requeue` its caller cannot tell which that is.
    pub(super) fn end_guarded(&mut self, written: &tree::Routine) {
        if written.guard.is_some() {
            std::mem::take(&mut self.here.returns).into_iter().for_each(|jump| self.land(jump));
            let end = Span { start: written.body.span.end.saturating_sub(3), end: written.body.span.end };
            self.site(end);
            self.leave_resource(self.monitors.current, end);
        }
    }

    pub(super) fn requeue(&mut self, call: &Expr, span: Span) -> Compiled<()> {
        let (target, arguments) = match &call.kind {
            ExprKind::Member(owner, name, arguments) => (self.monitor_member(owner, name), arguments.as_slice()),
            _ => call.as_call().map_or((None, &[][..]), |(name, arguments)| (self.declared(&name.text), arguments)),
        };
        let guarded = |routine: u32| self.program.routines[routine as usize].modifiers.guarded;
        let routine = match target {
            Some(Entity::Broken(error)) => return Err(error.clone()),
            Some(&Entity::Routine(routine)) if guarded(routine) && guarded(self.here.routine) => routine,
            _ => return error(span, "`requeue` goes from the body of one guarded procedure to another"),
        };
        self.site(span);
        let callee = &self.program.routines[routine as usize];
        let (monitor, parameters) = (callee.monitor, &callee.locals[..callee.parameters]);
        if let Some((_, local)) =
            parameters.iter().zip(arguments).find(|(it, given)| it.by_reference && self.is_own(given))
        {
            return error(local.span, "this variable ends with the `requeue`, so it cannot be passed by reference");
        }
        self.arguments(routine, arguments, span, self.here.routine)?;
        self.effects().calls.insert(routine as usize);
        self.clean_up(0);
        if let Some(other) = monitor.filter(|_| monitor != self.monitors.current) {
            self.leave_resource(self.monitors.current, span);
            let lock = self.monitor_lock(other);
            self.emit_all(&[Op::Push(lock), Op::Acquire], span);
        }
        self.emit(Op::Requeue(routine), span);
        Ok(())
    }

    /// Whether the place lies in the current call's own frame.
    fn is_own(&self, place: &Expr) -> bool {
        match &place.kind {
            ExprKind::Name(name) => matches!(self.declared(&name.text), Some(&Entity::Local { routine, index, .. })
                if !self.program.routines[routine as usize].locals[index].by_reference),
            _ => place.children().first().is_some_and(|inner| self.is_own(inner)),
        }
    }
}
