//! The list of lessons, as a page of its own and as the picker.

use interleave_lesson::{Listing, catalogue};
use web_sys::{Element, HtmlDialogElement};
use yew::prelude::*;

use super::text::{all, plain, sentence, span, tag};
use crate::browser;
use crate::model::Route;

pub fn page(reason: Option<&str>) -> Html {
    let notice = |reason| html! { <p class="notice" role="alert">{ sentence(reason) }</p> };
    html! {
        <main class="document lessons-page">
            { reason.map(notice) }
            <div class="card"><Picker /></div>
        </main>
    }
}

#[derive(Properties, PartialEq)]
pub struct PickerProps {
    #[prop_or_default]
    pub current: Option<String>,
    /// With this, the list is a dialog.
    #[prop_or_default]
    pub onclose: Option<Callback<()>>,
}

#[component]
pub fn Picker(PickerProps { current, onclose }: &PickerProps) -> Html {
    let search = use_state(String::new);
    let dialog = use_node_ref();
    use_effect_with(dialog.clone(), |dialog| {
        dialog.cast::<HtmlDialogElement>().map(|dialog| dialog.show_modal());
    });

    let typed = search.to_ascii_lowercase();
    let found: Vec<&Listing> = catalogue().iter().filter(|lesson| matches(lesson, &typed)).collect();
    let best = found.first().map(|lesson| Route::Lesson(lesson.id.to_owned()).address());
    let oninput = move |event: InputEvent| search.set(browser::value_of(&event));
    let close = {
        let dialog = dialog.clone();
        move || dialog.cast::<HtmlDialogElement>().iter().for_each(HtmlDialogElement::close)
    };
    let onkeydown = {
        let close = close.clone();
        move |event: KeyboardEvent| {
            if let (Some(address), "Enter") = (&best, event.key().as_str()) {
                // Otherwise the key would also press the button that gets the focus back.
                event.prevent_default();
                browser::window().location().set_hash(address).ok();
                close();
            }
        }
    };
    let chapters = found.chunk_by(|a, b| a.chapter == b.chapter).map(|lessons| chapter(lessons, current.as_deref()));
    let list = html! {
        <div class="lesson-list">
            <div class="search">
                <h2>{ "Lessons" }</h2>
                <a href="#/challenges">{ "Challenges" }</a>
                <a href={Route::Program.address()}>{ "New program" }</a>
                <a href={Route::Comparison.address()}>{ "Compare the algorithms" }</a>
                <input type="search" aria-label="Search the lessons" placeholder="Search" autofocus={onclose.is_some()} {oninput} {onkeydown} />
                if onclose.is_some() { <button class="square close" aria-label="Close">{ "×" }</button> }
            </div>
            { tag("div", "chapters", all(chapters)) }
            if found.is_empty() { { tag("p", "empty", plain("No lesson has all those words.")) } }
        </div>
    };
    let Some(onclose) = onclose else { return list };
    let onclick = move |event: MouseEvent| {
        let target = event.target_unchecked_into::<Element>();
        if target.tag_name() == "DIALOG" || target.closest("a, .close").ok().flatten().is_some() {
            close();
        }
    };
    html! { <dialog ref={dialog} aria-label="Lessons" {onclick} onclose={onclose.reform(drop)}>{ list }</dialog> }
}

fn matches(lesson: &Listing, typed: &str) -> bool {
    let text = [lesson.id, lesson.title, lesson.chapter, lesson.summary].join(" ").to_ascii_lowercase();
    typed.split_whitespace().all(|word| text.contains(word))
}

fn chapter(lessons: &[&Listing], current: Option<&str>) -> Html {
    let link = |lesson: &&Listing| {
        let href = Route::Lesson(lesson.id.to_owned()).address();
        let here = (current == Some(lesson.id)).then_some("page");
        html! { <li><a {href} aria-current={here}>{ span("title", lesson.title) }{ span("", lesson.summary) }</a></li> }
    };
    tag("section", "", all([tag("h3", "", plain(lessons[0].chapter)), tag("ul", "", all(lessons.iter().map(link)))]))
}
