//! Steps that cannot affect each other are not tried in every order.
//!
//! In each state only a *closed* set of agents is tried: no agent outside it ever writes a slot that a member reads
//! now, or touches one that a member writes now. Whatever the outsiders do first, the members' moves stay the same and
//! can be swapped to the front. Take any run from a stored state. If it has a member's move, that move is taken and a
//! shorter run is left. If not, the same run can follow any member's move; and dives see to it that this does not put
//! off an agent for ever. So every run is, up to swaps, the beginning of one that the search follows. The search thus
//! meets every answer that the machine can give, every final state, and a continuation of every deadlock.
//!
//! What is true of states is made into answers. A rule is an agent that only reads, and a move into or out of the
//! critical section writes one extra slot, which stands for the count of those inside. A cut move only reads.
//!
//! What an agent *ever* touches is taken to be what it has been seen to touch, and the search starts again if it finds
//! a conflict that it did not know of. A search that ends without one was right: the first move of any run to touch
//! something else would follow moves that can be swapped as above, so it would have been met.

use super::symmetry::Symmetry;
use crate::graph::members;
use crate::search::Answers;

pub(super) struct PartialOrder {
    /// For each slot, and last for the count of those inside, the agents that have been seen to touch it.
    readers: Vec<u64>,
    writers: Vec<u64>,
    /// For each answer, the agents that must be tried with it.
    conflicts: Vec<u64>,
    /// For each answer, whether it changes who is inside.
    crossing: Vec<bool>,
}

fn writes(answers: &Answers, answer: u32) -> impl Iterator<Item = usize> {
    answers.labels(answer).flat_map(|label| answers.changes(label)).map(|(slot, _)| *slot as usize)
}

/// What one twin does, any could. A process's slot and its steps' agent have the same number.
fn note(touched: &mut [u64], symmetry: &Symmetry, agent: usize, slot: usize) {
    let (agents, slots) = (symmetry.twins_of(agent), symmetry.twins_of(slot));
    if slots.count_ones() <= 1 {
        touched[slot] |= agents;
    } else {
        members(slots).for_each(|twin| touched[twin] |= if slot == agent { 1 << twin } else { agents });
    }
}

impl PartialOrder {
    pub fn new(slots: usize) -> Self {
        Self { readers: vec![0; slots + 1], writers: vec![0; slots + 1], conflicts: Vec::new(), crossing: Vec::new() }
    }

    /// Takes in the next answer.
    pub fn learn(&mut self, answers: &Answers, symmetry: &Symmetry, agent: usize, crosses: bool) {
        let (answer, inside) = (self.conflicts.len() as u32, self.writers.len() - 1);
        for slot in answers.reads(answer) {
            note(&mut self.readers, symmetry, agent, *slot as usize);
        }
        for slot in writes(answers, answer).chain(crosses.then_some(inside)) {
            note(&mut self.writers, symmetry, agent, slot);
        }
        self.crossing.push(crosses);
        self.conflicts.push(self.conflicts_of(answers, answer));
    }

    fn conflicts_of(&self, answers: &Answers, answer: u32) -> u64 {
        let written = writes(answers, answer).chain(self.crossing[answer as usize].then_some(self.writers.len() - 1));
        let with_reads = answers.reads(answer).iter().fold(0, |mask, slot| mask | self.writers[*slot as usize]);
        written.fold(with_reads, |mask, slot| mask | self.readers[slot] | self.writers[slot])
    }

    /// Brings the conflicts up to date, and returns whether any was new.
    pub fn review(&mut self, answers: &Answers) -> bool {
        let now = (0..self.conflicts.len() as u32).map(|answer| self.conflicts_of(answers, answer)).collect();
        std::mem::replace(&mut self.conflicts, now) != self.conflicts
    }

    /// The closed set with one of the `seeds` that has the fewest `moving` agents, if that leaves any out.
    #[inline]
    pub fn choose(&self, asked: &[u32], moving: u64, seeds: u64) -> Option<u64> {
        let (mut best, mut fewest) = (None, moving.count_ones());
        // A set that takes in an earlier seed holds all of that seed's set, so it is no better.
        let mut earlier = 0;
        for seed in members(seeds) {
            let (mut set, mut open) = (1 << seed, 1u64 << seed);
            while open != 0 && set & earlier == 0 && moving & !set != 0 {
                let conflicts = self.conflicts[asked[open.trailing_zeros() as usize] as usize];
                open = open & (open - 1) | conflicts & !set;
                set |= conflicts;
            }
            if open == 0 && (set & moving).count_ones() < fewest {
                (best, fewest) = (Some(set), (set & moving).count_ones());
            }
            earlier |= 1 << seed;
        }
        best
    }
}
