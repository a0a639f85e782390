//! A run that can be revisited at any moment. It keeps the moves and a snapshot now and then, and replays the rest.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::{Schedule, ScheduleError, Snapshot, Step};
use crate::Machine;
use crate::step::Move;

const MOMENTS_IN_A_STRETCH: usize = 64;

/// A snapshot, and the moments that follow it.
#[derive(Clone, Debug)]
struct Stretch {
    base: Snapshot,
    /// The steps of the base's own moment.
    base_steps: Vec<Step>,
    moments: Vec<Vec<Move>>,
}

/// Moments are numbered as in the table, from 1. Clones share their stretches, so cloning is cheap.
#[derive(Clone, Debug)]
pub struct History {
    start: Vec<i32>,
    stretches: VecDeque<Rc<Stretch>>,
}

impl History {
    /// Past this many moments the oldest are dropped, so that an endless run needs no more memory.
    pub const CAPACITY: usize = 320 * MOMENTS_IN_A_STRETCH;

    pub fn new(machine: &Machine, schedule: &Schedule) -> Result<Self, ScheduleError> {
        let base = Schedule { start: schedule.start.clone(), moments: Vec::new() }.replay(machine, |_, _| {})?;
        let mut snapshot = base.clone();
        let stretches = VecDeque::from([Rc::new(Stretch { base, base_steps: Vec::new(), moments: Vec::new() })]);
        let mut history = Self { start: schedule.start.clone(), stretches };
        for moves in &schedule.moments {
            let steps = snapshot.advance_moment(machine, moves)?;
            history.append(&snapshot, steps);
        }
        Ok(history)
    }

    /// The answers to the set-up's choices.
    pub fn start(&self) -> &[i32] {
        &self.start
    }

    /// The earliest moment still kept.
    pub fn first(&self) -> usize {
        self.stretches[0].base.moment
    }

    pub fn last(&self) -> usize {
        let stretch = &self.stretches[self.stretches.len() - 1];
        stretch.base.moment + stretch.moments.len()
    }

    /// The moves that make up a moment. The first moment has none.
    pub fn moves(&self, moment: usize) -> &[Move] {
        let Some(index) = moment.checked_sub(self.first() + 1) else { return &[] };
        let stretch = self.stretches.get(index / MOMENTS_IN_A_STRETCH);
        stretch.and_then(|stretch| stretch.moments.get(index % MOMENTS_IN_A_STRETCH)).map_or(&[], Vec::as_slice)
    }

    /// The whole run, unless its beginning has been dropped.
    pub fn schedule(&self) -> Option<Schedule> {
        let moments = self.stretches.iter().flat_map(|stretch| stretch.moments.iter().cloned());
        (self.first() == 1).then(|| Schedule { start: self.start.clone(), moments: moments.collect() })
    }

    /// Shows `each` the end and the steps of every kept moment in the range.
    pub fn visit(&self, machine: &Machine, moments: RangeInclusive<usize>, mut each: impl FnMut(&Snapshot, &[Step])) {
        let (from, to) = (self.first().max(*moments.start()), self.last().min(*moments.end()));
        let Some(stretch) = self.stretches.get((from - self.first()) / MOMENTS_IN_A_STRETCH).filter(|_| from <= to)
        else {
            return;
        };
        let (mut snapshot, mut steps) = (stretch.base.clone(), stretch.base_steps.clone());
        loop {
            if snapshot.moment >= from {
                each(&snapshot, &steps);
            }
            if snapshot.moment >= to {
                return;
            }
            let Ok(next) = snapshot.advance_moment(machine, self.moves(snapshot.moment + 1)) else { return };
            steps = next;
        }
    }

    /// The end and the steps of a moment, or of the nearest one that is kept.
    pub fn at(&self, machine: &Machine, moment: usize) -> (Snapshot, Vec<Step>) {
        let moment = moment.clamp(self.first(), self.last());
        let mut found = None;
        self.visit(machine, moment..=moment, |snapshot, steps| found = Some((snapshot.clone(), steps.to_vec())));
        found.unwrap_or_else(|| (self.stretches[0].base.clone(), Vec::new()))
    }

    /// Goes on from `moment` with a new moment, dropping whatever came after. With `join`, the moves are added to
    /// `moment` itself instead. Returns the moment that now ends the run. If a move is refused, nothing changes.
    pub fn branch(
        &mut self,
        machine: &Machine,
        moment: usize,
        moves: &[Move],
        join: bool,
    ) -> Result<usize, ScheduleError> {
        let moment = moment.clamp(self.first(), self.last());
        if moves.is_empty() {
            return Ok(moment);
        }
        let (kept, earlier) =
            if join && moment > self.first() { (moment - 1, self.moves(moment)) } else { (moment, &[][..]) };
        let (mut snapshot, _) = self.at(machine, kept);
        let steps = snapshot.advance_moment(machine, &[earlier, moves].concat())?;
        let index = kept - self.first();
        self.stretches.truncate(index / MOMENTS_IN_A_STRETCH + 1);
        self.last_stretch().moments.truncate(index % MOMENTS_IN_A_STRETCH);
        self.append(&snapshot, steps);
        Ok(self.last())
    }

    fn last_stretch(&mut self) -> &mut Stretch {
        let last = self.stretches.len() - 1;
        Rc::make_mut(&mut self.stretches[last])
    }

    fn append(&mut self, end: &Snapshot, steps: Vec<Step>) {
        let stretch = self.last_stretch();
        stretch.moments.push(steps.iter().map(|step| step.chosen.clone()).collect());
        if stretch.moments.len() == MOMENTS_IN_A_STRETCH {
            self.stretches.push_back(Rc::new(Stretch { base: end.clone(), base_steps: steps, moments: Vec::new() }));
        }
        if self.last() - self.first() > Self::CAPACITY + MOMENTS_IN_A_STRETCH {
            self.stretches.pop_front();
        }
    }
}
