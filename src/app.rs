//! The root component: the reducer, and everything that feeds it other than clicks.

use gloo_events::EventListener;
use gloo_timers::callback::Interval;
use yew::prelude::*;

use crate::model::{Action, Command, Model, Route};
use crate::{browser, check, keys, view};

/// Sends actions to the reducer.
#[derive(Clone, PartialEq)]
pub struct Dispatch(UseReducerDispatcher<Model>);

impl Dispatch {
    pub fn send(&self, action: impl Into<Action>) {
        self.0.dispatch(action.into());
    }

    /// A handler that sends the same action whatever the event.
    pub fn on<E: 'static>(&self, action: impl Into<Action>) -> Callback<E> {
        self.repeating(action.into())
    }

    fn repeating<E: 'static>(&self, action: Action) -> Callback<E> {
        let this = self.clone();
        Callback::from(move |_| this.send(action.clone()))
    }

    /// A handler for a field or a menu that holds a whole number. It ignores anything else.
    pub fn on_number(&self, action: impl Fn(i32) -> Action + 'static) -> Callback<Event> {
        let this = self.clone();
        Callback::from(move |event: Event| {
            if let Ok(number) = browser::value_of(&event).trim().parse() {
                this.send(action(number));
            }
        })
    }
}

#[component]
pub fn App() -> Html {
    let model = use_reducer(|| {
        let mut model = Model::new(Route::parse(&browser::address()), browser::is_narrow());
        model.style = browser::remembered_style();
        model
    });
    let dispatch = Dispatch(model.dispatcher());

    use_effect_with(dispatch.clone(), |dispatch| {
        let (on_address, on_resize) = (dispatch.clone(), dispatch.clone());
        let listeners = (
            EventListener::new(&browser::window(), "hashchange", move |_| {
                on_address.send(Action::Open(Route::parse(&browser::address())));
            }),
            EventListener::new(&browser::window(), "resize", move |_| {
                on_resize.send(Action::Narrow(browser::is_narrow()));
            }),
            keys::listen(dispatch),
            check::listen(),
        );
        move || drop(listeners)
    });

    let loader = dispatch.clone();
    use_effect_with(model.wanted, move |wanted| {
        if let Some(id) = *wanted {
            browser::fetch_lesson(id, move |file| loader.send(Action::Loaded(id, file)));
        }
    });

    let ticker = dispatch.clone();
    use_effect_with(model.session().and_then(|session| session.tick_interval()), move |interval| {
        let timer = interval.map(|milliseconds| Interval::new(milliseconds, move || ticker.send(Command::Tick)));
        move || drop(timer)
    });

    use_effect_with(model.title(), |title| browser::document().set_title(title));

    let drawn = (model.clone(), dispatch.clone());
    use_effect(move || {
        check::drawn(&drawn.0, &drawn.1);
        crate::host::drawn(&drawn.0, &drawn.1);
        crate::editor::drawn(&drawn.0);
    });

    view::page(&model, &dispatch)
}
