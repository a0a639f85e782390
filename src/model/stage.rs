//! What the user has chosen to run, and all that can be worked out from it before the first step.

use std::rc::Rc;

use interleave_lesson::{Lesson, Scenario};
use interleave_machine::run::{History, Schedule};
use interleave_machine::{Machine, Settings};
use interleave_syntax::{Diagnostic, Span};

use super::Listing;

#[derive(Clone)]
pub struct Setup {
    pub lesson: Rc<Lesson>,
    pub settings: Settings,
    /// One for each of the lesson's sizes.
    pub sizes: Vec<i32>,
    /// The scenario to follow, if it applies.
    pub scenario: usize,
}

pub struct Stage {
    pub setup: Setup,
    pub machine: Machine,
    /// A run that has not begun.
    pub blank: History,
    /// For each process, its short label and its code.
    pub badges: Vec<String>,
    pub listings: Vec<Listing>,
    /// The code of all the processes together.
    pub listing: Listing,
}

/// A program that cannot run.
pub struct Broken {
    pub setup: Setup,
    pub source: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Setup {
    pub fn of(lesson: Lesson) -> Self {
        Self { settings: lesson.settings, sizes: default_sizes(&lesson), lesson: Rc::new(lesson), scenario: 0 }
    }

    pub fn resize(&mut self, index: usize, value: i32) {
        if let Some(size) = self.lesson.sizes.get(index) {
            self.sizes[index] = value.clamp(size.least, size.most);
        }
    }

    pub fn suit_scenario(&mut self, index: usize) {
        let Some(scenario) = self.lesson.scenarios.get(index) else { return };
        (self.scenario, self.settings) = (index, scenario.settings);
        if !scenario.any_size {
            self.sizes = default_sizes(&self.lesson);
        }
    }

    /// The chosen scenario if it applies, and otherwise the first that does.
    pub fn applicable_scenario(&self) -> Option<(usize, &Scenario)> {
        let applies = |scenario: &Scenario| {
            scenario.settings == self.settings && (scenario.any_size || self.sizes == default_sizes(&self.lesson))
        };
        let applicable = self.lesson.scenarios.iter().enumerate().filter(|(_, scenario)| applies(scenario));
        applicable.min_by_key(|(index, _)| *index != self.scenario)
    }
}

fn default_sizes(lesson: &Lesson) -> Vec<i32> {
    lesson.sizes.iter().map(|size| size.default).collect()
}

impl Stage {
    pub fn new(setup: Setup) -> Result<Self, Rc<Broken>> {
        let source = setup.lesson.source_with(&setup.sizes);
        let broken = |diagnostics| Rc::new(Broken { setup: setup.clone(), source: source.clone(), diagnostics });
        let machine = super::precompiled::machine(&source, setup.settings).map_err(broken)?;
        let blank = History::new(&machine, &Schedule::default())
            .map_err(|error| broken(vec![Diagnostic::error(Span::default(), error.reason)]))?;
        let everyone: Vec<usize> = (0..machine.processes.len()).collect();
        Ok(Self {
            badges: everyone.iter().map(|id| interleave_scene::badge(&machine, *id)).collect(),
            listings: everyone.iter().map(|id| Listing::of(&machine, &[*id])).collect(),
            listing: Listing::of(&machine, &everyone),
            setup,
            machine,
            blank,
        })
    }
}
