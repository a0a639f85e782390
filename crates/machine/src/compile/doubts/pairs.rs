//! Two undefined calls on one thing, as in `claim_printer(); … relinquish_printer();`, look like a lock where nothing
//! else keeps others out.

use std::collections::HashMap;

use super::undefined::Call;
use super::vocabulary::{Words, gives_back, takes};
use crate::compile::Compiler;
use crate::program::{Context, Op};

/// Only so many calls are paired, since each pair costs a look at its routine.
const MAX_CALLS: usize = 200;

impl Compiler<'_> {
    /// The doubt about the first of each pair, by its place in the code.
    pub(super) fn doubted_pairs(&self, calls: &[Call]) -> HashMap<u32, String> {
        let things = calls.iter().take(MAX_CALLS).filter_map(|call| Some(((call.routine, self.thing_of(call)?), call)));
        let things: Vec<_> = things.collect();
        let last: HashMap<_, _> = things.iter().map(|(thing, call)| (thing, *call)).collect();
        let pairs = things.iter().map(|(thing, first)| (*first, last[thing]));
        pairs
            .filter(|(first, second)| self.are_halves(first, second) && !self.is_guarded(first.routine))
            .map(|(first, second)| (first.pc, format!("with `{}` it seems meant to keep others out", second.name.text)))
            .collect()
    }

    /// What the call's name, or else its argument, says that it acts on, unless that is only data.
    fn thing_of(&self, call: &Call) -> Option<String> {
        let named = Words::of(&call.name.text).thing();
        let thing = named.or_else(|| call.first_argument.map(|span| self.text(span)))?;
        (!Words::of(&thing).names_data()).then_some(thing)
    }

    fn are_halves(&self, first: &Call, second: &Call) -> bool {
        let (taking, giving) = (&first.name.text, &second.name.text);
        if taking == giving {
            return false;
        }
        let words = Words::of(taking);
        let encloses_a_store = self.facts.addresses.range(first.pc..second.pc).any(|(_, it)| self.is_contested(*it))
            && self.program.code[first.pc as usize..second.pc as usize].iter().any(|it| it.op == Op::Store);
        let shares_nothing = self.program.variables.iter().all(|it| it.read_only);
        let by_verbs = gives_back(giving) && (words.holds() || (takes(taking) && (shares_nothing || encloses_a_store)));
        by_verbs || (encloses_a_store && words.thing().is_some() && !words.only_reads())
    }

    /// More than one process uses the shared variable.
    fn is_contested(&self, variable: usize) -> bool {
        let users = self.doubts.starts.iter().filter(|start| {
            let effects = &self.program.routines[start.routine as usize].effects;
            effects.reads.contains(variable) || effects.writes.contains(variable)
        });
        users.map(|start| 1 + usize::from(start.repeats)).sum::<usize>() > 1
    }

    /// The routine synchronises, or a caller may have done so for it.
    fn is_guarded(&self, routine: u32) -> bool {
        let (program, routine) = (&self.program, routine as usize);
        let reached = program.reachable([routine]);
        let mut code =
            reached.iter().flat_map(|it| program.routines[it].code.clone()).map(|pc| program.code[pc as usize]);
        code.any(|it| it.op.synchronises() || it.context.has(Context::WAITING | Context::ATOMIC))
            || (!self.facts.started.contains(routine) && program.uses(Op::synchronises))
    }
}
