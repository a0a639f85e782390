//! A search that can only prove that nothing unsafe happens. It keeps no edges, and may leave out states.
//!
//! At the first sign of anything wrong it gives up, and the whole graph is built after all. So it never has to find a
//! counterexample, let alone a shortest one, and giving up without need costs only time.

mod dive;
mod explorer;
mod partial_order;
mod runs;
mod symmetry;

use dive::Dives;
use explorer::Explorer;
use interleave_machine::Machine;

use crate::graph::{Id, Stop};
use crate::limits::{Cut, Cuts, Options};
use crate::report::Report;
use crate::search::GROWTH_SHARE;
use crate::{basis, verdicts};

/// In states. What the partial order assumes is first reviewed here, and then at every doubling.
const FIRST_REVIEW: usize = 256;
/// After this many searches that ended on false assumptions, the partial order is dropped.
const MAX_WASTED_SEARCHES: usize = 8;
/// A state costs about this many times less here than in the graph.
const THRIFT: usize = 4;

pub(crate) struct Proof {
    pub report: Report,
    pub cuts_met: Vec<Cut>,
}

/// Why a search did not get through.
enum Setback {
    /// Something is violated, or a limit was reached.
    Final,
    /// Some process may be stuck.
    Doubt,
    /// States were left out on an assumption that has turned out false.
    Misled,
}

impl From<Stop> for Setback {
    fn from(_: Stop) -> Self {
        Self::Final
    }
}

/// `carry_on` is told the number of states now and then, and can stop the search.
pub(crate) fn prove(
    machine: &Machine,
    options: &Options,
    cuts: &Cuts,
    carry_on: &mut dyn FnMut(usize) -> bool,
) -> Option<Proof> {
    let mut explorer = Explorer::new(machine, options, cuts)?;
    let mut watch = Watch { options, carry_on, next_look: 0, next_review: FIRST_REVIEW, next_bytes: 0, variety: 0 };
    watch.next_bytes = options.max_memory / GROWTH_SHARE / THRIFT / 2;
    let mut wasted = 0;
    loop {
        match search(&mut explorer, &mut watch) {
            Err(Setback::Final) => return None,
            Err(Setback::Misled) => {}
            _ if explorer.was_misled() => wasted += 1,
            Err(Setback::Doubt) => return None,
            Ok(()) => break,
        }
        explorer.start_again(wasted < MAX_WASTED_SEARCHES);
    }
    if options.max_states.is_some_and(|most| explorer.graph.len() > most) {
        return None;
    }
    let outcomes = runs::outcomes(&mut explorer);
    let mut report = verdicts::all_is_safe(machine, &explorer.graph, outcomes);
    basis::record(&mut report, machine, &explorer.graph, cuts);
    if explorer.symmetry.is_used() {
        report.basis += " States that differ only by swapping identical processes count as one.";
    }
    if explorer.has_skipped {
        report.basis += " Steps that cannot affect each other were not tried in every order.";
    }
    Some(Proof { report, cuts_met: explorer.graph.cuts })
}

fn search(explorer: &mut Explorer, watch: &mut Watch) -> Result<(), Setback> {
    let mut dives = Dives::default();
    let mut next: Id = 0;
    while (next as usize) < explorer.graph.len() {
        dives.cover(next, explorer, &mut |explorer, bytes| watch.keep(explorer, bytes))?;
        next += 1;
    }
    Ok(())
}

/// Keeps the search within its limits.
struct Watch<'a> {
    options: &'a Options,
    carry_on: &'a mut dyn FnMut(usize) -> bool,
    /// In effort, states and bytes.
    next_look: usize,
    next_review: usize,
    next_bytes: usize,
    /// How many values the numbers that may be growing had taken at half of `next_bytes`.
    variety: usize,
}

impl Watch<'_> {
    #[inline]
    fn keep(&mut self, explorer: &mut Explorer, more_bytes: usize) -> Result<(), Setback> {
        let states = explorer.graph.len();
        if states >= self.next_review {
            self.next_review = 2 * states;
            if explorer.was_misled() {
                return Err(Setback::Misled);
            }
        }
        if explorer.effort() < self.next_look {
            return Ok(());
        }
        self.next_look = explorer.effort() + 20_000;
        let bytes = explorer.bytes() + more_bytes;
        let too_large = bytes > self.options.max_memory || self.options.max_states.is_some_and(|most| states > most);
        if too_large || self.keeps_growing(explorer, bytes) || !(self.carry_on)(states) {
            return Err(Setback::Final);
        }
        Ok(())
    }

    /// Whether a large search doubled its size, and numbers without a limit still took new values.
    fn keeps_growing(&mut self, explorer: &Explorer, bytes: usize) -> bool {
        if bytes < self.next_bytes || self.options.max_states.is_some() {
            return false;
        }
        self.next_bytes = bytes.saturating_mul(2);
        let (rules, dictionaries) = (&explorer.answers.rules, &explorer.answers.dictionaries);
        let free = rules.cuts.still_free(dictionaries.growing(&rules.machine));
        let before = std::mem::replace(&mut self.variety, dictionaries.variety(&rules.machine, &free));
        before > 0 && self.variety > before
    }
}
