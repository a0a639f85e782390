//! Shows that one state is clear (see `clearance.rs`), by going depth first from it.
//!
//! A dive merges the cycles that it closes into components, and every state of it can reach the last component. So all
//! of them are clear as soon as that has an edge to a clear state, or has itself seen every process get on and every
//! agent tried. If it runs out of edges with an agent untried, it tries that at its first state, and goes on. If it
//! runs out with all tried, somebody may be stuck in it.

use rustc_hash::FxHashMap;

use super::Setback;
use super::explorer::Explorer;
use super::symmetry::Names;
use super::watch::Watch;
use crate::graph::{Edge, Id, all_of};

struct Frame {
    state: Id,
    /// Where its edges start in [`Dive::edges`].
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
pub(super) struct Dive {
    /// The states, numbered in the order of their visits.
    numbers: FxHashMap<Id, u32>,
    path: Vec<Frame>,
    /// Those that the states on the path have yet to take.
    edges: Vec<Edge>,
    components: Vec<Component>,
    names: Names,
}

impl Dive {
    /// Returns the states that it has shown to be clear. The first is among them.
    pub fn run(
        mut state: Id,
        is_clear: impl Fn(Id) -> bool,
        explorer: &mut Explorer,
        watch: &mut Watch,
    ) -> Result<Vec<Id>, Setback> {
        let mut dive = Self::default();
        loop {
            watch.keep(explorer, dive.numbers.len() * 16 + dive.path.len() * 128 + dive.edges.len() * 16)?;
            dive.visit(state, explorer)?;
            let mut owed = None;
            state = loop {
                if dive.expand(explorer, owed, &is_clear) {
                    return Ok(dive.numbers.into_keys().collect());
                }
                if let Some(next) = dive.advance(explorer) {
                    break next;
                }
                let untried = explorer.agents & !dive.components.last().expect("a dive has a component").tried;
                if untried == 0 {
                    return Err(Setback::Doubt);
                }
                explorer.look_at(dive.path.last().expect("a component has a first state").state)?;
                owed = Some(dive.names.here(untried));
            };
        }
    }

    fn visit(&mut self, state: Id, explorer: &mut Explorer) -> Result<(), Setback> {
        let number = self.numbers.len() as u32;
        self.numbers.insert(state, number);
        let able = self.names.in_dive(explorer.look_at(state)?);
        self.path.push(Frame { state, first_edge: self.edges.len() });
        self.components.push(Component { first: number, able, tried: 0 });
        Ok(())
    }

    /// Tries some agents at the end of the path. Returns whether that has shown the dive to be clear.
    fn expand(&mut self, explorer: &mut Explorer, owed: Option<u64>, is_clear: impl Fn(Id) -> bool) -> bool {
        let first_edge = self.edges.len();
        let agents = explorer.choose(owed);
        explorer.list_edges(agents, &mut self.edges);
        let new = &mut self.edges[first_edge..];
        explorer.follow(new);
        if new.iter().any(|edge| is_clear(edge.target)) {
            return true;
        }
        let lowest = new.iter().filter_map(|edge| self.numbers.get(&edge.target).copied()).min().unwrap_or(u32::MAX);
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
                if !self.numbers.contains_key(&edge.target) {
                    self.names.follow(&explorer.symmetry, &explorer.answers, frame.state, edge.label);
                    return Some(edge.target);
                }
            }
            if self.numbers[&frame.state] == self.components.last()?.first {
                return None;
            }
            self.path.pop();
            self.names.back();
        }
    }
}
