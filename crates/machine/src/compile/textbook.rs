//! Listings that would compile to something other than what the book means.

use interleave_syntax::tree::{self, Expr, ExprKind, Name, Statement, StatementKind};
use interleave_syntax::{Diagnostic, Fix, Span, Style};

use super::activities::SECTION_NAMES;
use super::builtins::Builtin;
use super::names::{Entity, one_edit_apart, plain};
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Context, Op, Role, Set, Type};

/// An undefined name that starts with one of these stands for a protocol, which an activity would leave out.
const PROTOCOLS: &str = "enterregion leaveregion exitregion entercs exitcs leavecs entrysection exitsection entrycode \
    exitcode entryprotocol exitprotocol preprotocol postprotocol takefork putfork getfork takechopstick putchopstick \
    getchopstick startread endread startwrite endwrite testset waituntil";
/// So does one that holds any of these.
const TELLING_PARTS: &str = "critical mutex mutualexclusion semaphore unlock spinlock acquirelock releaselock \
    interrupts pthread atomic";
const TELLING_NAMES: &str = "pickup putdown await notify barrier cli sti";

impl Compiler<'_> {
    pub(super) fn refuse_undefined_protocol(&self, name: &Name) -> Compiled<()> {
        let written = plain(&name.text);
        let synchronises = PROTOCOLS.split(' ').any(|start| written.starts_with(start))
            || TELLING_PARTS.split(' ').any(|part| written.contains(part))
            || TELLING_NAMES.split(' ').any(|whole| written == whole)
            || name.text.split('_').any(|word| word.eq_ignore_ascii_case("lock"));
        // A slip in a section's name is told later, with its fix.
        let is_slip = || SECTION_NAMES.iter().any(|section| one_edit_apart(&plain(section), &written));
        if !synchronises || is_slip() || self.role(&name.text) != Role::Work {
            return Ok(());
        }
        let message = format!("`{}` is not defined, and its name suggests that it synchronises", name.text);
        hinted(name.span, message, "define it, with an empty body if it does nothing, or write its steps here")
    }

    /// Beside `wakeup`, a `sleep()` with no time is the other half of the pair.
    pub(super) fn sleeps_until_woken(&self, name: &Name, arguments: &[Expr]) -> bool {
        arguments.is_empty() && self.calls.contains("wakeup") && plain(&name.text) == "sleep"
    }

    /// Books print an atomic instruction as an ordinary routine, and say in the text that it is atomic.
    pub(super) fn check_own_primitives(&mut self, routines: &[(u32, &tree::Routine)]) {
        let has_section = self.program.activities.iter().any(|activity| activity.role == Role::Critical);
        for (index, written) in routines {
            let (routine, name) = (&self.program.routines[*index as usize], &written.name);
            let alias = if plain(&name.text) == "testset" { "TS" } else { &name.text };
            let Some(builtin) = Builtin::named(alias, 1) else { continue };
            let code = &self.program.code[routine.code.start as usize..routine.code.end as usize];
            let delegates = code.iter().any(|instruction| {
                use Op::{Acquire, Call, CompareAndSwap, FetchAndAdd, Mask, Swap, TestAndSet, Wait};
                instruction.context.has(Context::ATOMIC)
                    || matches!(
                        instruction.op,
                        Call(_) | Wait | Acquire | Mask(_) | TestAndSet | Swap | CompareAndSwap | FetchAndAdd
                    )
            });
            let by_reference = written.parameters.iter().any(|parameter| parameter.by_reference);
            let shares = by_reference || !routine.effects.writes.is_empty();
            let hardware = matches!(builtin, Builtin::TestAndSet | Builtin::CompareAndSwap | Builtin::FetchAndAdd);
            let sets_copy =
                |_: &&tree::Parameter| hardware && !shares && code.iter().any(|it| it.op == Op::StoreLocal(0));
            let copied = written.parameters.first().filter(sets_copy);
            if delegates || !(shares || copied.is_some()) || self.facts.started.contains(*index as usize) {
                continue;
            }
            let message =
                format!("is `{}` meant to be atomic? As written, others can run between its steps", name.text);
            let start = Span { end: written.span.start, ..written.span };
            let waits = matches!(builtin, Builtin::Wait) || plain(&name.text) == "acquire";
            if let Some(tree::Parameter { name: copied, .. }) = copied {
                let message = format!(
                    "is `{}` meant to be atomic, and to change its argument? As written, it sets a copy",
                    name.text
                );
                let mark = if self.program.style == Style::C { "&" } else { "var " };
                let edits = vec![
                    (start, "atomic ".to_owned()),
                    (Span { end: copied.span.start, ..copied.span }, mark.to_owned()),
                ];
                let mut error = Diagnostic::error(name.span, message).with_hint("if not, give it another name");
                error.fix = Some(Fix { label: "Make it atomic, and pass the variable itself".to_owned(), edits });
                self.attempt::<()>(Err(Box::new(error)));
            } else if hardware || (builtin == Builtin::Swap && has_section) {
                let error = Diagnostic::error(name.span, message).with_hint("if not, give it another name");
                self.attempt::<()>(Err(Box::new(error.with_fix("Make it atomic", start, "atomic "))));
            } else if waits
                && code.iter().any(|it| matches!(it.op, Op::Again(..)))
                && routine.effects.writes.iter().count() < 2
            {
                let hint = "if so, remove it and declare a `semaphore` or a `lock`; if not, give it another name";
                self.attempt::<()>(hinted(name.span, message, hint));
            }
        }
    }

    /// Starts the processes that the `...` in `P(1), P(2), ..., P(n)` stands for. Returns whether the last is new.
    pub(super) fn spawn_elided(&mut self, branches: &[Statement], at: usize) -> Compiled<bool> {
        let span = branches[at].span;
        let numbered = |at: usize| {
            let StatementKind::Evaluate(call) = &branches.get(at)?.kind else { return None };
            let (name, [number]) = call.as_call()? else { return None };
            let Entity::Routine(routine) = self.declared(&name.text)? else { return None };
            Some((*routine, self.folded(number)?.0))
        };
        match (numbered(at.wrapping_sub(1)), numbered(at + 1)) {
            (Some((routine, from)), Some((same, to)))
                if routine == same && (0..64).contains(&to.saturating_sub(from)) =>
            {
                for number in (from..to).skip(1) {
                    self.site(span);
                    self.spawn(routine, &[Expr { kind: ExprKind::Integer(number), span }], span)?;
                }
                self.note(span, format!("read as every process from {from} to {to}"));
                Ok(from < to)
            }
            _ => hinted(span, "which processes does `...` stand for?", "list them; the limit is 64 processes"),
        }
    }

    /// The array that `a[0], a[1], ..., a[n - 1]` lists.
    pub(super) fn elided_array<'e>(&mut self, arguments: &'e [Expr]) -> Compiled<&'e [Expr]> {
        let [first, .., Expr { kind: ExprKind::Arbitrary, span }, last] = arguments else { return Ok(arguments) };
        if let (ExprKind::Index(array, from), ExprKind::Index(same, to)) = (&first.kind, &last.kind)
            && let Some(Type::Array { low, length, .. }) = self.type_of_place(array)
            && self.text(array.span) == self.text(same.span)
            && [self.constant(from)?.0, self.constant(to)?.0] == [low, low + (length as i32 - 1)]
        {
            self.note(*span, format!("read as every element of `{}`, one at a time", self.text(array.span)));
            return Ok(std::slice::from_ref(array));
        }
        error(*span, "here `...` can only stand for the elements between an array's first and its last")
    }

    /// Books often give a semaphore's first value in the text. One that is used as a lock is useless at 0.
    pub(super) fn check_closed_semaphores(&mut self) {
        let mut opened = self.activities.given_a_value.clone();
        let (mut waited, mut locks) = (Set::default(), Set::default());
        let mut routine = u32::MAX;
        for (user, variable, waits) in std::mem::take(&mut self.activities.semaphore_uses) {
            if std::mem::replace(&mut routine, user) != user {
                waited = Set::default();
            }
            if waits {
                waited.insert(variable);
            } else if waited.contains(variable) {
                locks.insert(variable);
            } else {
                opened.insert(variable);
            }
        }
        for index in locks.iter().filter(|index| !opened.contains(*index)) {
            let variable = &self.program.variables[index];
            let message = format!("`{}` is given no value, so it starts at 0 and nobody gets past it", variable.name);
            self.program.remarks.push(
                Diagnostic::warning(variable.span, message).with_hint("a semaphore that guards something starts at 1"),
            );
        }
    }
}
