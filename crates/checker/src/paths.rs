//! Paths through the graph, and the schedules that they stand for.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use interleave_machine::Machine;
use interleave_machine::run::Schedule;
use interleave_machine::step::Move;
use rustc_hash::FxHashMap;

use crate::graph::{CUT, Edge, Graph, Id};

/// A run from the beginning, one move at a time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    pub choices: Vec<i32>,
    pub moves: Vec<Move>,
}

impl Trace {
    pub fn schedule(&self) -> Schedule {
        Schedule::of_moves(self.choices.clone(), self.moves.iter().cloned())
    }

    pub fn text(&self, machine: &Machine) -> String {
        self.schedule().text(machine)
    }
}

pub(crate) fn text_of_moves(machine: &Machine, moves: Vec<Move>) -> String {
    Trace { choices: Vec::new(), moves }.text(machine)
}

impl Graph {
    pub fn moves_along(&self, path: &[Edge]) -> Vec<Move> {
        path.iter().flat_map(|edge| self.label(*edge).moves.iter().cloned()).collect()
    }

    /// A shortest run to the state, and then along `onward`.
    pub fn trace(&self, mut state: Id, onward: &[Edge]) -> Trace {
        let mut path = Vec::new();
        while state as usize >= self.starts.len() {
            let parent = self.parents[state as usize];
            path.extend(self.edges(parent).iter().find(|edge| edge.target == state));
            state = parent;
        }
        path.reverse();
        path.extend(onward);
        let start = &self.starts[state as usize];
        Trace { choices: start.choices.clone(), moves: [start.moves.clone(), self.moves_along(&path)].concat() }
    }

    /// A shortest path that may `follow` each of its edges, and whose last edge is `wanted`. Both are given the edge's source.
    pub fn path(
        &self,
        from: Id,
        follow: impl Fn(Id, Edge) -> bool,
        wanted: impl Fn(Id, Edge) -> bool,
    ) -> Option<Vec<Edge>> {
        let mut reached: FxHashMap<Id, (Id, Edge)> = FxHashMap::default();
        let mut pending = VecDeque::from([from]);
        while let Some(mut state) = pending.pop_front() {
            for edge in self.edges(state).iter().filter(move |edge| edge.target != CUT).copied() {
                if !follow(state, edge) {
                    continue;
                }
                if wanted(state, edge) {
                    let mut path = vec![edge];
                    while state != from {
                        path.push(reached[&state].1);
                        state = reached[&state].0;
                    }
                    path.reverse();
                    return Some(path);
                }
                if let (true, Entry::Vacant(entry)) =
                    (edge.target < CUT && edge.target != from, reached.entry(edge.target))
                {
                    entry.insert((state, edge));
                    pending.push_back(edge.target);
                }
            }
        }
        None
    }
}

/// Where a path that starts at `from` ends.
pub(crate) fn end_of(from: Id, path: &[Edge]) -> Id {
    path.last().map_or(from, |edge| edge.target)
}
