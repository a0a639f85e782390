//! Strongly connected components, by Tarjan's method with a stack of its own instead of recursion.

use crate::graph::{CUT, Edge, Graph, Id};

const UNSEEN: u32 = u32::MAX;
/// Set in the number of a state whose component is complete.
const DONE: u32 = 1 << 31;

/// The components found so far, numbered in the order of finding: a component comes after all that it can reach.
pub(crate) struct Components(Vec<u32>);

impl Components {
    /// `None` for a state outside the part of the graph that was searched, and for an edge that leads to no state.
    pub fn of(&self, state: Id) -> Option<usize> {
        self.0.get(state as usize).filter(|number| **number != UNSEEN).map(|number| (number & !DONE) as usize)
    }

    /// Searches the states that are `inside`, along the edges that it may `follow`.
    /// `found` is shown each component as it is completed, with its number and its members.
    pub fn find(
        graph: &Graph,
        inside: impl Fn(Id) -> bool,
        follow: impl Fn(Edge) -> bool,
        mut found: impl FnMut(&Self, usize, &[Id]),
    ) -> Self {
        let mut numbers = Self(vec![UNSEEN; graph.len()]);
        // While a state is open, its number is the lowest place in `open` that it is known to reach.
        let mut open: Vec<Id> = Vec::new();
        let mut path: Vec<(Id, u32, u32)> = Vec::new();
        let mut count = 0;
        for root in graph.states() {
            let mut entering = (numbers.0[root as usize] == UNSEEN && inside(root)).then_some(root);
            loop {
                if let Some(state) = entering.take() {
                    numbers.0[state as usize] = open.len() as u32;
                    path.push((state, open.len() as u32, 0));
                    open.push(state);
                }
                let Some((state, place, next_edge)) = path.last_mut() else { break };
                let mut lowest = numbers.0[*state as usize];
                for edge in &graph.edges(*state)[*next_edge as usize..] {
                    if edge.target < CUT && follow(*edge) {
                        let number = numbers.0[edge.target as usize];
                        if number == UNSEEN && inside(edge.target) {
                            // The edge is looked at again on the way back, to take up what its target reached.
                            entering = Some(edge.target);
                            break;
                        }
                        lowest = lowest.min(number);
                    }
                    *next_edge += 1;
                }
                numbers.0[*state as usize] = lowest;
                if entering.is_some() {
                    continue;
                }
                if lowest == *place {
                    let members = &open[lowest as usize..];
                    members.iter().for_each(|member| numbers.0[*member as usize] = count | DONE);
                    found(&numbers, count as usize, members);
                    open.truncate(lowest as usize);
                    count += 1;
                }
                path.pop();
            }
        }
        numbers
    }
}
