//! The one reducer. The truth is a [`Setup`], a history and a cursor; everything on the screen follows from them.

mod listing;
mod playback;
mod precompiled;
mod route;
mod script;
mod session;
mod stage;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use listing::{Line, Listing};
pub use playback::{Mode, PACES, Playback, Tuning};
pub use route::Route;
pub use session::{Command, Session};
pub use stage::{Broken, Setup, Stage};
use yew::Reducible;

#[derive(Clone)]
pub struct Model {
    pub screen: Screen,
    pub tab: Tab,
    /// The lesson picker is open.
    pub picking: bool,
    /// The window is about as wide as a phone.
    pub narrow: bool,
}

#[derive(Clone)]
pub enum Screen {
    /// With the address that led nowhere, if one did.
    Lessons(Option<String>),
    Playground(Rc<Session>),
    Broken(Rc<Broken>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tab {
    Timeline,
    Lesson,
    Program,
}

#[derive(Clone)]
pub enum Action {
    Open(Route),
    Show(Tab),
    Pick(bool),
    Narrow(bool),
    /// A setting, by the name and value that lesson files use.
    Set(&'static str, String),
    /// The lesson's size with this index gets this value.
    Resize(usize, i32),
    /// Follows the lesson's scenario with this index, under the settings and sizes that it needs.
    Scenario(usize),
    Run(Command),
}

impl From<Command> for Action {
    fn from(command: Command) -> Self {
        Self::Run(command)
    }
}

impl Model {
    pub fn new(route: Route, narrow: bool) -> Self {
        let mut model = Self { screen: Screen::Lessons(None), tab: Tab::Timeline, picking: false, narrow };
        model.apply(Action::Open(route));
        model
    }

    pub fn session(&self) -> Option<&Rc<Session>> {
        if let Screen::Playground(session) = &self.screen { Some(session) } else { None }
    }

    pub fn setup(&self) -> Option<&Setup> {
        match &self.screen {
            Screen::Playground(session) => Some(&session.stage.setup),
            Screen::Broken(broken) => Some(&broken.setup),
            _ => None,
        }
    }

    pub fn title(&self) -> String {
        format!("{} · Interleave", self.setup().map_or("Lessons", |setup| &setup.lesson.title))
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Open(route) => self.open(route),
            Action::Show(tab) => self.tab = tab,
            Action::Pick(open) => self.picking = open,
            Action::Narrow(narrow) => self.narrow = narrow,
            Action::Set(name, value) => self.change_setup(&|setup| setup.settings.set(name, &value).unwrap_or(())),
            Action::Resize(index, value) => self.change_setup(&|setup| setup.resize(index, value)),
            Action::Scenario(index) => {
                self.change_setup(&|setup| setup.suit_scenario(index));
                self.apply(Command::Tune(Tuning::Mode(Mode::Script)).into());
            }
            Action::Run(command) => {
                if let Screen::Playground(session) = &mut self.screen {
                    Rc::make_mut(session).apply(command);
                }
            }
        }
    }

    fn open(&mut self, route: Route) {
        self.picking = false;
        self.screen = match route {
            Route::Lessons => Screen::Lessons(None),
            Route::Unknown(address) => Screen::Lessons(Some(address)),
            Route::Lesson(ref id) => match interleave_lesson::lesson(id) {
                Some(lesson) => Screen::of(Setup::of(lesson), None),
                None => Screen::Lessons(Some(route.address())),
            },
        };
    }

    /// A run means nothing under other settings or sizes, so it starts again.
    fn change_setup(&mut self, change: &dyn Fn(&mut Setup)) {
        let Some(mut setup) = self.setup().cloned() else { return };
        change(&mut setup);
        self.screen = Screen::of(setup, self.session().map(Rc::as_ref));
    }
}

impl Screen {
    fn of(setup: Setup, before: Option<&Session>) -> Self {
        match Stage::new(setup) {
            Ok(stage) => Self::Playground(Rc::new(Session::new(Rc::new(stage), before))),
            Err(broken) => Self::Broken(broken),
        }
    }
}

impl Reducible for Model {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut next = Self::clone(&self);
        next.apply(action);
        Rc::new(next)
    }
}
