//! Runs that come from the checker. Each becomes the session's script; one with a loop grows as it is played.

use std::rc::Rc;

use interleave_machine::run::{History, Schedule, ScheduleError};
use interleave_machine::step::Section;
use interleave_protocol::check::Demonstration;

use super::Session;
use crate::state::script::Script;
use crate::state::{Mode, Tuning};

/// The moments of a loop's first round.
#[derive(Clone, Copy, PartialEq)]
pub struct Lap {
    pub first: usize,
    pub length: usize,
}

impl Lap {
    /// Counts from 1. A moment before the loop is in none.
    pub fn round(self, moment: usize) -> Option<usize> {
        moment.checked_sub(self.first).map(|into| into / self.length + 1)
    }

    /// The moment of the first round that a later one repeats.
    pub fn original(self, moment: usize) -> usize {
        moment.checked_sub(self.first).map_or(moment, |into| self.first + into % self.length)
    }
}

impl Session {
    fn followed_script(&self) -> Option<&Script> {
        self.script.as_deref().filter(|script| {
            (script.demonstration.is_some() || script.lap.is_some()) && self.abandoned_script().is_none()
        })
    }

    /// The checker's run, until the user leaves it.
    pub fn demonstration(&self) -> Option<&Demonstration> {
        self.followed_script()?.demonstration.as_deref()
    }

    pub fn lap(&self) -> Option<Lap> {
        self.followed_script()?.lap
    }

    pub(super) fn demonstrate(&mut self, shown: Rc<Demonstration>) {
        match self.script_of(shown) {
            Ok(script) => self.script = Some(Rc::new(script)),
            Err(error) => return self.notice = Some(format!("The checker’s run cannot be played: {error}")),
        }
        self.playback.tune(Tuning::Mode(Mode::Script));
        self.reset();
        // The loop is what such a run is about.
        self.lap().inspect(|lap| self.go(lap.first));
    }

    /// Those who are in entry all the way round the loop.
    pub fn kept_out(&self) -> Vec<usize> {
        let Some((script, lap)) = self.followed_script().zip(self.lap()) else { return Vec::new() };
        let mut kept_out: Vec<usize> = (0..self.machine().processes.len()).collect();
        script.history.visit(self.machine(), lap.first..=lap.first + lap.length - 1, |snapshot, _| {
            kept_out.retain(|process| snapshot.state.processes[*process].section == Section::Entry);
        });
        kept_out
    }

    fn script_of(&self, shown: Rc<Demonstration>) -> Result<Script, ScheduleError> {
        let schedule = Schedule::parse(self.machine(), &format!("{} {}", shown.schedule, shown.repeat))?;
        let history = History::new(self.machine(), &schedule)?;
        let (last, length) = (history.last(), shown.repeat.split_whitespace().count());
        let lap = (length > 0).then(|| Lap { first: last + 1 - length, length });
        let mut comments = vec![String::new(); last];
        comments[0] = "The checker found this run. Follow it with Next or Play.".to_owned();
        if let Some(lap) = lap {
            comments[lap.first - 1] =
                "The loop begins with this step. Next follows it round, and Back shows how it came about.".to_owned();
        }
        comments[last - 1].clone_from(&shown.ending);
        Ok(Script { name: shown.name.clone(), scenario: None, history, comments, lap, demonstration: Some(shown) })
    }

    /// At the end of a round, adds the next.
    pub(super) fn go_round(&mut self) {
        let (Some(lap), Some(script)) = (self.lap(), self.script.clone()) else { return };
        let last = self.history.last();
        if self.cursor() == last {
            for moment in (last..).take_while(|moment| lap.round(moment + 1) == lap.round(last + 1)) {
                self.history.branch(&self.stage.machine, moment, script.moves(moment + 1), false).ok();
            }
        }
    }

    /// Makes the moves that lead to a state of the graph, from here or from the start.
    pub(super) fn travel(&mut self, text: &str, onward: bool) {
        let (machine, mut history, mut moment) = (self.machine(), self.history.clone(), self.cursor());
        let arrived = Schedule::parse(machine, text).and_then(|schedule| {
            if onward {
                for moves in &schedule.moments {
                    moment = history.branch(machine, moment, moves, false)?;
                }
            } else {
                history = History::new(machine, &schedule)?;
                moment = history.last();
            }
            Ok(())
        });
        if let Err(error) = arrived {
            return self.notice = Some(error.reason);
        }
        self.history = history;
        self.pick_up_script();
        self.go(moment);
    }
}
