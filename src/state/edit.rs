//! Edited programs. An edited lesson keeps only those of its parts that still apply.

use std::rc::Rc;

use interleave_lesson::Lesson;
use interleave_machine::Machine;

use super::{Model, Screen, Setup};

/// The id of the user's own program.
pub const OWN: &str = "program";
const NEW_PROGRAM: &str = "# New program\n- format: 1\n- chapter: -\n- summary: -\n## Program\n```\n...\n```";

#[derive(Clone)]
pub enum Edit {
    /// Opens or closes the editor.
    Show(bool),
    /// Starts afresh, on a program of the user's own.
    Begin(Setup),
    /// The user's own lesson file, with the edited program in its place.
    Revise(Setup),
    /// A text that does not run leaves the last that did in view.
    Text { text: String, runs: bool, visit: usize },
}

impl Model {
    /// The text of the program in view.
    pub fn source(&self) -> &str {
        match &self.screen {
            Screen::Playground(session) => &session.machine().program.source,
            Screen::Broken(broken) => &broken.source,
            _ => "",
        }
    }

    /// The editor then fills it, with a draft or a template.
    pub(super) fn open_own_program(&mut self) {
        (self.editing, self.concealed) = (true, false);
        if let (Ok(setup), true) = (Setup::read(OWN, NEW_PROGRAM), self.setup().is_none_or(|now| now.lesson.id != OWN))
        {
            self.screen = Screen::of(setup, None);
        }
    }

    pub(super) fn edit(&mut self, edit: Edit) {
        match edit {
            Edit::Show(open) => self.editing = open,
            Edit::Begin(setup) => self.screen = Screen::of(setup, None),
            Edit::Revise(revised) => self.revise(revised),
            // The editor hears of another program only once it is drawn, and may still send the text of the last.
            Edit::Text { visit, .. } if self.setup().is_some_and(|setup| setup.visit() != visit) => {}
            Edit::Text { text, runs, .. } if text != self.source() && (runs || self.session().is_none()) => {
                self.change_setup(&|setup| setup.rewrite(&text));
            }
            Edit::Text { .. } => {}
        }
    }

    /// The chosen settings and scenario stay, and so does the run if the program is already in view.
    fn revise(&mut self, revised: Setup) {
        let Some(now) = self.setup().filter(|now| now.original.id == OWN) else { return };
        if now.is_edited() || revised.lesson.source != self.source() {
            let setup = Setup { settings: now.settings, scenario: now.scenario, ..revised };
            self.screen = Screen::of(setup, self.session().map(Rc::as_ref));
        }
    }
}

impl Setup {
    /// Changes when a lesson is loaded, even the same one again.
    pub fn visit(&self) -> usize {
        Rc::as_ptr(&self.original).addr()
    }

    pub fn is_edited(&self) -> bool {
        !Rc::ptr_eq(&self.lesson, &self.original) && !self.original.source.is_empty()
    }

    /// Whatever a user has written is shown as it was written.
    pub(super) fn may_restyle(&self) -> bool {
        !self.is_edited() && self.is_listed()
    }

    pub(super) fn rewrite(&mut self, text: &str) {
        self.style = None;
        let (original, mut lesson) = (&self.original, Lesson::clone(&self.original));
        // The text gives the sizes, and one that it has taken out of the lesson's range is no longer offered.
        lesson.sizes.clear();
        self.sizes.clear();
        for size in &original.sizes {
            let value = interleave_syntax::constant(text, &size.constant);
            if let Some(value) = value.filter(|value| (size.least..=size.most).contains(value)) {
                lesson.sizes.push(size.clone());
                self.sizes.push(value);
            }
        }
        let unedited = (lesson.sizes.len() == original.sizes.len()).then(|| original.source_with(&self.sizes));
        if unedited.as_deref() == Some(text) {
            return self.lesson = original.clone();
        }
        if !original.source.is_empty() {
            lesson.title += " (edited)";
            lesson.summary = "This lesson's program has been changed.".to_owned();
            lesson.prose.insert_str(0, "**This text is about the program as it was before it was changed.**\n\n");
        }
        let compile = |source| Machine::compile(source, self.settings).ok();
        let both = unedited.as_deref().filter(|_| !lesson.scenarios.is_empty()).and_then(compile).zip(compile(text));
        // Commentary says what this very program does, so it outlasts only changes of layout and comments.
        if !both.is_some_and(|(before, after)| is_same_program(&before, &after)) {
            lesson.scenarios.clear();
        }
        text.clone_into(&mut lesson.source);
        self.lesson = Rc::new(lesson);
    }
}

fn is_same_program(a: &Machine, b: &Machine) -> bool {
    let cells = |machine: &Machine| machine.start(&[]).ok().map(|(state, _)| state.cells);
    let (one, other) = (&a.program, &b.program);
    let same_statement =
        |index: usize| one.sites[index].text(&one.source).trim() == other.sites[index].text(&other.source).trim();
    one.code.len() == other.code.len()
        && one.code.iter().zip(&other.code).all(|(one, other)| one.op == other.op)
        && one.activities.len() == other.activities.len()
        && one.activities.iter().zip(&other.activities).all(|(one, other)| one.role == other.role)
        && one.sites.len() == other.sites.len()
        && (0..one.sites.len()).all(same_statement)
        && cells(a) == cells(b)
}
