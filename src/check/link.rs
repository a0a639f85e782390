//! What the page knows of the present check, and what it asks the worker next. One question is out at a time, and
//! each is put after a paint, so a burst of steps costs one question and no step waits for one.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use interleave_machine::Settings;
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;

use super::dom::find;
use super::line::{Line, Reply};
use super::{graph, replay, sent};
use crate::app::Dispatch;
use crate::browser;
use crate::data::{Data, request};
use crate::model::{Action, Command, Session, Stage};
use crate::view::follow::reveal;

/// A worker's memory never shrinks, so after a check of more states than this the next gets a new worker.
const REUSE_UP_TO: f64 = 100_000.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Phase {
    #[default]
    Checking,
    Done,
    Stopped,
    Failed,
}

#[derive(Clone, Default)]
pub struct Knowledge {
    pub phase: Phase,
    /// Why it failed.
    pub trouble: String,
    pub card: Data,
    pub outlook: Data,
    /// The marks on the state graph, and the drawing that they belong to.
    marks: Data,
    drawing: Data,
    pub viewing: Viewing,
}

/// How the user is looking at it.
#[derive(Clone, Default)]
pub struct Viewing {
    /// The key of the property whose explanation is open.
    pub explained: String,
    pub hinting: bool,
    pub zoom: i32,
    pub enlarged: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Question {
    Check,
    Look,
    OtherSettings,
    Travel,
}

#[derive(Default)]
pub struct Link {
    known: Knowledge,
    subject: Option<(Rc<Session>, Dispatch)>,
    line: Option<Line>,
    asked: Option<Question>,
    /// The run that the worker has.
    told: Option<Rc<Session>>,
    /// The worker's last look no longer answers what the page wants to know.
    outdated: bool,
    /// The verdicts are in, and have yet to be tried under other settings.
    untried: bool,
    destination: Option<String>,
    woken: bool,
    graph_is_open: bool,
    /// The present state has to be brought into view again once the page has been drawn.
    reshaped: bool,
}

thread_local!(static LINK: RefCell<Link> = RefCell::default());

/// Changes the link, and then has it ask whatever is due.
pub fn change(action: &dyn Fn(&mut Link)) {
    let asleep = LINK.with_borrow_mut(|link| {
        action(link);
        link.due().is_some() && !std::mem::replace(&mut link.woken, true)
    });
    if asleep {
        let after_paint = Closure::once_into_js(|| Timeout::new(0, || LINK.with_borrow_mut(Link::ask)).forget());
        browser::window().request_animation_frame(after_paint.unchecked_ref()).ok();
    }
}

pub fn adjust(action: &dyn Fn(&mut Viewing)) {
    change(&|link| {
        action(&mut link.known.viewing);
        link.reshaped = true;
        link.redraw();
    });
}

/// Nothing that was found out about another program or under other settings.
pub fn knowledge(stage: &Stage) -> Knowledge {
    LINK.with_borrow(|link| if link.is_about(stage) { link.known.clone() } else { Knowledge::default() })
}

impl Link {
    fn is_about(&self, stage: &Stage) -> bool {
        self.subject.as_ref().is_some_and(|(session, _)| {
            let (old, new) = (&session.stage, stage);
            old.machine.settings == new.machine.settings
                && old.setup.lesson.max_value == new.setup.lesson.max_value
                && old.machine.program.source == new.machine.program.source
        })
    }

    pub fn follow(&mut self, session: Option<&Rc<Session>>, graph_is_open: bool, dispatch: &Dispatch) {
        let Some(session) = session else {
            self.forget();
            return self.subject = None;
        };
        if !self.is_about(&session.stage) {
            self.forget();
        }
        // Every change to the run makes a new present moment.
        let moved = self.subject.as_ref().is_none_or(|(before, _)| !Rc::ptr_eq(&before.now, &session.now));
        self.subject = Some((session.clone(), dispatch.clone()));
        if moved || (graph_is_open && !self.graph_is_open) {
            (self.outdated, self.destination) = (true, None);
            self.show_awaited_run();
        }
        self.graph_is_open = graph_is_open;
        if std::mem::take(&mut self.reshaped) {
            graph::show(&self.known.drawing, &self.known.marks);
            // A card that grows takes its room from the timeline.
            if let (Some(timeline), Some(heading)) = (find(".timeline"), find(".timeline thead")) {
                reveal(timeline.unchecked_ref(), heading.client_height());
            }
        }
    }

    pub fn travel(&mut self, state: &str) {
        self.destination = Some(state.to_owned());
    }

    pub fn show(&mut self, run: &Data) {
        self.known.viewing.explained.clear();
        // A run that needs another setting brings it along.
        let mut names = Settings::default().pairs().into_iter().map(|(name, _)| name);
        if let (Some(name), Some((_, dispatch))) = (names.find(|name| *name == run.text("setting")), &self.subject) {
            dispatch.send(Action::Set(name, run.text("value")));
        }
        self.command(replay::demonstrate(run));
    }

    pub fn stop(&mut self) {
        self.end(Phase::Stopped);
    }

    pub fn again(&mut self) {
        self.forget();
        self.redraw();
    }

