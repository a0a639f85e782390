//! Finds a state's number by its hash. Unlike a library's table, it can be told ahead of time where it will be read,
//! so that the cache misses of several look-ups overlap.

use crate::graph::Id;

/// Open addressing. An entry is 0, or a number plus one, with more of the hash in the bits that no number needs.
pub(super) struct Index(Vec<u32>);

/// Where a state that was not found belongs.
pub(super) struct Vacancy {
    place: usize,
    tag: u32,
}

impl Index {
    pub fn with_room_for(states: usize) -> Self {
        Self(vec![0; (states + states / 2 + 1).next_power_of_two().max(64)])
    }

    pub fn has_room_for(&self, states: usize) -> bool {
        states + states / 2 < self.0.len()
    }

    /// Brings the entry into the cache, provided that the result is used.
    #[inline]
    pub fn peek(&self, hash: u64) -> u32 {
        self.0[hash as usize & (self.0.len() - 1)]
    }

    /// The number that a search would try first, or else 0. It takes no branch, so it holds up no later read.
    #[inline]
    pub fn guess(&self, hash: u64) -> Id {
        let mask = self.0.len() as u32 - 1;
        let number = self.peek(hash) ^ (hash >> 32) as u32 & !mask;
        std::hint::select_unpredictable(number <= mask, number.saturating_sub(1), 0)
    }

    #[inline]
    pub fn find(&self, hash: u64, is_wanted: impl Fn(Id) -> bool) -> Result<Id, Vacancy> {
        let mask = self.0.len() - 1;
        let (mut place, tag) = (hash as usize & mask, (hash >> 32) as u32 & !(mask as u32));
        while self.0[place] != 0 {
            let number = self.0[place] ^ tag;
            if number as usize <= mask && is_wanted(number - 1) {
                return Ok(number - 1);
            }
            place = (place + 1) & mask;
        }
        Err(Vacancy { place, tag })
    }

    #[inline]
    pub fn fill(&mut self, vacancy: Vacancy, id: Id) {
        self.0[vacancy.place] = vacancy.tag | (id + 1);
    }

    pub fn bytes(&self) -> usize {
        self.0.len() * 4
    }
}
