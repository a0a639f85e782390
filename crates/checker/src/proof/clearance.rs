//! Rules out deadlock with only one edge kept for each state.
//!
//! Call a state *clear* if, for each process, some run from it reaches a point where that process gets something
//! done, rests, or is not alive. A waiting process only ends by getting something done, so nobody is stuck in a clear
//! state. The partial order needs the same of agents: a way to a state where each is tried. So that is asked too.
//!
//! A state that can reach a clear one is clear. Following the kept edges therefore settles nearly every state, and a
//! dive is needed only where they end or go round in a circle.

use std::ops::Range;

use super::Setback;
use super::dive::Dive;
use super::explorer::Explorer;
use super::watch::Watch;
use crate::graph::{Edge, Graph, Id};

const CLEAR: Id = Id::MAX;
const NOWHERE: Id = Id::MAX - 1;

#[derive(Default)]
pub(super) struct Clearance {
    /// For each state, one that it leads to.
    leads: Vec<Id>,
}

impl Clearance {
    /// Keeps one of the state's edges. Any would do, but one that does work is less likely to go round a waiting loop.
    #[inline]
    pub fn note(&mut self, state: Id, edges: &[Edge], graph: &Graph) {
        let rank = |edge: &Edge| u64::from(graph.label(*edge).worked == 0) << 32 | u64::from(edge.target);
        let lead = edges.iter().map(rank).min().map_or(NOWHERE, |rank| rank as Id);
        match self.leads.get_mut(state as usize) {
            None => self.leads.push(lead),
            Some(&mut CLEAR) => {}
            Some(place) => *place = lead,
        }
    }

    /// Shows that these states are clear.
    pub fn clear(&mut self, states: Range<Id>, explorer: &mut Explorer, watch: &mut Watch) -> Result<(), Setback> {
        self.leads.resize(explorer.graph.len(), NOWHERE);
        let mut passed = Vec::new();
        // Most edges lead to later states, which by then are settled.
        for mut state in states.rev() {
            while self.leads[state as usize] < NOWHERE {
                passed.push(state);
                state = std::mem::replace(&mut self.leads[state as usize], NOWHERE);
            }
            if self.leads[state as usize] == NOWHERE {
                let is_clear = |state: Id| self.leads.get(state as usize) == Some(&CLEAR);
                passed.extend(Dive::run(state, is_clear, explorer, watch)?);
                self.leads.resize(explorer.graph.len(), NOWHERE);
            }
            passed.drain(..).for_each(|state| self.leads[state as usize] = CLEAR);
        }
        Ok(())
    }
}
