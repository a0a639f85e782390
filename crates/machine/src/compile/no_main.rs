//! A listing with no main program: which routines start, and what has to be said or asked about that.

use interleave_syntax::tree::{self, ExprKind, Statement, StatementKind};
use interleave_syntax::{Diagnostic, Span, Style, is_one_of, words};

use super::Compiler;
use super::doubts::{gives_back, may_be_paired, takes};
use super::names::{Entity, plain};
use crate::program::{Op, Routine, Set};
use crate::run::list;

/// The names under which books print the two halves of a lock.
const HALVES: [(&str, &str); 9] = [
    ("acquirelock", "releaselock"),
    ("lockacquire", "lockrelease"),
    ("spinlock", "spinunlock"),
    ("lock", "unlock"),
    ("acquire", "release"),
    ("enterregion", "leaveregion"),
    ("mutexlock", "mutexunlock"),
    ("entercs", "exitcs"),
    ("entercritical", "exitcritical"),
];
/// With one of these in both names, two likely halves are no processes.
const LOCK_WORDS: &str = "cs cr crit critical section region lock unlock mutex protocol";
/// Processes of which a book means several.
const MANY: [&str; 6] = ["reader", "writer", "customer", "client", "philosopher", "worker"];

const SET_UPS: [&str; 6] = ["init", "initialize", "initialise", "initialization", "initializationcode", "setup"];

fn is_set_up(routine: &tree::Routine) -> bool {
    routine.parameters.is_empty() && SET_UPS.contains(&plain(&routine.name.text).as_str()) && !is_endless(&routine.body)
}

fn is_endless(statement: &Statement) -> bool {
    let constant = |test: &tree::Test| match &test.condition.kind {
        ExprKind::Name(name) => matches!(plain(&name.text).as_str(), "true" | "false"),
        kind => matches!(kind, ExprKind::Integer(_)),
    };
    match &statement.kind {
        StatementKind::Block(statements) => statements.iter().any(is_endless),
        StatementKind::Loop { test, .. } => test.as_ref().is_none_or(constant),
        StatementKind::Repeat { test, .. } => constant(test),
        _ => false,
    }
}

