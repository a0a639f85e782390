//! The right-hand panel. A new tab is a member of [`Tab`], a line in `TABS` and an arm in `panel`.

use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::code;
use super::text::{all, markdown, plain, span, tag};
use super::timeline::Timeline;
use crate::app::Dispatch;
use crate::model::{Action, Model, Session, Tab};

const TABS: &[(Tab, &str)] =
    &[(Tab::Timeline, "Timeline"), (Tab::Lesson, "Lesson"), (Tab::Program, "Program"), (Tab::Graph, "State graph")];

pub fn view(model: &Model, session: &Rc<Session>, dispatch: &Dispatch) -> Html {
    let (shown, offered) = (model.tab, TABS.iter().filter(|(tab, _)| *tab != Tab::Graph || !model.concealed));
    let remarks = session.machine().program.remarks.len();
    let tab = |(tab, name): &(Tab, &'static str)| {
        let count = (*tab == Tab::Program && remarks > 0).then(|| span("count", &remarks.to_string()));
        html! {
            <button role="tab" aria-selected={if *tab == shown { "true" } else { "false" }}
                onclick={dispatch.on(Action::Show(*tab))}>{ *name }{ count }</button>
        }
    };
    let name = TABS.iter().find(|(tab, _)| *tab == shown).map(|(_, name)| format!("{name} tab"));
    html! {
        <section class="card tabs" aria-label="Details">
            <div role="tablist" onkeydown={arrow_to_neighbour}>{ all(offered.map(tab)) }</div>
            <div class="panel" role="tabpanel" aria-label={name}>{ panel(shown, session, dispatch) }</div>
        </section>
    }
}

fn panel(shown: Tab, session: &Rc<Session>, dispatch: &Dispatch) -> Html {
    let (lesson, program) = (&session.stage.setup.lesson, &session.machine().program);
    let scrolling = |key: &str, content: Html| html! { <div {key} class="prose" tabindex="0">{ content }</div> };
    match shown {
        Tab::Timeline => html! { <Timeline session={session.clone()} dispatch={dispatch.clone()} /> },
        Tab::Graph => crate::check::state_graph(session),
        Tab::Lesson => {
            let prose = markdown(crate::markdown::blocks(&lesson.prose));
            scrolling("lesson", all([tag("h2", "", plain(&lesson.title)), prose]))
        }
        Tab::Program => scrolling("program", code::program(&program.source, &program.remarks)),
    }
}

fn arrow_to_neighbour(event: KeyboardEvent) {
    let tab = event.target_unchecked_into::<HtmlElement>();
    let neighbour = match event.key().as_str() {
        // The page's own keys come first for someone who clicked the tab.
        _ if event.default_prevented() => None,
        "ArrowLeft" => tab.previous_element_sibling(),
        "ArrowRight" => tab.next_element_sibling(),
        _ => None,
    };
    if let Some(neighbour) = neighbour.map(JsCast::unchecked_into::<HtmlElement>) {
        neighbour.focus().ok();
        neighbour.click();
    }
}