    pub fn toggle_hint(&mut self) {
        self.known.viewing.hinting ^= true;
        self.reshaped = true;
        self.redraw();
    }

    fn forget(&mut self) {
        if self.asked.is_some() || self.known.card.number("states") > Some(REUSE_UP_TO) {
            self.line = None;
        }
        (self.known, self.asked, self.told, self.outdated) = (Knowledge::default(), None, None, true);
        self.reshaped = true;
    }

    fn end(&mut self, phase: Phase) {
        (self.line, self.asked) = (None, None);
        self.known = Knowledge { phase, card: self.known.card.clone(), ..Knowledge::default() };
        self.reshaped = true;
        self.redraw();
    }

    fn command(&self, command: Command) {
        self.subject.iter().for_each(|(_, dispatch)| dispatch.send(command.clone()));
    }

    /// The hint is the one thing that the model needs to know, and telling it draws the page.
    fn redraw(&self) {
        let process = self.known.outlook.number("hinted").filter(|_| self.known.viewing.hinting);
        self.command(Command::Hint(process.map(|process| process as usize)));
    }

    /// An address can ask for the run of a verdict.
    fn show_awaited_run(&mut self) {
        let Some(key) = self.subject.as_ref().and_then(|(session, _)| session.awaited.clone()) else { return };
        for finding in self.known.card.list("findings") {
            if finding.text("key") == key && finding.get("run").exists() {
                self.show(&finding.get("run"));
            }
        }
    }

    fn due(&self) -> Option<Question> {
        match self.known.phase {
            _ if self.asked.is_some() || self.subject.is_none() => None,
            Phase::Checking => Some(Question::Check),
            Phase::Done if self.outdated => Some(Question::Look),
            Phase::Done if self.destination.is_some() => Some(Question::Travel),
            Phase::Done if self.untried => Some(Question::OtherSettings),
            _ => None,
        }
    }

    fn ask(&mut self) {
        self.woken = false;
        let (Some(question), Some((session, _))) = (self.due(), self.subject.clone()) else { return };
        let text = match question {
            Question::Check => check_request(&session.stage),
            Question::Look => self.look_request(session),
            Question::OtherSettings => request("other_settings", &[]),
            Question::Travel => request("travel", &[("state", self.destination.take().into())]),
        };
        self.asked = Some(question);
        self.line.get_or_insert_with(|| Line::open(|reply| change(&|link| link.hear(&reply)))).send(&text);
    }

    fn look_request(&mut self, session: Rc<Session>) -> String {
        let told = self.told.as_ref().map(|told| (&told.history, told.cursor()));
        let (keep, moves) = sent::change(session.machine(), told, (&session.history, session.cursor())).unzip();
        (self.told, self.outdated) = (keep.map(|_| session), false);
        let (keep, graph) = (keep.unwrap_or_default() as u32, self.graph_is_open);
        let drawn = self.known.drawing.text("key");
        request(
            "look",
            &[("keep", keep.into()), ("moves", moves.into()), ("graph", graph.into()), ("drawn", drawn.into())],
        )
    }

    fn hear(&mut self, reply: &Reply) {
        match reply {
            Reply::Failure(reason) => {
                self.end(Phase::Failed);
                self.known.trouble.clone_from(reason);
            }
            Reply::Progress(card) => self.known.card = card.clone(),
            Reply::Answer(answer) => match self.asked.take() {
                Some(Question::Check) => {
                    (self.known.card, self.known.phase, self.reshaped) = (answer.clone(), Phase::Done, true);
                    self.untried = true;
                    self.show_awaited_run();
                }
                Some(Question::OtherSettings) => {
                    (self.known.card, self.untried, self.reshaped) = (answer.clone(), false, true)
                }
                Some(Question::Look) => return self.hear_look(answer),
                Some(Question::Travel) if !self.outdated => {
                    if let Some(schedule) = answer.maybe("schedule") {
                        self.command(Command::Travel { schedule, onward: answer.is("onward") });
                    }
                }
                _ => {}
            },
        }
        self.redraw();
    }

    fn hear_look(&mut self, answer: &Data) {
        let (outlook, marks) = (answer.get("outlook"), answer.get("graph"));
        let before = std::mem::replace(&mut self.known.outlook, outlook.clone());
        if outlook.is("halt") && !before.is("halt") {
            self.command(Command::Halt);
        }
        if marks.get("drawing").exists() {
            self.known.drawing = marks.get("drawing");
        }
        self.known.marks = marks;
        // Most steps change nothing in the card, and then cost no second drawing of the page.
        self.reshaped = self.known.viewing.hinting || outlook.text("warning") != before.text("warning");
        if self.reshaped {
            self.redraw();
        } else {
            graph::show(&self.known.drawing, &self.known.marks);
        }
    }
}

fn check_request(stage: &Stage) -> String {
    let settings = stage.setup.settings_text();
    let (source, max_value) = (stage.machine.program.source.as_str(), stage.setup.lesson.max_value);
    request("check", &[("source", source.into()), ("settings", settings.into()), ("max_value", max_value.into())])
}