impl Compiler<'_> {
    /// The parameterless routines that nothing calls.
    pub(super) fn implied_processes(&mut self, routines: &[(u32, &tree::Routine)]) -> Vec<u32> {
        let mut called = self.facts.started.clone();
        self.program.routines.iter().for_each(|routine| called.add_all(&routine.effects.calls));
        let mut idle: Vec<_> =
            routines.iter().filter(|(index, _)| !called.contains(*index as usize)).copied().collect();
        let set_up = idle.iter().position(|(_, written)| is_set_up(written)).filter(|_| idle.len() > 1);
        let set_up = set_up.map(|at| idle.remove(at).1);
        self.check_unused_lock(&idle, set_up);
        self.check_unstarted(&idle, set_up);
        idle.retain(|(_, written)| written.parameters.is_empty());
        idle.iter().map(|(index, _)| *index).collect()
    }

    fn with_main(
        &self,
        diagnostic: Diagnostic,
        label: &str,
        routines: &str,
        set_up: Option<&tree::Routine>,
        calls: &str,
    ) -> Diagnostic {
        let first = set_up.map(|routine| format!("{}(); ", routine.name.text)).unwrap_or_default();
        let main = match self.program.style {
            Style::C => format!("\n{routines}void main() {{ {first}cobegin {{{calls} }} }}\n"),
            Style::Pascal => format!("\n{routines}begin {first}cobegin{calls} coend end.\n"),
        };
        diagnostic.with_fix(label, Span::new(self.program.source.len(), self.program.source.len()), main)
    }

    /// Nothing says how many of `philosopher(int i)` there are, or that `init` comes before the others.
    fn check_unstarted(&mut self, idle: &[(u32, &tree::Routine)], set_up: Option<&tree::Routine>) {
        let is_numbered = |(index, written): &&(u32, &tree::Routine)| {
            let effects = &self.program.routines[*index as usize].effects;
            let shares = !effects.writes.is_empty() && written.result.is_none();
            matches!(&written.parameters[..], [only] if is_endless(&written.body) || effects.critical || (shares && !only.by_reference))
        };
        let problem = match (idle.iter().find(is_numbered), set_up) {
            _ if self.errors > 0 || self.doubts.told_of_starts => return,
            (Some((index, first)), _) => {
                self.doubts.unstarted.insert(*index as usize);
                // One that ends may be spare, if others can run without it.
                let is_spare = set_up.is_none()
                    && idle.iter().any(|(_, it)| it.parameters.is_empty())
                    && !idle.iter().filter(is_numbered).any(|(_, it)| is_endless(&it.body));
                let make = if is_spare { Diagnostic::warning } else { Diagnostic::error };
                make(first.name.span, format!("nothing starts `{}`", first.name.text))
                    .with_hint("add a main program that starts each one with its argument")
            }
            (None, Some(set_up)) => Diagnostic::error(
                set_up.name.span,
                format!("is `{}` meant to run before the others?", set_up.name.text),
            )
            .with_hint("if it is a process like them, give it another name"),
            (None, None) => return,
        };
        let count = ["N", "n"].iter().find_map(|size| match self.declared(size) {
            Some(Entity::Constant(count @ 1..=64, _)) => Some(*count),
            _ => None,
        });
        let mut calls = String::new();
        for routine @ (_, written) in idle {
            if is_numbered(&routine) {
                (0..count.unwrap_or(2)).for_each(|copy| calls += &format!(" {}({copy});", written.name.text));
            } else if written.parameters.is_empty() && !written.modifiers.interrupt {
                calls += &format!(" {}();", written.name.text);
            }
        }
        let problem = self.with_main(problem, "Add a main program", "", set_up, &calls);
        if problem.is_error() {
            self.record(problem);
        } else {
            self.program.remarks.push(problem);
        }
    }

    /// Started as processes, `lock` and `unlock` would pass every check.
    fn check_unused_lock(&mut self, idle: &[(u32, &tree::Routine)], set_up: Option<&tree::Routine>) {
        let named = |wanted| idle.iter().map(|(_, written)| *written).find(|it| plain(&it.name.text) == wanted);
        let certain = HALVES.iter().find_map(|(enter, leave)| named(*enter).zip(named(*leave)));
        let Some((enter, leave)) = certain.or_else(|| self.likely_halves(idle)) else { return };
        // Beside a program of its own, they may be spare.
        if idle.iter().any(|(_, written)| is_endless(&written.body)) {
            return;
        }
        let message = format!("nothing uses `{}` and `{}`", enter.name.text, leave.name.text);
        let runs = idle.iter().any(|(_, written)| written.parameters.is_empty());
        let names_a_lock = |it: &tree::Routine| words(&it.name.text).iter().any(|word| is_one_of(word, LOCK_WORDS));
        let is_only_a_lock = idle.len() == 2 && names_a_lock(enter) && names_a_lock(leave);
        let make = if certain.is_some() || is_only_a_lock || !runs { Diagnostic::error } else { Diagnostic::warning };
        let mut error = make(enter.name.span, message)
            .with_hint("add processes that call them before and after a critical section");
        let call = |routine: &tree::Routine| match &routine.parameters[..] {
            [] => Some(format!("{}();", routine.name.text)),
            [number] if !number.by_reference => Some(format!("{}(i);", routine.name.text)),
            _ => None,
        };
        // Any other routine would be left out.
        if let (Some(enter), Some(leave), 2) = (call(enter), call(leave), idle.len()) {
            let round = [&enter, "critical_section();", &leave, "remainder_section();"]
                .map(|line| format!("        {line}\n"))
                .concat();
            let user = match self.program.style {
                Style::C => format!("void user(int i) {{\n    while (true) {{\n{round}    }}\n}}\n"),
                Style::Pascal => format!("procedure user(i: integer);\nbegin\n    repeat\n{round}    forever\nend;\n"),
            };
            error = self.with_main(error, "Add two processes that use them", &user, set_up, " user(0); user(1);");
        }
        self.doubts.told_of_starts = true;
        if error.is_error() { self.record(error) } else { self.remark(error) }
    }

    /// One routine waits and then holds something, and another, which never waits for it, only gives that back.
    fn likely_halves<'t>(&self, idle: &[(u32, &'t tree::Routine)]) -> Option<(&'t tree::Routine, &'t tree::Routine)> {
        let code = |routine| self.code_of(routine);
        let does_more = |op| matches!(op, Op::Activity(_) | Op::Print(_) | Op::Assert);
        let plain_ones =
            idle.iter().take(64).map(|(index, written)| (&self.program.routines[*index as usize], *written));
        let candidates: Vec<_> = plain_ones
            .filter(|(routine, written)| !routine.effects.critical && !is_endless(&written.body))
            .map(|(routine, written)| (routine, written, takes(&routine.name), gives_back(&routine.name)))
            .collect();
        let spins = |routine| code(routine).any(|op| matches!(op, Op::Again(..)));
        let waits = |routine| spins(routine) || code(routine).any(|op| op.blocks() || matches!(op, Op::Mask(true)));
        candidates.iter().filter(|(routine, ..)| waits(routine)).find_map(|(first, enter, is_taking, _)| {
            let (_, leave, ..) = candidates.iter().find(|(second, _, _, is_giving)| {
                // `put` and `get` of a buffer both wait, and so do they both give.
                let is_buffer = words(&second.name).iter().any(|word| word == "put") && waits(second);
                let by_name = *is_taking && *is_giving && !is_buffer && may_be_paired(&first.name, &second.name);
                let by_shape = spins(first)
                    && !waits(second)
                    && idle.len() == 2
                    && first.effects.writes.meets(&first.effects.reads)
                    && second.effects.writes.iter().all(|it| first.effects.writes.contains(it))
                    && second.effects.writes.meets(&first.effects.reads)
                    && second.effects.reads.is_empty()
                    && self.restores_a_first_value(second)
                    && !code(first).chain(code(second)).any(does_more);
                !std::ptr::eq(*first, *second) && (by_name || by_shape)
            })?;
            Some((*enter, *leave))
        })
    }

    /// An unlock puts back what was there at the start. A process that raises a flag for another does not.
    fn restores_a_first_value(&self, routine: &Routine) -> bool {
        let before_store = self.code_of(routine).take_while(|op| *op != Op::Store);
        let stored = before_store.filter_map(|op| if let Op::Push(value) = op { Some(value) } else { None }).last();
        let first_value = |index: usize| self.program.initial_cells[self.program.variables[index].base as usize];
        routine.effects.writes.iter().any(|index| Some(first_value(index)) == stored)
    }

    /// The routine synchronises, or reads and changes one shared variable. Neither is worth checking alone.
    fn expects_a_rival(&self, routine: u32) -> bool {
        let (mut reads, mut writes) = (Set::default(), Set::default());
        let reached = self.program.reachable([routine as usize]);
        reached.iter().map(|index| &self.program.routines[index]).any(|it| {
            reads.add_all(&it.effects.reads);
            writes.add_all(&it.effects.writes);
            it.effects.critical || reads.meets(&writes) || self.code_of(it).any(Op::synchronises)
        })
    }

    /// Books leave it to the text to say that there are many readers.
    pub(super) fn tell_of_starts(&mut self, started: &[(u32, &tree::Routine)]) {
        let processes: Vec<_> = started.iter().filter(|(_, written)| !written.modifiers.interrupt).collect();
        let Some((index, first)) = processes.first().filter(|_| self.errors == 0) else { return };
        let name = &first.name.text;
        if started.len() == 1
            && self.expects_a_rival(*index)
            && self.program.extras.is_empty()
            && !self.doubts.told_of_starts
        {
            self.doubts.told_of_starts = true;
            let warning =
                Diagnostic::warning(first.name.span, format!("only one `{name}` is started, so it has no rival"));
            let warning = self.with_main(warning, "Start two", "", None, &format!(" {name}();").repeat(2));
            self.program.remarks.push(warning);
        } else if processes.iter().any(|(_, written)| MANY.contains(&plain(&written.name.text).as_str())) {
            let names = list(processes.iter().map(|(_, written)| format!("`{}`", written.name.text)));
            self.note(first.name.span, format!("there is no main program, so just one each of {names} is started"));
        }
    }
}
