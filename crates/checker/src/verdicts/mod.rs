//! From the graph to the findings: one file for each property.

mod bound;
pub(crate) mod deadlock;
mod fairness;
mod liveness;
pub(crate) mod outcomes;
mod passing;
mod safety;

use interleave_machine::Machine;

use crate::graph::{FAULT, Graph, mark};
use crate::limits::Cut;
use crate::report::{Finding, Outcome, Property, Report, Run, Verdict};
use crate::search::Space;
use deadlock::Stuck;

/// What every verdict works from.
#[derive(Clone, Copy)]
struct Judge<'a> {
    machine: &'a Machine,
    /// Some run ends in a run-time error.
    stops_short: bool,
    graph: &'a Graph,
}

/// What the verdicts found out about single states, kept for guiding a user who steps by hand.
pub(crate) struct Terrain {
    pub stuck: Stuck,
    /// States on a fair cycle in which someone stays in entry.
    pub starving: Vec<bool>,
}

/// The violations that show in a single state or step, which can be told while the search still runs.
pub(crate) fn early_violations(machine: &Machine, graph: &Graph) -> Vec<Finding> {
    let judge = Judge { machine, graph, stops_short: false };
    [judge.mutual_exclusion(), Some(judge.assertions())]
        .into_iter()
        .flatten()
        .filter(|finding| finding.verdict == Verdict::Violated)
        .collect()
}

pub(crate) fn judge(machine: &Machine, space: &Space, only_safety: bool) -> (Report, Terrain) {
    let graph = &space.graph;
    let judge =
        Judge { machine, graph, stops_short: graph.may_fault && graph.edges.iter().any(|edge| edge.target == FAULT) };
    let stuck = Stuck::find(graph);
    let mut findings: Vec<Finding> =
        judge.mutual_exclusion().into_iter().chain([judge.deadlock_freedom(&stuck)]).collect();
    let mut starving = vec![false; graph.len()];
    if machine.has_critical_section() && !only_safety {
        findings.extend(judge.progress_and_starvation(&stuck, &mut starving));
        findings.extend((!machine.program.has_exclusion_rule()).then(|| judge.bounded_waiting()));
    }
    findings.push(judge.assertions());
    let exhaustive = graph.stop.is_none() && graph.cuts.is_empty();
    let ends = graph.states().filter(|id| graph.marks[*id as usize] & mark::FINISHED != 0);
    let report = Report {
        findings,
        outcomes: outcomes::list(machine, ends.map(|id| (id, space.states.state(id))), |id| graph.trace(id, &[])),
        exhaustive,
        states: graph.len(),
        ..Report::default()
    };
    (report, Terrain { stuck, starving })
}

/// The report of a search that met nothing wrong, and left a graph with states but no edges or marks.
pub(crate) fn all_is_safe(machine: &Machine, graph: &Graph, outcomes: Vec<Outcome>) -> Report {
    let judge = Judge { machine, graph, stops_short: false };
    Report {
        findings: judge
            .mutual_exclusion()
            .into_iter()
            .chain([judge.no_deadlock(), judge.no_assertion_fails()])
            .collect(),
        outcomes,
        exhaustive: graph.cuts.is_empty(),
        states: graph.len(),
        ..Report::default()
    }
}

impl Judge<'_> {
    /// No violation was found. How much that says depends on how much of the graph is known.
    fn unbroken(self, property: Property, headline: &str, claim: &str) -> Finding {
        let (verdict, headline, mut explanation) = if matches!(self.graph.stop, Some(crate::graph::Stop::Input)) {
            let explanation = "This depends on what the program reads, and not every possible value can be tried. \
                It can be checked once all of the input is fixed.";
            (Verdict::Unknown, format!("{}: needs input", property.title()), explanation.to_owned())
        } else if self.graph.stop.is_some() {
            let explanation = "No run that breaks this was found, but the search did not finish, so there may be one.";
            (Verdict::Unknown, format!("{}: unknown", property.title()), explanation.to_owned())
        } else if self.graph.cuts.contains(&Cut::Wait)
            && !matches!(property, Property::MutualExclusion | Property::Assertions)
        {
            let explanation = "A number grows while a process waits, so the search could not follow that wait to its end. \
                Take the number out, or stop it at a small value.";
            (Verdict::Unknown, format!("{}: unknown", property.title()), explanation.to_owned())
        } else if !self.graph.cuts.is_empty() {
            let explanation =
                format!("{claim} This is proved only for runs that stay within the limits of the search.");
            (Verdict::HoldsWithinLimits, format!("{headline}, within limits"), explanation)
        } else {
            (Verdict::Holds, headline.to_owned(), claim.to_owned())
        };
        if self.stops_short && verdict != Verdict::Unknown {
            explanation +=
                " But some runs stop at a run-time error, and this says nothing of how they would have gone on.";
        }
        Finding { property, verdict, headline, explanation, bound: None, kind: None, run: None }
    }
}

fn violated(property: Property, headline: String, explanation: String, run: Run) -> Finding {
    Finding { property, verdict: Verdict::Violated, headline, explanation, bound: None, kind: None, run: Some(run) }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
