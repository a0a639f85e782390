//! A saved run, taken up again. It becomes the session's script, so that Play and Reset follow it.

use std::rc::Rc;

use interleave_machine::run::{History, Schedule, ScheduleError};

use super::{Lap, Session};
use crate::model::script::Script;

impl Session {
    /// Whether the lesson's id alone would bring back this run.
    pub fn is_as_opened(&self) -> bool {
        let (setup, last) = (&self.stage.setup, self.history.last());
        let is_first =
            |it: &Script| it.scenario == Some(0) && it.history.last() == last && it.agreement(&self.history) == last;
        self.machine().program.source == setup.original.source
            && setup.settings == setup.original.settings
            && self.script.as_deref().is_some_and(is_first)
    }

    /// Without a schedule, the run is the lesson's scenario.
    pub fn resume(&mut self, schedule: Option<&str>, lap: Option<Lap>, moment: usize) -> Result<(), ScheduleError> {
        if let Some(schedule) = schedule {
            self.history = History::new(self.machine(), &Schedule::parse(self.machine(), schedule)?)?;
            let last = self.history.last();
            let shared = self.script.as_ref().map_or(0, |scenario| scenario.agreement(&self.history));
            let is_scenario = self.script.as_ref().is_some_and(|it| shared == last && it.history.last() == last);
            if !is_scenario && last > 1 {
                let comments = self.script.iter().flat_map(|scenario| scenario.comments.iter().take(shared));
                self.script = Some(Rc::new(Script {
                    name: "The saved run".to_owned(),
                    scenario: None,
                    history: self.history.clone(),
                    comments: comments.cloned().collect(),
                    lap: lap.filter(|lap| lap.first.saturating_add(lap.length) <= last + 1),
                    demonstration: None,
                }));
            }
        }
        self.go(moment);
        Ok(())
    }
}
