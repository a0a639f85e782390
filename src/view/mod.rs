//! Draws the model. Most parts are plain functions; a component exists only where there is state to keep.

mod alarms;
mod code;
mod controls;
pub mod follow;
mod header;
mod kept;
mod lessons;
mod narration;
mod processes;
mod scene;
mod settings;
mod shared;
mod tabs;
pub mod text;
mod timeline;

use std::rc::Rc;

use yew::prelude::*;

use crate::app::Dispatch;
use crate::check;
use crate::model::{Broken, Model, Screen, Session};

pub fn page(model: &Model, dispatch: &Dispatch) -> Html {
    let screen = match &model.screen {
        Screen::Loading => text::tag("p", "loading", text::plain("Loading the lesson…")),
        Screen::Lessons(reason) => lessons::page(reason.as_deref()),
        Screen::Playground(session) => playground(model, session, dispatch),
        Screen::Comparison => check::comparison(),
        Screen::Slot => check::keyed("main", "document lessons-page page-slot", Vec::new()),
        Screen::Broken(_) if model.editing => crate::editor::alone(),
        Screen::Broken(program) => broken(program, dispatch),
    };
    html! { <>{ header::view(model, dispatch) }{ screen }</> }
}

fn playground(model: &Model, session: &Rc<Session>, dispatch: &Dispatch) -> Html {
    let narrow = model.narrow || model.editing;
    let class = if model.editing { "playground editing" } else { "playground" };
    html! {
        <>
            <main {class} key={session.stage.setup.lesson.id.clone()}>
                { crate::editor::slot() }
                <div class="column left">
                    { scene::view(session, narrow, dispatch) }
                    { narration::view(session, dispatch) }
                    { processes::view(session, narrow, dispatch) }
                </div>
                <div class="column right">
                    { text::tag("div", "aside-slot", Html::default()) }
                    { check::banner(session, dispatch) }
                    { alarms::view(session) }
                    { shared::view(session) }
                    { tabs::view(model, session, dispatch) }
                    if !model.concealed {
                        { check::verdicts(session, settings::view(&session.stage.setup, Some(session.machine()), dispatch)) }
                    }
                </div>
            </main>
            { controls::view(session, dispatch) }
        </>
    }
}

fn broken(Broken { setup, source, diagnostics }: &Broken, dispatch: &Dispatch) -> Html {
    html! {
        <main class="document">
            <section class="card prose">
                <h2>{ "This program cannot run" }</h2>
                { code::program(source, diagnostics) }
            </section>
            { settings::view(setup, None, dispatch) }
        </main>
    }
}

/// The class that gives a process its colour.
fn colour(process: usize) -> &'static str {
    ["p0", "p1", "p2", "p3", "p4", "p5", "p6", "p7", "p8", "p9", "p10", "p11"][process % 12]
}
