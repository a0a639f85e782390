//! The parent, which sets the shared variables up and starts the processes.

use std::collections::HashMap;

use interleave_syntax::Span;
use interleave_syntax::tree::{self, Expr, Statement, StatementKind};

use super::calls::Callee;
use super::loops::Exits;
use super::names::{Entity, one_edit_apart};
use super::places::Place;
use super::{Compiled, Compiler, error, hinted};
use crate::program::Op;

pub(super) struct InlineBody<'a> {
    routine: u32,
    body: &'a Statement,
    /// The parent's scopes at the place where the body stands.
    scopes: Vec<HashMap<String, Entity>>,
}

/// Whether the statement starts processes, at any depth.
pub(super) fn starts_processes(statement: &Statement) -> bool {
    match &statement.kind {
        StatementKind::Parallel(_) | StatementKind::Initiate(_) => true,
        StatementKind::Block(statements) => statements.iter().any(starts_processes),
        StatementKind::If { then, otherwise, .. } => {
            starts_processes(then) || otherwise.as_deref().is_some_and(starts_processes)
        }
        StatementKind::Switch { arms, .. } => arms.iter().flat_map(|arm| &arm.body).any(starts_processes),
        StatementKind::Loop { body, .. }
        | StatementKind::Repeat { body, .. }
        | StatementKind::Count { body, .. }
        | StatementKind::Region { body, .. }
        | StatementKind::Labelled(_, body) => starts_processes(body),
        _ => false,
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn whole_program(&mut self, tree: &'a tree::Program) {
        self.mark_activities(&tree.declarations);
        self.declare_process_types(&tree.declarations);
        self.declare_data(&tree.declarations);
        let mut routines = self.declare_routines(&tree.declarations);
        routines.extend(self.instance_headings());
        self.declare_monitor_routines();
        for (index, written) in &routines {
            let result = self.declare_entries(*index, written);
            self.attempt(result);
        }
        self.monitor_bodies();
        for (index, written) in &routines {
            // A process type is compiled once for each of its variables.
            let size = self.check_code_size(written.name.span);
            self.attempt(size).inspect(|()| self.routine(*index, written));
        }
        self.rules(&tree.declarations);

        let declared = routines.iter().filter(|(_, written)| written.modifiers.process);
        let mut implied: Vec<u32> = declared.map(|(index, _)| *index).collect();
        let mut set_up = tree.main.as_ref();
        let is_guessed = set_up.is_none() && implied.is_empty();
        match set_up {
            Some(main) if starts_processes(&main.body) => implied.clear(),
            Some(main) if implied.is_empty() => {
                // A sequential program: its main part is the only process.
                let heading = self.heading(main);
                implied.extend(self.attempt(heading).inspect(|index| self.routine(*index, main)));
                set_up = None;
            }
            None if is_guessed => implied = self.implied_processes(&routines),
            _ => {}
        }
        self.parent(set_up, &implied);
        self.compile_inline_bodies();
        self.settle_arbitrary_integers();
        self.check_activities();
        self.check_own_primitives(&routines);
        if is_guessed {
            routines.retain(|(index, _)| implied.contains(index));
            self.tell_of_starts(&routines);
        }
        self.check_closed_semaphores();
        self.check_process_names();
        if !self.program.uses(|op| matches!(op, Op::Spawn(_))) && self.errors == 0 {
            let hint = "start some with `cobegin { P(0); P(1); }` in `main`, or declare them with `process`";
            self.attempt::<()>(hinted(Span::default(), "this program has no process to run", hint));
        }
    }

    fn parent(&mut self, set_up: Option<&'a tree::Routine>, implied: &[u32]) {
        let span = set_up.map_or(Span::default(), |main| main.span);
        self.program.parent = self.new_routine("main", span);
        self.routine_code(self.program.parent, |compiler| {
            compiler.here.is_parent = true;
            for (index, initial) in std::mem::take(&mut compiler.late_initialisers) {
                compiler.site(initial.span);
                let result = compiler.initialise(&Place::shared(index, &compiler.program, initial.span), initial);
                compiler.attempt(result);
            }
            compiler.initialise_monitors();
            if let Some(main) = set_up {
                compiler.scoped(|compiler| compiler.outer_block(&main.body));
            }
            std::mem::take(&mut compiler.here.returns).into_iter().for_each(|jump| compiler.land(jump));
            for routine in implied {
                let span = compiler.program.routines[*routine as usize].span;
                compiler.site(span);
                let result = compiler.spawn(*routine, &[], span);
                compiler.attempt(result);
            }
            compiler.site(span);
            compiler.emit(Op::Join, span);
        });
    }

    fn compile_inline_bodies(&mut self) {
        for InlineBody { routine, body, scopes } in std::mem::take(&mut self.inline_bodies) {
            self.scopes.extend(scopes);
            self.scoped(|compiler| compiler.routine_code(routine, |compiler| compiler.outer_block(body)));
            self.scopes.truncate(1);
        }
    }

    fn check_in_parent(&self, span: Span) -> Compiled<()> {
        if self.here.is_parent && !self.here.exits.iter().any(|exits| exits.parallel) {
            return Ok(());
        }
        hinted(span, "only the main program can start processes", "list them all in one `cobegin` there")
    }

    pub(super) fn initiate(&mut self, calls: &[Expr], span: Span) -> Compiled<()> {
        self.check_in_parent(span)?;
        calls.iter().try_for_each(|call| self.spawn_call(call))
    }

    pub(super) fn parallel(&mut self, branches: &'a [Statement], span: Span) -> Compiled<()> {
        self.check_in_parent(span)?;
        self.check_branches(branches, span);
        self.here.exits.push(Exits::of_parallel());
        let mut is_new = true;
        for (position, branch) in branches.iter().enumerate() {
            let elides = match &branch.kind {
                StatementKind::Evaluate(dots) => matches!(dots.kind, tree::ExprKind::Arbitrary),
                kind => {
                    matches!(kind, StatementKind::Empty)
                        && branch.span.text(&self.program.source).starts_with(['.', '…'])
                }
            };
            if elides {
                let result = self.spawn_elided(branches, position);
                is_new = self.attempt(result).unwrap_or(true);
            } else if std::mem::replace(&mut is_new, true) {
                let result = self.parallel_branch(branch, position + 1);
                self.attempt(result);
            }
        }
        self.site(span);
        self.emit(Op::Join, span);
        self.doubts.follows_processes = true;
        Ok(())
    }

    fn parallel_branch(&mut self, branch: &'a Statement, position: usize) -> Compiled<()> {
        if let StatementKind::Evaluate(call) = &branch.kind
            && let Some(started) = self.start_instance(call)
        {
            return started;
        }
        let call = if let StatementKind::Evaluate(call) = &branch.kind { call.as_call() } else { None };
        let (name, body) = match (&branch.kind, call) {
            (StatementKind::Empty, _) => return Ok(()),
            (StatementKind::Count { .. } | StatementKind::Loop { start: Some(_), test: Some(_), .. }, _) => {
                return self.any_loop(branch, Self::listed);
            }
            (StatementKind::Labelled(label, body), _) => (label.text.clone(), &**body),
            (StatementKind::Evaluate(expression), Some((name, arguments))) => match self.callee(name, arguments) {
                Callee::Routine(routine) if self.program.routines[routine as usize].monitor.is_none() => {
                    return self.spawn_call(expression);
                }
                Callee::Activity if self.inline_bodies.len() < 256 && self.similar_routine(&name.text).is_some() => {
                    return self.spawn_call(expression);
                }
                _ => (name.text.clone(), branch),
            },
            _ => (format!("P{position}"), branch),
        };
        if self.inline_bodies.len() >= 256 {
            return error(branch.span, "this passes the limit of 256 process bodies written inside `cobegin`");
        }
        let routine = self.new_routine(&name, branch.span);
        self.inline_bodies.push(InlineBody { routine, body, scopes: self.scopes[1..].to_vec() });
        self.site(branch.span);
        self.spawn(routine, &[], branch.span)
    }

    /// A statement inside a loop inside `cobegin`: every call in it starts a process.
    fn listed(&mut self, statement: &'a Statement) {
        let result = match &statement.kind {
            StatementKind::Empty => Ok(()),
            StatementKind::Evaluate(call) => self.spawn_call(call),
            StatementKind::Block(statements) => return statements.iter().for_each(|statement| self.listed(statement)),
            StatementKind::If { test, then, otherwise } => {
                return self.branch(test, then, otherwise.as_deref(), Self::listed);
            }
            StatementKind::Count { .. } | StatementKind::Loop { .. } => self.any_loop(statement, Self::listed),
            _ => error(statement.span, "a loop inside `cobegin` can only list the processes to start"),
        };
        self.attempt(result);
    }

    fn similar_routine(&self, name: &str) -> Option<&str> {
        let mut names =
            self.program.routines.iter().take_while(|_| self.suggests()).map(|routine| routine.name.as_str());
        names.find(|known| known.eq_ignore_ascii_case(name) || (known.len() > 2 && one_edit_apart(known, name)))
    }

    fn spawn_call(&mut self, call: &Expr) -> Compiled<()> {
        if let Some(started) = self.start_instance(call) {
            return started;
        }
        self.site(call.span);
        let Some((name, arguments)) = call.as_call() else {
            return error(call.span, "expected the name of a process to start");
        };
        match self.find(&name.text) {
            Some(Entity::Routine(routine)) => self.spawn(routine, arguments, call.span),
            Some(Entity::Broken(error)) => Err(error),
            _ => {
                let message = format!("there is no routine `{}` to start", name.text);
                match self.similar_routine(&name.text) {
                    Some(meant) => Err(self.did_you_mean(name, message, meant)),
                    None => hinted(name.span, message, "define it above the main program"),
                }
            }
        }
    }

    pub(super) fn check_startable(&self, routine: u32, span: Span) -> Compiled<()> {
        let routine = &self.program.routines[routine as usize];
        if routine.modifiers.interrupt {
            return hinted(span, format!("only an interrupt can start `{}`", routine.name), "leave it out here");
        }
        if routine.monitor.is_some() {
            return hinted(span, format!("`{}` belongs to a monitor", routine.name), "start a process that calls it");
        }
        Ok(())
    }

    pub(super) fn spawn(&mut self, routine: u32, arguments: &[Expr], span: Span) -> Compiled<()> {
        self.check_startable(routine, span)?;
        self.facts.started.insert(routine as usize);
        self.doubts.starts.push(super::doubts::Start { routine, span, repeats: self.is_in_loop() });
        self.arbitrary
            .process_numbers
            .extend(arguments.first().and_then(|first| self.folded(first)).map(|(number, _)| number));
        self.arguments(routine, arguments, span, routine)?;
        self.emit(Op::Spawn(routine), span);
        Ok(())
    }
}
