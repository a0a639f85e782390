//! Rules out, before any search for starvation, the states in which a process is only passing through its entry code.
//!
//! Take a process that can move whenever it is in entry, and whose value only its own steps change. On a fair cycle
//! that keeps it out, it does move, so its own values go round a cycle too. It has few values, so those cycles are
//! cheap to find, and a state in which it has any other value lies on no such fair cycle.

use crate::components::Components;
use crate::graph::{Edge, Graph, all_of, standing};

/// For each state, a bit for each process that cannot be starving there.
pub(super) fn passing(graph: &Graph) -> Vec<u64> {
    // For each label, its process, and the same again if that is only passing.
    let mut bits = vec![(0, 0); graph.labels.len()];
    for process in 0..graph.processes {
        let recurring = recurring_values(graph, process);
        for (label, bits) in graph.labels.iter().zip(&mut bits).filter(|(label, _)| label.mover == process) {
            let passes = label.own_values.is_some_and(|(from, _)| !recurring[from as usize]);
            *bits = (1 << process, u64::from(passes) << process);
        }
    }
    let mut fit = all_of(graph.processes) & !graph.disturbed;
    let of_state = |state| {
        let of_edge = |edge: &Edge| bits[edge.label as usize];
        let (moving, passing) = graph.edges(state).iter().map(of_edge).fold((0, 0), |a, b| (a.0 | b.0, a.1 | b.1));
        if fit & !moving != 0 {
            fit &= moving | !graph.who(state, standing::ENTRY);
        }
        passing
    };
    let mut passing: Vec<u64> = graph.states().map(of_state).collect();
    passing.iter_mut().for_each(|mask| *mask &= fit);
    passing
}

/// For each of the process's values from which it has a step, whether it can come back to it without entering.
fn recurring_values(graph: &Graph, process: usize) -> Vec<bool> {
    let mut steps: Vec<(u32, u32, bool)> = (graph.labels.iter().filter(|label| label.mover == process))
        .filter_map(|label| label.own_values.map(|(from, to)| (from, to, label.entered >> process & 1 == 1)))
        .collect();
    steps.sort_unstable();
    let count = steps.last().map_or(0, |(from, ..)| from + 1);
    steps.retain(|(.., enters)| !enters);
    let own = Graph {
        parents: vec![0; count as usize],
        edge_ends: (0..count).map(|value| steps.partition_point(|(from, ..)| *from <= value) as u32).collect(),
        edges: steps.iter().map(|(_, to, _)| Edge { target: *to, label: 0 }).collect(),
        ..Graph::default()
    };
    let components = Components::find(&own, |_| true, |_| true, |_, _, _| {});
    let recurs = |value| own.edges(value).iter().any(|edge| components.of(edge.target) == components.of(value));
    own.states().map(recurs).collect()
}
