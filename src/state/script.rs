//! A prepared run with commentary, such as a lesson's scenario.

use std::rc::Rc;

use interleave_lesson::Scenario;
use interleave_machine::Machine;
use interleave_machine::run::{History, ScheduleError};
use interleave_machine::step::Move;
use interleave_protocol::check::Demonstration;

use super::Lap;

#[derive(Clone)]
pub struct Script {
    pub name: String,
    /// Its index among the lesson's scenarios, if it is one of them.
    pub scenario: Option<usize>,
    pub history: History,
    /// One for each moment from M1, as far as there are any.
    pub comments: Vec<String>,
    /// The end of its history repeats for ever.
    pub lap: Option<Lap>,
    /// It comes from the checker.
    pub demonstration: Option<Rc<Demonstration>>,
}

impl Script {
    pub fn of_scenario(machine: &Machine, index: usize, scenario: &Scenario) -> Result<Self, ScheduleError> {
        let comments = [&scenario.opening].into_iter().chain(scenario.moments.iter().map(|moment| &moment.comment));
        Ok(Self {
            name: scenario.name.clone(),
            scenario: Some(index),
            history: History::new(machine, &scenario.schedule(machine)?)?,
            comments: comments.cloned().collect(),
            lap: None,
            demonstration: None,
        })
    }

    pub fn moves(&self, moment: usize) -> &[Move] {
        self.history.moves(self.lap.map_or(moment, |lap| lap.original(moment)))
    }

    /// The last moment up to which the run is this script: 0 if they differ from the start.
    pub fn agreement(&self, run: &History) -> usize {
        let answer = |history: &History, index| history.start().get(index).copied().unwrap_or_default();
        let answers = run.start().len().max(self.history.start().len());
        // Only a loop, or a run as long, can have gone on until its beginning was dropped.
        let cut_off = run.first() > self.history.first() && self.lap.is_none();
        if cut_off || (0..answers).any(|index| answer(run, index) != answer(&self.history, index)) {
            return 0;
        }
        let both = if self.lap.is_some() { run.last() } else { self.history.last().min(run.last()) };
        (run.first() + 1..=both)
            .find(|moment| run.moves(*moment) != self.moves(*moment))
            .map_or(both, |moment| moment - 1)
    }
}
