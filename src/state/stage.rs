//! What the user has chosen to run, and all that can be worked out from it before the first step.

use std::rc::Rc;

use interleave_lesson::{Lesson, Scenario, catalogue};
use interleave_machine::run::{History, Schedule};
use interleave_machine::{Locks, Machine, Settings};
use interleave_syntax::{Diagnostic, Span, Style, restyle};

use super::Listing;

#[derive(Clone)]
pub struct Setup {
    pub lesson: Rc<Lesson>,
    /// The lesson as it was before any editing.
    pub original: Rc<Lesson>,
    /// The text that it was read from.
    pub file: Rc<str>,
    pub settings: Settings,
    /// One for each of the lesson's sizes.
    pub sizes: Vec<i32>,
    /// The scenario to follow, if it applies.
    pub scenario: usize,
    /// The style to show the program in, if not its own.
    pub style: Option<Style>,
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
    /// The program can be written in both styles.
    pub bilingual: bool,
}

/// A program that cannot run.
pub struct Broken {
    pub setup: Setup,
    pub source: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Setup {
    /// Code that is a lone `...` stands for none: the lesson is only a wrapper for a user's program.
    pub fn read(id: &str, file: &str) -> Result<Self, String> {
        let mut lesson = Lesson::parse(id, file).map_err(|error| error.to_string())?;
        if lesson.source == "...\n" {
            lesson.source.clear();
        }
        // Only a user's own lesson file is bound to first-come locks. Elsewhere they follow whatever program is typed.
        let mut settings = lesson.settings;
        if lesson.source.is_empty() || catalogue().iter().any(|listed| listed.id == id) {
            settings.locks.take_if(|locks| *locks == Locks::Fifo);
        }
        let lesson = Rc::new(lesson);
        Ok(Self {
            file: file.into(),
            settings,
            sizes: lesson.default_sizes(),
            original: lesson.clone(),
            lesson,
            scenario: 0,
            style: None,
        })
    }

    /// The lesson is one of the catalogue's.
    pub fn is_listed(&self) -> bool {
        catalogue().iter().any(|listed| listed.id == self.original.id)
    }

    /// Words such as `semaphores=busy`, with spaces between. What is left to the program is left out.
    pub fn settings_text(&self) -> String {
        settings_text(self.settings)
    }

    /// `locks=auto` leaves that setting to the program.
    pub fn apply_settings(&mut self, words: &str, separator: char) -> Result<(), String> {
        for word in words.split_terminator(separator) {
            match word.split_once('=').unwrap_or((word, "")) {
                ("locks", "auto") => self.settings.locks = None,
                (name, value) => self.settings.set(name, value)?,
            }
        }
        Ok(())
    }

    pub fn resize(&mut self, index: usize, value: i32) {
        if let Some(size) = self.lesson.sizes.get(index) {
            self.sizes[index] = value.clamp(size.least, size.most);
        }
    }

    pub fn suit_scenario(&mut self, index: usize) {
        let Some(scenario) = self.lesson.scenarios.get(index) else { return };
        let follows_program = self.settings.locks.is_none();
        (self.scenario, self.settings) = (index, scenario.settings);
        self.settings.locks.take_if(|locks| follows_program && *locks == Locks::Fifo);
        if !scenario.any_size {
            self.sizes.clone_from(&scenario.sizes);
        }
    }

    /// The chosen scenario if it applies, and otherwise the first that does.
    pub fn applicable_scenario(&self) -> Option<(usize, &Scenario)> {
        let applies = |scenario: &Scenario| scenario.suits(self.settings, &self.sizes);
        let applicable = self.lesson.scenarios.iter().enumerate().filter(|(_, scenario)| applies(scenario));
        applicable.min_by_key(|(index, _)| *index != self.scenario)
    }
}

fn settings_text(settings: Settings) -> String {
    let pairs = settings.pairs().into_iter().filter(|(name, _)| *name != "locks" || settings.locks.is_some());
    pairs.map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
}

impl Stage {
    /// Every setting in force, as [`Setup::settings_text`] writes them.
    pub fn settings_text(&self) -> String {
        settings_text(self.machine.settings)
    }

    /// Among many processes there is no room for names such as `philosopher(3)`, so their badges stand in.
    pub fn abbreviate(&self, text: &str) -> String {
        let names = self.machine.processes.iter().map(|process| &process.name).zip(&self.badges);
        // A bare name could also be a word of the sentence. Backwards, so that `#12` is not taken for `#1`.
        let calls = names.rev().filter(|(name, _)| self.badges.len() > 5 && name.contains(['(', '#']));
        calls.fold(text.to_owned(), |text, (name, badge)| text.replace(name, badge))
    }

    pub fn new(setup: Setup) -> Result<Self, Rc<Broken>> {
        let source = setup.lesson.source_with(&setup.sizes);
        let broken = |diagnostics| Rc::new(Broken { setup: setup.clone(), source: source.clone(), diagnostics });
        let written = Machine::compile(&source, setup.settings).map_err(broken)?;
        let bilingual = setup.may_restyle();
        let other = setup.style.filter(|style| bilingual && *style != written.program.style);
        let text = other.and_then(|style| restyle(&source, style).ok());
        let machine = text.and_then(|text| Machine::compile(&text, setup.settings).ok()).unwrap_or(written);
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
            bilingual,
        })
    }
}
