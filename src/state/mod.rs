//! The one reducer. The truth is a [`Setup`], a history and a cursor; everything on the screen follows from them.

mod edit;
mod listing;
mod playback;
mod route;
mod saved;
mod script;
mod session;
mod stage;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use edit::{Edit, OWN};
use interleave_lesson::catalogue;
use interleave_syntax::Style;
pub use listing::{Line, Listing};
pub use playback::{Mode, PACES, Playback, Tuning};
pub use route::Route;
pub use saved::Saved;
pub use session::{Command, Demonstration, Lap, Session};
pub use stage::{Broken, Setup, Stage};
use yew::Reducible;

#[derive(Clone)]
pub struct Model {
    pub screen: Screen,
    /// The lesson that is being fetched. The screen stays as it is until the file comes.
    pub wanted: Option<&'static str>,
    /// The property and the settings with which the address asks for the wanted lesson.
    finding: Option<(String, String)>,
    pub tab: Tab,
    /// The lesson picker is open.
    pub picking: bool,
    /// The window is about as wide as a phone.
    pub narrow: bool,
    /// The style in which the user likes to read programs.
    pub style: Option<Style>,
    /// The editor is open.
    pub editing: bool,
    /// A challenge is open, so nothing may give the verdicts away.
    pub concealed: bool,
}

#[derive(Clone)]
pub enum Screen {
    Loading,
    /// With the reason, if the user asked for something else.
    Lessons(Option<String>),
    Playground(Rc<Session>),
    Broken(Rc<Broken>),
    Comparison,
    /// An empty page, for a script to fill.
    Slot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tab {
    Timeline,
    Lesson,
    Program,
    Graph,
}

#[derive(Clone)]
pub enum Action {
    Open(Route),
    /// A lesson's id, and its file or the reason why there is none.
    Loaded(&'static str, Result<String, String>),
    Show(Tab),
    Pick(bool),
    Narrow(bool),
    Restyle(Style),
    /// A setting, by the name and value that lesson files use.
    Set(&'static str, String),
    /// The lesson's size with this index gets this value.
    Resize(usize, i32),
    /// Follows the lesson's scenario with this index, under the settings and sizes that it needs.
    Scenario(usize),
    Run(Command),
    Edit(Edit),
    Replace(Screen),
    Conceal(bool),
}

impl From<Command> for Action {
    fn from(command: Command) -> Self {
        Self::Run(command)
    }
}

impl Model {
    pub fn new(route: Route, narrow: bool) -> Self {
        let mut model = Self {
            screen: Screen::Loading,
            wanted: None,
            finding: None,
            tab: Tab::Timeline,
            picking: false,
            style: None,
            editing: false,
            concealed: false,
            narrow,
        };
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
        let list = match self.screen {
            Screen::Comparison => "The algorithms side by side",
            Screen::Slot => "Challenges",
            _ => "Lessons",
        };
        format!("{} · Interleave", self.setup().map_or(list, |setup| &setup.lesson.title))
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Open(route) => self.open(route),
            Action::Loaded(id, file) if self.wanted == Some(id) => self.load(id, file),
            Action::Loaded(..) => {}
            Action::Edit(edit) => self.edit(edit),
            Action::Replace(screen) => {
                (self.screen, self.wanted, self.editing, self.tab) = (screen, None, false, Tab::Timeline);
            }
            Action::Conceal(concealed) => self.concealed = concealed,
            Action::Show(tab) => self.tab = tab,
            Action::Pick(open) => self.picking = open,
            Action::Restyle(style) => self.restyle(style),
            Action::Narrow(narrow) => self.narrow = narrow,
            Action::Set(name, value) => self.change_setup(&|setup| setup.settings.set(name, &value).unwrap_or(())),
            Action::Resize(index, value) => self.change_setup(&|setup| setup.resize(index, value)),
            Action::Scenario(index) => {
                self.change_setup(&|setup| setup.suit_scenario(index));
                self.apply(Command::Tune(Tuning::Mode(Mode::Script)).into());
            }
            Action::Run(command) => {
                if matches!(command, Command::Demonstrate(_)) && self.tab != Tab::Graph {
                    self.tab = Tab::Timeline;
                }
                if let Screen::Playground(session) = &mut self.screen {
                    Rc::make_mut(session).apply(command);
                }
            }
        }
    }

    fn open(&mut self, route: Route) {
        self.picking = false;
        (self.wanted, self.finding) = (None, None);
        let nothing_there = Screen::Lessons(Some(format!("There is nothing at `{}`.", route.address())));
        match route {
            Route::Program => self.open_own_program(),
            Route::Comparison => self.screen = Screen::Comparison,
            Route::Finding { lesson, property, settings } => {
                self.open(Route::Lesson(lesson));
                self.finding = Some((property, settings));
            }
            Route::Lessons => self.screen = Screen::Lessons(None),
            Route::Scripted(_) => {}
            Route::Unknown(_) => self.screen = nothing_there,
            Route::Lesson(id) => match catalogue().iter().find(|listed| listed.id == id) {
                Some(listed) => self.wanted = Some(listed.id),
                None => self.screen = nothing_there,
            },
        }
    }

    fn load(&mut self, id: &str, file: Result<String, String>) {
        (self.wanted, self.editing, self.concealed) = (None, false, false);
        let setup = |read| Setup { style: self.style, ..read };
        self.screen = match file.and_then(|text| Setup::read(id, &text)) {
            Ok(lesson) => match self.finding.take() {
                Some((property, settings)) => Screen::of_finding(setup(lesson), property, &settings),
                None => Screen::of(setup(lesson), None),
            },
            Err(reason) => Screen::Lessons(Some(format!("The lesson `{id}` could not be loaded: {reason}."))),
        };
    }

    fn restyle(&mut self, style: Style) {
        self.style = Some(style);
        let Screen::Playground(session) = &mut self.screen else { return };
        let (stage, session) =
            (Stage::new(Setup { style: self.style, ..session.stage.setup.clone() }), Rc::make_mut(session));
        if stage.ok().and_then(|stage| session.restage(Rc::new(stage))).is_none() {
            session.notice = Some("This run cannot be replayed in the other style. Reset it first".to_owned());
        }
    }

    /// A run means nothing under other settings or sizes, so it starts again.
    fn change_setup(&mut self, change: &dyn Fn(&mut Setup)) {
        let Some(mut setup) = self.setup().cloned() else { return };
        change(&mut setup);
        self.screen = Screen::of(setup, self.session().map(Rc::as_ref));
    }
}

impl Screen {
    fn of_finding(mut setup: Setup, property: String, settings: &str) -> Self {
        if let Err(reason) = setup.apply_settings(settings, '/') {
            return Self::Lessons(Some(format!("This address cannot be opened: {reason}.")));
        }
        let mut screen = Self::of(setup, None);
        if let Self::Playground(session) = &mut screen {
            Rc::make_mut(session).awaited = Some(property);
        }
        screen
    }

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
