//! What a student hands in, and what comes back. Sentences set code between backticks.

use std::collections::BTreeMap;

use interleave_machine::Machine;
use interleave_machine::run::{History, Schedule};
use serde::{Deserialize, Serialize};

/// Solution links carry this, so the names and meanings of its fields are fixed.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Attempt {
    /// Without it, the challenge's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub schedule: String,
    /// The last moment that counts. Without it, all do.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub moment: Option<usize>,
    /// Whether each property, by its key, is said to hold.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub answers: BTreeMap<String, bool>,
}

impl Attempt {
    pub(crate) fn run(&self, machine: &Machine) -> Result<Schedule, String> {
        let impossible = |error| format!("This is not a run of the program: {error}.");
        let mut schedule = Schedule::parse(machine, &self.schedule).map_err(impossible)?;
        schedule.moments.truncate(self.moment.map_or(usize::MAX, |moment| moment.saturating_sub(1)));
        if schedule.moments.iter().map(Vec::len).sum::<usize>() > History::CAPACITY {
            return Err("This run is too long to judge. Reset it, and take a shorter way.".into());
        }
        schedule.replay(machine, |_, _| {}).map_err(impossible)?;
        Ok(schedule)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Mood {
    Underway,
    /// Something has plainly gone wrong, which the status names.
    Astray,
    Solved,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Judgement {
    pub mood: Mood,
    pub status: String,
    /// Once solved: the least that proves it.
    pub solution: Option<Attempt>,
    /// For a table: how many of its rows the run has.
    pub rows: usize,
}

impl Judgement {
    pub(crate) fn underway(status: String) -> Self {
        Self { mood: Mood::Underway, status, solution: None, rows: 0 }
    }

    pub(crate) fn astray(status: String) -> Self {
        Self { mood: Mood::Astray, ..Self::underway(status) }
    }

    pub(crate) fn solved(status: String, solution: Attempt) -> Self {
        Self { mood: Mood::Solved, solution: Some(solution), ..Self::underway(status) }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Hint {
    pub text: String,
    pub offer: Option<Offer>,
}

impl Hint {
    pub(crate) fn plain(text: String) -> Self {
        Self { text, offer: None }
    }

    pub(crate) fn offering(text: String, offer: Offer) -> Self {
        Self { text, offer: Some(offer) }
    }
}

/// What a hint says, in a form that the page can act on.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Offer {
    Back {
        moment: usize,
    },
    /// A word of a schedule. With `join`, it belongs to the present moment. `process` is whose Step button makes it.
    Move {
        word: String,
        join: bool,
        process: Option<String>,
    },
    /// A run from the start.
    Run {
        schedule: String,
    },
    Lesson {
        id: String,
    },
}
