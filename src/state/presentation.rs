//! Presenter mode, and the pause that asks the room "What happens next?".

use std::rc::Rc;

use interleave_machine::run::list;
use interleave_machine::step::Move;

use super::{Command, Now, Screen, Session, State};
use crate::formats::embed::Panel;
use crate::formats::preferences::Presenter;

/// However few panels are chosen, the page is laid out for this many pixels.
const LEAST_AREA: f64 = 853.0 * 480.0;
const SIZE_STEP: i32 = 10;
const MAX_NAMED: usize = 6;

#[derive(Clone, PartialEq)]
pub struct Presentation {
    pub choices: Presenter,
    /// The moment that the room is being asked about.
    asked_at: Option<Rc<Now>>,
}

/// What a clicker or a keyboard can ask of a presentation.
#[derive(Clone, Copy, PartialEq)]
pub enum Wish {
    Forward,
    Back,
    Ask,
    Larger,
    Smaller,
}

/// How many pixels the panel wants.
fn area(panel: &Panel) -> f64 {
    match panel {
        Panel::Scene => 160e3,
        Panel::Narration => 55e3,
        Panel::Code => 150e3,
        Panel::Variables => 50e3,
        Panel::Timeline => 170e3,
        Panel::Verdicts => 130e3,
        Panel::Controls => 90e3,
    }
}

impl Presentation {
    pub fn is_asking(&self) -> bool {
        self.asked_at.is_some()
    }

    /// Every screen shows about as much, so a sharper projector only looks sharper.
    pub(super) fn scale(&self, window_area: f64) -> f64 {
        let wanted = self.choices.panels.iter().map(area).sum::<f64>().max(LEAST_AREA);
        (window_area / wanted).sqrt().max(1.0) * f64::from(self.choices.size) / 100.0
    }
}

impl State {
    pub fn present(&mut self) {
        self.presentation = Some(Presentation { choices: Presenter::recall(), asked_at: None });
        self.show_editor(false);
        (self.view.shows_graph, self.view.shows_whole_program, self.view.is_guide_folded) = (false, false, false);
    }

    pub fn is_asking(&self) -> bool {
        self.presentation.as_ref().is_some_and(Presentation::is_asking)
    }

    pub fn prefer(&mut self, change: impl FnOnce(&mut Presenter)) {
        if let Some(Presentation { choices, .. }) = &mut self.presentation {
            change(choices);
            choices.keep();
        }
    }

    pub fn grant(&mut self, wish: Wish) {
        let Some(presentation) = &mut self.presentation else { return };
        let (was_asking, ask_first) = (presentation.is_asking(), presentation.choices.ask_first);
        let has_next = self.session().is_some_and(|session| session.has_next());
        match wish {
            Wish::Larger => self.prefer(|choices| choices.resize(choices.size + SIZE_STEP)),
            Wish::Smaller => self.prefer(|choices| choices.resize(choices.size - SIZE_STEP)),
            Wish::Back | Wish::Ask if was_asking => self.ask_at(None),
            Wish::Forward if was_asking || !ask_first || !has_next => {
                self.ask_at(None);
                self.run(Command::Next);
            }
            Wish::Forward | Wish::Ask => self.ask(),
            Wish::Back => self.run(Command::Back),
        }
    }

    fn ask(&mut self) {
        let Some(session) = self.session().cloned() else { return };
        // At the end of a run nobody has been picked yet. A step forward and back settles who it is.
        if session.has_next() && session.cursor() == session.history.last() {
            self.run(Command::Next);
        }
        self.run(Command::Go(session.cursor()));
        self.ask_at(self.session().map(|session| session.now.clone()));
    }

    fn ask_at(&mut self, now: Option<Rc<Now>>) {
        self.presentation.iter_mut().for_each(|presentation| presentation.asked_at.clone_from(&now));
    }

    /// A question belongs to its moment, so any move settles it.
    pub(super) fn follow_presented_moment(&mut self) {
        let Some(presentation) = &self.presentation else { return };
        match &self.screen {
            Screen::Playground(_) if self.editor.is_open => self.presentation = None,
            Screen::Playground(session) if presentation.asked_at.as_ref() == Some(&session.now) => {}
            Screen::Playground(_) | Screen::Loading(_) => self.ask_at(None),
            _ => self.presentation = None,
        }
    }
}

impl Session {
    /// Who moves next, and never what comes of it. Who wakes, or what is drawn, is part of the answer.
    pub fn who_moves_next(&self) -> String {
        let (machine, next) = (self.machine(), self.history.moves(self.cursor() + 1));
        match (self.has_next(), next.is_empty()) {
            (false, _) if self.can_move() => return "The prepared run ends here. Who should move?".to_owned(),
            (false, _) => return "Can any process still move?".to_owned(),
            (true, true) => return "The next step needs input.".to_owned(),
            (true, false) => {}
        }
        let (mut steps, mut sentences) = (Vec::<(usize, usize)>::new(), Vec::new());
        for chosen in next {
            let name = chosen.process().map_or("", |process| machine.name(process));
            match chosen {
                Move::Step { process, .. } => match steps.iter_mut().find(|(known, _)| known == process) {
                    Some((_, count)) => *count += 1,
                    None => steps.push((*process, 1)),
                },
                Move::Crash(_) => sentences.push(format!("{name} is about to crash.")),
                Move::Drain(_) => sentences.push(format!("A store of {name} is about to reach memory.")),
                Move::Interrupt(_) => sentences.push(format!("An interrupt is about to reach {name}.")),
                _ => sentences.push(format!("Something is about to happen to {name}.")),
            }
        }
        if next.len() > 3 && next.len() == machine.processes.len() && steps.len() == next.len() {
            return "Every process is about to move.".to_owned();
        }
        let named = |(process, count): &(usize, usize)| match count {
            1 => machine.name(*process).to_owned(),
            _ => format!("{} ({count} steps)", machine.name(*process)),
        };
        let mut names: Vec<String> = steps.iter().map(named).collect();
        if names.len() > MAX_NAMED {
            names.splice(MAX_NAMED - 1.., [format!("{} others", steps.len() + 1 - MAX_NAMED)]);
        }
        sentences.dedup();
        if !names.is_empty() {
            sentences
                .insert(0, format!("{} {} about to move.", list(&names), if names.len() > 1 { "are" } else { "is" }));
        }
        sentences.join(" ")
    }
}
