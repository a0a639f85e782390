//! The top bar: the way to other lessons, and the theme.

use interleave_lesson::catalogue;
use interleave_syntax::Style;
use yew::prelude::*;

use super::lessons::Picker;
use super::text::{all, menu, plain, span, tag};
use crate::app::Dispatch;
use crate::browser;
use crate::check::element;
use crate::model::{Action, Model, Route};

pub fn view(model: &Model, dispatch: &Dispatch) -> Html {
    let (lesson, framed) = (model.setup().map(|setup| &setup.lesson), browser::is_framed());
    let place = lesson.and_then(|lesson| catalogue().iter().position(|listed| listed.id == lesson.id));
    // The scripts catch clicks on these, and fetch what they need.
    let tool = |name, label| element("button", &[("data-tool", name)], vec![plain(label)]);
    let link = |class, href, label| element("a", &[("class", class), ("href", href)], vec![plain(label)]);
    html! {
        <header class="bar top">
            if framed {
                { tag("h1", "", plain(lesson.map_or("Interleave", |lesson| &lesson.title))) }
            } else {
                { tag("h1", "", link("", "#/lessons", "Interleave")) }
                if let Some(lesson) = lesson {
                    <nav aria-label="Lessons">
                        { neighbour("Previous lesson", "‹", place.and_then(|place| place.checked_sub(1))) }
                        <button class="picker" aria-haspopup="dialog" title="Choose a lesson"
                            onclick={dispatch.on(Action::Pick(true))}>{ span("", &lesson.title) }</button>
                        { neighbour("Following lesson", "›", place.map(|place| place + 1)) }
                    </nav>
                }
            }
            { lesson.map(|lesson| tag("p", "summary", plain(&lesson.summary))) }
            <div class="tools">
                if !framed {
                    { link("button elsewhere", "#/challenges", "Challenges") }
                    { link("button elsewhere compare-link", "#/compare", "Compare") }
                    { link("button elsewhere new-program", "#/program", "New program") }
                }
                { style_switch(model, dispatch) }
                { lesson.map(|_| crate::editor::switch(model, dispatch)) }
                { model.session().map(|_| all([tool("present", "Present"), tool("share", "Share")])) }
                { tag("span", "tools-slot", Html::default()) }
                <button class="square theme" aria-label="Switch between light and dark" title="Light or dark"
                    onclick={|_| browser::switch_theme()}>{ "◐" }</button>
            </div>
            if model.picking {
                <Picker current={lesson.map(|lesson| lesson.id.clone())} onclose={dispatch.on::<()>(Action::Pick(false))} />
            }
        </header>
    }
}

fn style_switch(model: &Model, dispatch: &Dispatch) -> Html {
    let switchable = model.session().filter(|session| session.stage.bilingual && !model.editing && !model.concealed);
    let Some(session) = switchable else { return Html::default() };
    let dispatch = dispatch.clone();
    let onchange = move |event: Event| {
        let style = if browser::value_of(&event) == "C" { Style::C } else { Style::Pascal };
        browser::remember_style(style);
        dispatch.send(Action::Restyle(style));
    };
    let options = ["C", "Pascal"].map(|name| (name.to_owned(), name.to_owned())).into();
    menu(
        "Code style",
        options,
        if session.machine().program.style == Style::C { "C" } else { "Pascal" },
        onchange.into(),
    )
}

fn neighbour(label: &'static str, sign: &'static str, place: Option<usize>) -> Html {
    let Some(lesson) = place.and_then(|place| catalogue().get(place)) else {
        return html! { <span class="button square absent" aria-hidden="true">{ sign }</span> };
    };
    let href = Route::Lesson(lesson.id.to_owned()).address();
    html! { <a class="button square" aria-label={label} title={lesson.title} {href}>{ sign }</a> }
}
