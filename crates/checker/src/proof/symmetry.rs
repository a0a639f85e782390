//! Of the states that differ only by swapping twins, one is kept: that in which the twins' codes rise.
//!
//! The machine says which processes are twins: swapping them in a state swaps them in all of its runs, and changes
//! nothing else. Exclusion, rules, errors, cuts and final values do not ask who is who, so the state that is kept shows
//! whatever the others would. Only a later `cobegin` picks a twin by its place, so the search gives up if a twin is
//! ever changed by another's move.
//!
//! Deadlock does ask who is who: one twin may be stuck while the others go on. So a dive tracks where the sorting has
//! put each twin, and credits what happens to the process that it really happens to.

use crate::graph::{Id, members};
use crate::search::{Answers, Store};

pub(super) struct Symmetry {
    pub sets: Vec<Vec<u32>>,
}

impl Symmetry {
    pub fn new(sets: Vec<Vec<u32>>) -> Self {
        Self { sets }
    }

    pub fn is_used(&self) -> bool {
        !self.sets.is_empty()
    }

    /// A bit for the process or agent, and one for each of its twins.
    pub fn twins_of(&self, id: usize) -> u64 {
        match self.sets.iter().find(|set| set.contains(&(id as u32))) {
            Some(set) => set.iter().fold(0, |mask, twin| mask | 1 << twin),
            None => 1u64.checked_shl(id as u32).unwrap_or(0),
        }
    }

    pub fn sort_drafts(&self, store: &mut Store) {
        self.sets.iter().for_each(|set| store.sort_drafts(set));
    }
}

/// For each state on a dive's path but the first, where each process stood in the first.
#[derive(Default)]
pub(super) struct Names {
    rows: Vec<[u8; 64]>,
}

const UNSWAPPED: [u8; 64] = {
    let (mut row, mut place) = ([0; 64], 0);
    while place < 64 {
        row[place] = place as u8;
        place += 1;
    }
    row
};

impl Names {
    pub fn follow(&mut self, symmetry: &Symmetry, answers: &Answers, from: Id, label: u32) {
        if !symmetry.is_used() {
            return;
        }
        let code_after = |slot: u32| {
            let change = answers.changes(label).iter().find(|(changed, _)| *changed == slot);
            change.map_or_else(|| answers.store.code(from, slot), |(_, code)| *code)
        };
        let before = self.rows.last().unwrap_or(&UNSWAPPED);
        let mut row = *before;
        for set in &symmetry.sets {
            let mut sorted = set.clone();
            sorted.sort_by_key(|twin| code_after(*twin));
            set.iter().zip(sorted).for_each(|(place, twin)| row[*place as usize] = before[twin as usize]);
        }
        self.rows.push(row);
    }

    pub fn back(&mut self) {
        self.rows.pop();
    }

    /// Turns a mask of places at the end of the path into one of places at its start.
    pub fn in_dive(&self, mask: u64) -> u64 {
        self.rows.last().map_or(mask, |row| members(mask).fold(0, |named, place| named | 1 << row[place]))
    }

    /// The reverse of [`Self::in_dive`].
    pub fn here(&self, mask: u64) -> u64 {
        self.rows.last().map_or(mask, |row| (0..64).fold(0, |places, place| places | (mask >> row[place] & 1) << place))
    }
}
