//! Fewer processes run than the text seems to mean, so that every check would pass for want of a rival.

use interleave_syntax::tree::{self, Statement, StatementKind};
use interleave_syntax::{Span, is_one_of, plain, words};

use super::vocabulary::Words;
use crate::compile::Compiler;
use crate::compile::calls::Callee;
use crate::program::{Op, Role, Routine, Set};
use crate::run::list;

/// A place at which the main program starts a process.
pub(in crate::compile) struct Start {
    pub routine: u32,
    pub span: Span,
    /// It lies in a loop.
    pub repeats: bool,
}

const NUMBERS: [&str; 11] =
    ["two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];
const SEVERAL: [&str; 6] = ["several", "many", "multiple", "n", "m", "k"];

/// How many a word says that there are, at the least.
fn count(word: &str) -> Option<usize> {
    let spelt = NUMBERS.iter().position(|number| *number == word).map(|at| at + 2);
    spelt.or(word.parse().ok()).or(SEVERAL.contains(&word).then_some(2))
}

impl Compiler<'_> {
    pub(super) fn check_starts(&mut self, tree: &tree::Program) {
        let starts = std::mem::take(&mut self.doubts.starts);
        let is_implied = tree.main.as_ref().is_none_or(|main| !crate::compile::parent::starts_processes(&main.body));
        self.check_empty_processes(&starts);
        self.check_elided_processes(&starts);
        self.check_one_at_a_time();
        if let (Some(main), [only], true) = (&tree.main, &starts[..], is_implied && self.program.extras.is_empty())
            && self.program.routines[only.routine as usize].span == main.span
        {
            self.check_sequential(only.routine, main);
        } else if is_implied && !self.doubts.told_of_starts {
            self.check_counts_in_comments(&starts);
        }
        if !self.doubts.told_of_starts {
            self.check_lone_competitor(&starts);
        }
        self.note_unused_routines();
        if let Some(main) = &tree.main {
            self.check_code_after_start(
                main,
                is_implied && starts.iter().all(|it| self.routine_of(it).span != main.span),
            );
        }
    }

    fn routine_of(&self, start: &Start) -> &Routine {
        &self.program.routines[start.routine as usize]
    }

    pub(in crate::compile) fn code_of(&self, routine: &Routine) -> impl Iterator<Item = Op> + Clone {
        self.program.code[routine.code.start as usize..routine.code.end as usize].iter().map(|it| it.op)
    }

    /// `P2: …`, or a body that is only a comment such as "symmetric".
    fn check_empty_processes(&mut self, starts: &[Start]) {
        let mut seen = Set::default();
        let acts = |op| matches!(op, Op::Begin | Op::Call(_)) || op.blocks();
        let each = starts.iter().filter(|start| seen.insert(start.routine as usize));
        let (busy, empty): (Vec<_>, Vec<_>) = each.partition(|start| self.code_of(self.routine_of(start)).any(acts));
        for start in empty.into_iter().filter(|_| !busy.is_empty()) {
            let Routine { name, span, .. } = self.routine_of(start);
            let message = format!("the process `{name}` has no statements, so it is nobody's rival");
            self.warn(Span { end: span.start, ..*span }, message, "write its code out, or leave it out");
            self.doubts.told_of_starts = true;
        }
    }

    /// A body that shares nothing, and says in a comment that it is "the same as" another.
    fn check_elided_processes(&mut self, starts: &[Start]) {
        let shares_nothing = |it: &&Routine| it.effects.reads.is_empty() && it.effects.writes.is_empty();
        let apart: Vec<Span> =
            starts.iter().take(64).map(|it| self.routine_of(it)).filter(shares_nothing).map(|it| it.span).collect();
        if apart.is_empty() || self.doubts.told_of_starts {
            return;
        }
        let elides = |comment: &Span| {
            apart.iter().any(|body| (body.start..body.end).contains(&comment.start))
                && Words::of(comment.text(&self.program.source)).elides()
        };
        if let Some(comment) =
            interleave_syntax::comments(&self.program.source, self.program.style).into_iter().find(elides)
        {
            self.warn(comment, "this comment seems to stand for code that was left out", "write the code out");
        }
    }

    /// `for (…) cobegin { P(i); }`, or one `cobegin` for each process.
    fn check_one_at_a_time(&mut self) {
        let parallels = std::mem::take(&mut self.doubts.parallels);
        if let [(span, _, repeats), later @ ..] = &parallels[..]
            && (*repeats || !later.is_empty())
            && parallels.iter().all(|(_, is_lone, _)| *is_lone)
        {
            let message = "each `cobegin` starts one process and waits for it to end, so none has a rival";
            self.warn(*span, message, "start them all in one `cobegin`, which can hold a loop");
            self.doubts.told_of_starts = true;
        }
    }

    /// Without `cobegin`, the routines that the main program calls run one after the other.
    fn check_sequential(&mut self, index: u32, main: &tree::Routine) {
        let routine = &self.program.routines[index as usize];
        let shares = |op: &Op| matches!(op, Op::Call(callee) if !self.program.routines[*callee as usize].effects.writes.is_empty());
        let synchronises = self.program.uses(Op::synchronises) && self.code_of(routine).filter(shares).nth(1).is_some();
        let message = "the main program starts no process, so everything runs in order";
        if routine.effects.critical || synchronises {
            self.warn(main.name.span, message, "to run routines side by side, call them inside `cobegin`");
            self.doubts.told_of_starts = true;
        } else if self.code_of(routine).any(|op| shares(&op)) {
            self.note_once(main.name.span, message);
        }
    }

    /// With no main program each routine starts once, whatever a comment such as "three threads run this" says.
    fn check_counts_in_comments(&mut self, starts: &[Start]) {
        let names: Vec<String> = starts.iter().take(64).map(|start| plain(&self.routine_of(start).name)).collect();
        for comment in interleave_syntax::comments(&self.program.source, self.program.style) {
            let text = comment.text(&self.program.source).to_lowercase();
            let said: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
            let mentioned: Vec<&String> =
                names.iter().filter(|name| name.len() > 1 && said.contains(&name.as_str())).collect();
            let is_too_many = |(at, word): (usize, &&str)| {
                let Some(count) = count(word) else { return false };
                said[at + 1..].iter().take(2).filter_map(|plural| plural.strip_suffix('s')).any(|noun| {
                    let is_generic = is_one_of(noun, "thread processe task instance copie");
                    let kind = names.iter().filter(|name| words(name).first().is_some_and(|stem| stem == noun)).count();
                    let started = if is_generic { if mentioned.len() == 1 { 1 } else { names.len() } } else { kind };
                    (1..count).contains(&started)
                        && (!is_generic
                            || count > names.len()
                            || said.iter().any(|it| is_one_of(it, "run call execute")))
                })
            };
            if said.iter().enumerate().any(is_too_many) {
                let message = "this comment speaks of more processes than are started: each routine starts once";
                self.warn(comment, message, "add a main program that starts each with `cobegin`");
                self.doubts.told_of_starts = true;
                return;
            }
        }
    }

    fn check_lone_competitor(&mut self, starts: &[Start]) {
        let competes = |routine: u32| self.program.routines[routine as usize].effects.critical;
        let mut competitors = starts.iter().filter(|start| competes(start.routine));
        let (Some(only), None) = (competitors.next(), competitors.next()) else { return };
        if !only.repeats && !self.program.extras.iter().any(|it| competes(it.0)) && !self.program.has_exclusion_rule() {
            let message = format!(
                "only one process, `{}`, has a critical section, so it has no rival",
                self.routine_of(only).name
            );
            self.warn(only.span, message, "start another, or mark the other processes' critical sections");
        }
    }

    fn note_unused_routines(&mut self) {
        let mut used = self.facts.started.clone();
        self.program.routines.iter().for_each(|routine| used.add_all(&routine.effects.calls));
        used.add_all(&self.doubts.unstarted);
        used.insert(self.program.parent as usize);
        let matters = |it: &&Routine| it.modifiers.process || it.effects.critical || !it.effects.writes.is_empty();
        let routines = self.program.routines.iter().enumerate().filter(|(index, _)| !used.contains(*index));
        let unused: Vec<&Routine> = routines.map(|it| it.1).filter(matters).filter(|it| it.monitor.is_none()).collect();
        let Some(first) = unused.first().filter(|_| !self.doubts.told_of_starts) else { return };
        let more = (unused.len() > 4).then(|| format!("{} more", unused.len() - 3));
        let named = unused.iter().take(if more.is_some() { 3 } else { 4 }).map(|it| format!("`{}`", it.name));
        let message = format!("what nothing calls or starts is not checked: {}", list(named.chain(more)));
        self.note(Span { end: first.span.start, ..first.span }, message);
    }

    /// The processes only start once the main program has run to its end.
    fn check_code_after_start(&mut self, main: &tree::Routine, is_set_up: bool) {
        let StatementKind::Block(statements) = &main.body.kind else { return };
        let is_start = |it: &&Statement| matches!(it.kind, StatementKind::Initiate(_));
        let is_idle =
            |it: &&Statement| is_start(it) || matches!(it.kind, StatementKind::Empty | StatementKind::Return(_));
        let mut after = statements.iter().skip_while(|it| !is_start(it));
        let asserts =
            || self.code_of(&self.program.routines[self.program.parent as usize]).position(|op| op == Op::Assert);
        let late = after.find(|it| !is_idle(it) && !crate::compile::parent::starts_processes(it)).map(|it| it.span);
        if let Some(span) = late.or_else(|| asserts().filter(|_| is_set_up).map(|_| main.name.span)) {
            let message = "the main program runs to its end before any process starts";
            self.warn(span, message, "what follows `cobegin … coend` runs once its processes have ended");
        }
    }

    /// Each statement directly inside `cobegin` is one process, whatever the layout suggests.
    pub(in crate::compile) fn check_branches(&mut self, branches: &[Statement], span: Span) {
        let written: Vec<_> = branches.iter().filter(|it| !matches!(it.kind, StatementKind::Empty)).collect();
        let is_lone = matches!(written[..], [Statement { kind: StatementKind::Evaluate(_), .. }]);
        self.doubts.parallels.push((Span { end: span.start, ..span }, is_lone, self.is_in_loop()));
        let callee = |branch: &Statement| {
            let StatementKind::Evaluate(call) = &branch.kind else { return None };
            call.as_call().map(|(name, arguments)| (self.callee(name, arguments), self.role(&name.text)))
        };
        let starts_routine = |it: &Statement| matches!(callee(it), Some((Callee::Routine(_), _)));
        let is_undefined = |it: &&Statement| matches!(callee(it), Some((Callee::Activity, Role::Work)));
        let is_labelled = |it: &Statement| matches!(it.kind, StatementKind::Labelled(..));
        let is_loose = |it: &&Statement| {
            use StatementKind::{Block, Count, Empty, Labelled, Loop};
            !starts_routine(it)
                && !matches!(it.kind, Labelled(..) | Empty | Block(_) | Count { .. } | Loop { start: Some(_), .. })
        };
        let grouping = "to make one process of several statements, put them in a block";
        let (span, message, hint) = match branches {
            [Statement { kind: StatementKind::Block(inner), span }]
                if inner.iter().filter(|it| starts_routine(it)).count() > 1 =>
            {
                (
                    *span,
                    "this block is one process, so its calls run in order",
                    "put the calls directly inside `cobegin`",
                )
            }
            _ if let Some(loose) = branches.iter().skip_while(|it| !is_labelled(it)).find(is_loose) => {
                (loose.span, "this statement is a process of its own, apart from the label above it", grouping)
            }
            _ if let Some(undefined) =
                branches.iter().find(is_undefined).filter(|_| branches.iter().any(starts_routine)) =>
            {
                (
                    undefined.span,
                    "this process is not defined, so it does nothing",
                    "write its code out, or leave it out",
                )
            }
            _ => return,
        };
        self.warn(span, message, hint);
        self.doubts.told_of_starts = true;
    }
}
