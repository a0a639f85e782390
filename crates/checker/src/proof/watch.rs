//! Keeps a proof within its limits, and tells the caller how it is getting on.

use super::Setback;
use super::explorer::Explorer;
use crate::limits::Options;
use crate::search::GROWTH_SHARE;

/// In states. What the partial order assumes is first reviewed here, and then at every doubling.
const FIRST_REVIEW: usize = 256;
/// A state costs about this many times less here than in the graph.
const THRIFT: usize = 4;

pub(super) struct Watch<'a> {
    options: &'a Options,
    carry_on: &'a mut dyn FnMut(usize) -> bool,
    /// In effort, states and bytes.
    next_look: usize,
    next_review: usize,
    next_look_at_growth: usize,
    /// How large the numbers that may be growing were, when the search was first large and had any.
    peak: Option<u32>,
}

impl<'a> Watch<'a> {
    pub fn new(options: &'a Options, carry_on: &'a mut dyn FnMut(usize) -> bool) -> Self {
        let next_look_at_growth = options.max_memory / GROWTH_SHARE / THRIFT / 2;
        Self { options, carry_on, next_look: 0, next_review: FIRST_REVIEW, next_look_at_growth, peak: None }
    }

    /// `more_bytes` are in use beside the explorer's.
    #[inline]
    pub fn keep(&mut self, explorer: &mut Explorer, more_bytes: usize) -> Result<(), Setback> {
        let states = explorer.graph.len();
        if states >= self.next_review {
            self.next_review = 2 * states;
            if explorer.was_misled() {
                return Err(Setback::Misled);
            }
        }
        if self.options.max_states.is_some_and(|most| states > most) {
            return Err(Setback::Final);
        }
        if explorer.effort() < self.next_look {
            return Ok(());
        }
        self.next_look = explorer.effort() + 20_000;
        let bytes = explorer.bytes() + more_bytes;
        if bytes > self.options.max_memory || self.keeps_growing(explorer, bytes) || !(self.carry_on)(states) {
            return Err(Setback::Final);
        }
        Ok(())
    }

    /// Whether a search that was large already has seen a number without a limit get larger still.
    fn keeps_growing(&mut self, explorer: &Explorer, bytes: usize) -> bool {
        if bytes < self.next_look_at_growth || self.options.max_states.is_some() {
            return false;
        }
        self.next_look_at_growth = bytes.saturating_mul(2);
        let (rules, dictionaries) = (&explorer.answers.rules, &explorer.answers.dictionaries);
        let free = rules.cuts.still_free(dictionaries.growing(&rules.machine));
        dictionaries.peak(&rules.machine, &free).is_some_and(|peak| peak > *self.peak.get_or_insert(peak))
    }
}
