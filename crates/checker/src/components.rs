//! Strongly connected components, by Tarjan's method with a stack of its own instead of recursion.

use crate::graph::{Edge, Graph, Id};

const UNSEEN: u32 = u32::MAX;
const OUTSIDE: u32 = u32::MAX - 1;
/// Set in the number of a state whose component is complete.
const DONE: u32 = 1 << 31;

/// The components found so far, numbered in the order of finding: a component comes after all that it can reach.
pub(crate) struct Components(Vec<u32>);

impl Components {
    /// `None` for a state outside the part of the graph that was searched, and for an edge that leads to no state.
    pub fn of(&self, state: Id) -> Option<usize> {
        self.0.get(state as usize).filter(|number| **number < OUTSIDE).map(|number| (number & !DONE) as usize)
    }

    /// Searches the states that are `inside`, along the edges that it may `follow`.
    /// `found` is shown each component as it is completed, with its number and its members.
    pub fn find(
        graph: &Graph,
        inside: impl Fn(Id) -> bool,
        follow: impl Fn(Edge) -> bool,
        mut found: impl FnMut(&Self, usize, &[Id]),
    ) -> Self {
        let mut numbers = Self(graph.states().map(|state| if inside(state) { UNSEEN } else { OUTSIDE }).collect());
        // While a state is open, its number is the lowest place in `open` that it is known to reach.
        let mut open: Vec<Id> = Vec::new();
        let mut path: Vec<(Id, u32, &[Edge])> = Vec::new();
        let mut count = 0;
        // Most edges lead to later states. From the last backwards, searches are short and read memory in order.
        for root in graph.states().rev() {
            let mut entering = (numbers.0[root as usize] == UNSEEN).then_some(root);
            loop {
                if let Some(state) = entering.take() {
                    numbers.0[state as usize] = open.len() as u32;
                    path.push((state, open.len() as u32, graph.edges(state)));
                    open.push(state);
                }
                let Some((state, place, edges)) = path.last_mut() else { break };
                let mut lowest = numbers.0[*state as usize];
                while let [edge, rest @ ..] = *edges {
                    let number = numbers.0.get(edge.target as usize).copied().unwrap_or(OUTSIDE);
                    if number == UNSEEN && follow(*edge) {
                        // The edge is looked at again on the way back, to take up what its target reached.
                        entering = Some(edge.target);
                        break;
                    }
                    if number < lowest && follow(*edge) {
                        lowest = number;
                    }
                    *edges = rest;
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
