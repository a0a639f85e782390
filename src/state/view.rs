//! How the user is looking at the page, and how that is laid out.

use std::collections::HashMap;
use std::rc::Rc;

use interleave_syntax::Style;

use super::{Frame, State};
use crate::formats::embed::Panel;
use crate::formats::preferences;

/// Narrower or lower than this, the code, the table and the guide take turns.
const LEAST_WIDE: f64 = 640.0;
const LEAST_HIGH: f64 = 460.0;
/// The guide stands beside the run from this width on.
const LEAST_BESIDE: f64 = 1000.0;
/// A larger window shows no more than one of this size would, but larger.
const FULL_WINDOW: (f64, f64) = (1440.0, 810.0);

#[derive(Clone, PartialEq)]
pub struct View {
    /// Its width and height, in pixels of the reader's usual size.
    pub window: (f64, f64),
    pub tab: Tab,
    /// The style in which the user likes to read programs.
    pub style: Option<Style>,
    pub is_picking: bool,
    pub is_sharing: bool,
    /// The handout is wanted, for a print job that the page starts itself.
    pub is_printing: bool,
    pub is_guide_folded: bool,
    pub shows_graph: bool,
    pub shows_whole_program: bool,
    /// On a first visit, the guide says what to do.
    pub welcomes: bool,
    pub offline: Offline,
    /// A new release has been fetched.
    pub offers_update: bool,
    /// Something that the user should know, such as what became of a file.
    pub news: Option<String>,
    /// What was typed for a lesson file, by the lesson and the field. It outlasts the dialog, further steps and edits.
    pub typed: Rc<HashMap<String, String>>,
}

/// The parts that take turns on a phone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tab {
    Lesson,
    Code,
    Timeline,
    Verdicts,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Phone,
    /// The guide lies under the run.
    Stacked,
    Beside,
}

/// Whether the site can be used without a network.
#[derive(Clone, Copy, PartialEq)]
pub enum Offline {
    Ready,
    Preparing,
    Impossible,
}

impl View {
    pub(super) fn new(may_welcome: bool) -> Self {
        Self {
            window: FULL_WINDOW,
            tab: Tab::Code,
            style: preferences::style(),
            is_picking: false,
            is_sharing: false,
            is_printing: false,
            is_guide_folded: false,
            shows_graph: false,
            shows_whole_program: false,
            welcomes: may_welcome && !preferences::was_welcomed(),
            offline: Offline::Preparing,
            offers_update: false,
            news: None,
            typed: Rc::default(),
        }
    }

    pub fn end_welcome(&mut self) {
        if std::mem::take(&mut self.welcomes) {
            preferences::keep_welcomed();
        }
    }
}

impl State {
    /// The panels that a presenter or an embedding page has chosen.
    pub fn chosen_panels(&self) -> Option<&[Panel]> {
        let presented = self.presentation.as_ref().map(|it| it.choices.panels.as_slice());
        presented.or_else(|| self.host.embed()?.panels.as_deref())
    }

    pub fn shows(&self, panel: Panel) -> bool {
        self.chosen_panels().is_none_or(|chosen| chosen.contains(&panel))
    }

    pub fn asks_for_a_table(&self) -> bool {
        self.challenge.as_ref().is_some_and(|play| !play.challenge.table.is_empty())
    }

    /// How much larger than usual everything is drawn.
    pub fn scale(&self) -> f64 {
        let (width, height) = self.view.window;
        match (&self.presentation, &self.host.frame) {
            (Some(presentation), _) => presentation.scale(width * height),
            (_, Some(Frame::Embed(_))) => 1.0,
            _ => (width / FULL_WINDOW.0).min(height / FULL_WINDOW.1).clamp(1.0, 2.0),
        }
    }

    pub fn shape(&self) -> Shape {
        let width = self.view.window.0 / self.scale();
        // A task has to stay in sight, and a room cannot scroll.
        let needs_guide_beside = self.challenge.is_some() || self.presentation.is_some();
        match width {
            ..LEAST_WIDE => Shape::Phone,
            // A phone on its side.
            _ if self.view.window.1 < LEAST_HIGH && self.chosen_panels().is_none() && self.host.embed().is_none() => {
                Shape::Phone
            }
            ..LEAST_BESIDE if !needs_guide_beside => Shape::Stacked,
            _ => Shape::Beside,
        }
    }
}
