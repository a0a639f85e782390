//! Rules out deadlock without keeping any edges.
//!
//! Call a state *clear* if, for each process, some run from it reaches a point where that process gets something
//! done, rests, or is not alive. A waiting process only ends by getting something done, so nobody is stuck in a clear
//! state. And a state that can reach a clear one is clear.
//!
//! From each state that is not yet known to be clear, a dive goes depth first, and merges the cycles that it closes
//! into components. Every state of the dive can reach the last component. So all of them are clear as soon as that has
//! an edge to the state of an earlier dive, or has itself seen every process get on. Most dives end at their first
//! state. If the last component runs out of edges instead, somebody may be stuck in it.
//!
//! The partial order needs the same of agents: from every state, a way to one where the agent is tried. A component
//! that runs out of edges with an agent untried therefore tries it at its first state, and the dive goes on.

use super::Setback;
use super::explorer::{Explorer, all_of};
use super::symmetry::Names;
use crate::graph::{Edge, Id};

const UNVISITED: u32 = 0;

struct Frame {
    state: Id,
    /// Where its edges start in [`Dives::edges`].
    first_edge: usize,
}

/// The masks go by the names that the processes have in the dive's first state.
struct Component {
    /// The number of its first state.
    first: u32,
    able: u64,
    tried: u64,
}

#[derive(Default)]
pub(super) struct Dives {
    /// For each state, when it was visited, counting from 1.
    numbers: Vec<u32>,
    visits: u32,
    path: Vec<Frame>,
    /// Those that the states on the path have yet to take.
    edges: Vec<Edge>,
    components: Vec<Component>,
    names: Names,
}

impl Dives {
    /// Shows that the state is clear. `watch` is called at each visit, with the bytes in use here.
    #[inline]
    pub fn cover(
        &mut self,
        mut state: Id,
        explorer: &mut Explorer,
        watch: &mut impl FnMut(&mut Explorer, usize) -> Result<(), Setback>,
    ) -> Result<(), Setback> {
        if self.number(state) != UNVISITED {
            return Ok(());
        }
        let earlier = self.visits;
        self.path.clear();
        self.edges.clear();
        self.components.clear();
        self.names.begin();
        loop {
            watch(explorer, self.numbers.len() * 4 + self.path.len() * 128 + self.edges.len() * 16)?;
            self.visit(state, explorer)?;
            let mut owed = None;
            state = loop {
                if self.expand(explorer, owed, earlier) {
                    return Ok(());
                }
                if let Some(next) = self.advance(explorer) {
                    break next;
                }
                let untried = explorer.agents & !self.components.last().expect("a dive has a component").tried;
                if untried == 0 {
                    return Err(Setback::Doubt);
                }
                explorer.look_at(self.path.last().expect("a component has a first state").state)?;
                owed = Some(self.names.here(untried));
            };
        }
    }

    fn number(&self, state: Id) -> u32 {
        self.numbers.get(state as usize).copied().unwrap_or(UNVISITED)
    }

    #[inline]
    fn visit(&mut self, state: Id, explorer: &mut Explorer) -> Result<(), Setback> {
        if state as usize >= self.numbers.len() {
            self.numbers.resize(explorer.graph.len(), UNVISITED);
        }
        self.visits += 1;
        self.numbers[state as usize] = self.visits;
        let able = self.names.in_dive(explorer.look_at(state)?);
        self.path.push(Frame { state, first_edge: self.edges.len() });
        self.components.push(Component { first: self.visits, able, tried: 0 });
        Ok(())
    }

    /// Tries some agents at the end of the path. Returns whether that has shown the dive to be clear.
    #[inline]
    fn expand(&mut self, explorer: &mut Explorer, owed: Option<u64>, earlier: u32) -> bool {
        let (state, first_edge) = (self.path[self.path.len() - 1].state, self.edges.len());
        let agents = explorer.choose(owed);
        explorer.follow(state, agents, &mut self.edges);
        let mut lowest = u32::MAX;
        for edge in &self.edges[first_edge..] {
            match self.number(edge.target) {
                UNVISITED => {}
                number if number <= earlier => return true,
                number => lowest = lowest.min(number),
            }
        }
        let (mut able, mut tried) = (0, self.names.in_dive(agents));
        while let Some(merged) = self.components.pop_if(|component| component.first > lowest) {
            (able, tried) = (able | merged.able, tried | merged.tried);
        }
        let last = self.components.last_mut().expect("no edge of this dive leads to before its first state");
        (last.able, last.tried) = (last.able | able, last.tried | tried);
        last.tried == explorer.agents && all_of(explorer.graph.processes) & !last.able == 0
    }

    /// The next state to visit. `None` if the last component has no edge left; the path then ends at its first state.
    fn advance(&mut self, explorer: &Explorer) -> Option<Id> {
        loop {
            let frame = self.path.last()?;
            while self.edges.len() > frame.first_edge {
                let edge = self.edges.pop()?;
                if self.number(edge.target) == UNVISITED {
                    self.names.follow(&explorer.symmetry, &explorer.answers, frame.state, edge.label);
                    return Some(edge.target);
                }
            }
            if self.number(frame.state) == self.components.last()?.first {
                return None;
            }
            self.path.pop();
            self.names.back();
        }
    }
}
