//! A search that can only prove that nothing unsafe happens. It keeps no edges, and may leave out states.
//!
//! At the first sign of anything wrong it gives up, and the whole graph is built after all. So it never has to find a
//! counterexample, let alone a shortest one, and giving up without need costs only time.

mod clearance;
mod dive;
mod explorer;
mod growth;
mod orbits;
mod partial_order;
mod runs;
mod symmetry;
mod watch;

use clearance::Clearance;
use explorer::Explorer;
use interleave_machine::Machine;
use watch::Watch;

use crate::graph::{Id, Stop};
use crate::limits::{Cut, Cuts, Options};
use crate::report::Report;
use crate::search::BATCH;
use crate::{basis, verdicts};

/// After this many searches that ended on false assumptions, the partial order is dropped.
const MAX_WASTED_SEARCHES: usize = 8;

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
    /// Something has told twins apart.
    Asymmetry,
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
    let twins = if options.shortcuts.symmetry { machine.twins() } else { Vec::new() };
    match prove_with(twins, machine, options, cuts, carry_on) {
        Err(Setback::Asymmetry) => prove_with(Vec::new(), machine, options, cuts, carry_on).ok(),
        result => result.ok(),
    }
}

fn prove_with(
    twins: Vec<Vec<u32>>,
    machine: &Machine,
    options: &Options,
    cuts: &Cuts,
    carry_on: &mut dyn FnMut(usize) -> bool,
) -> Result<Proof, Setback> {
    let mut explorer = Explorer::new(machine, twins, options, cuts).ok_or(Setback::Final)?;
    let mut watch = Watch::new(options, carry_on);
    let mut wasted = 0;
    loop {
        match search(&mut explorer, &mut watch) {
            Err(setback @ (Setback::Final | Setback::Asymmetry)) => return Err(setback),
            Err(Setback::Misled) => {}
            _ if explorer.was_misled() => wasted += 1,
            Err(Setback::Doubt) => return Err(Setback::Doubt),
            Ok(()) => break,
        }
        explorer.start_again(wasted < MAX_WASTED_SEARCHES);
    }
    if options.max_states.is_some_and(|most| explorer.graph.len() > most) {
        return Err(Setback::Final);
    }
    let outcomes = runs::outcomes(&mut explorer);
    let mut report = verdicts::all_is_safe(machine, &explorer.graph, outcomes);
    let reductions = [
        explorer.symmetry.is_used().then_some("States that differ only by swapping identical processes count as one."),
        explorer.has_skipped.then_some("Steps that cannot affect each other were not tried in every order."),
    ];
    basis::record(&mut report, machine, &explorer.graph, cuts, &Vec::from_iter(reductions.into_iter().flatten()));
    Ok(Proof { report, cuts_met: explorer.graph.cuts })
}

/// Takes turns at finding states and at clearing them, since a dive can find more.
fn search(explorer: &mut Explorer, watch: &mut Watch) -> Result<(), Setback> {
    let (mut clearance, mut swept) = (Clearance::default(), 0);
    while (swept as usize) < explorer.graph.len() {
        let first = swept;
        swept = sweep(first, &mut clearance, explorer, watch)?;
        clearance.clear(first..swept, explorer, watch)?;
    }
    Ok(())
}

/// Goes breadth first from state `next` until no state is new, and returns how many there are.
fn sweep(mut next: Id, clearance: &mut Clearance, explorer: &mut Explorer, watch: &mut Watch) -> Result<Id, Setback> {
    let (mut edges, mut leads) = (Vec::new(), Vec::new());
    while (next as usize) < explorer.graph.len() {
        watch.keep(explorer, 0)?;
        edges.clear();
        leads.clear();
        let labels = explorer.graph.labels.len();
        for state in (next..explorer.graph.len() as Id).take(BATCH) {
            explorer.look_at(state)?;
            let (agents, start) = (explorer.choose(None), edges.len());
            let agents = explorer.without_repeats(agents);
            explorer.list_edges(agents & explorer.dependable, &mut edges);
            leads.push(start..edges.len());
            // An optional move reaches states like any other, but is no way out of a deadlock.
            explorer.list_edges(agents & !explorer.dependable, &mut edges);
            // Asking the machine can take long and fill much memory, so the limits are looked at again after it.
            if edges.len() >= BATCH || explorer.graph.labels.len() > labels {
                break;
            }
        }
        explorer.follow(&mut edges);
        for range in &leads {
            clearance.note(next, &edges[range.clone()], &explorer.graph);
            next += 1;
        }
    }
    Ok(next)
}
