//! The checker's side of the page. The checker itself runs in a worker, which also words and draws its answers.
//!
//! The views are plain functions of what `link` knows.

mod card;
mod compare;
mod dom;
mod graph;
mod line;
mod link;
mod replay;
mod sent;

pub use card::verdicts;
pub use compare::comparison;
pub use dom::{element, keyed};
use gloo_events::{EventListener, EventListenerOptions};
pub use graph::state_graph;
pub use replay::{banner, loop_band, loop_class};
use wasm_bindgen::JsCast;
use web_sys::{Event, KeyboardEvent};

use crate::app::Dispatch;
use crate::browser;
use crate::model::{Model, Screen, Tab};

/// Called whenever the page has been drawn.
pub fn drawn(model: &Model, dispatch: &Dispatch) {
    link::change(&|link| link.follow(model.session().filter(|_| !model.concealed), model.tab == Tab::Graph, dispatch));
    compare::keep(matches!(model.screen, Screen::Comparison));
}

/// The worker's drawing is not Yew's, so its events are caught at the document.
pub fn listen() -> [EventListener; 3] {
    let on = |kind: &'static str, handler: fn(&Event)| {
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&browser::document(), kind, options, handler)
    };
    let key = |event: &Event| match event.dyn_ref::<KeyboardEvent>().map(KeyboardEvent::key).as_deref() {
        Some("Escape") => link::adjust(&|viewing| (viewing.explained, viewing.enlarged) = (String::new(), false)),
        Some(key) => graph::key(event, key),
        None => {}
    };
    [on("click", graph::travel), on("pointermove", graph::drag), on("keydown", key)]
}
