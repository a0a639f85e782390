//! The list of lessons, as a page of its own and in the picker.

use interleave_lesson::{Listing, catalogue};
use yew::prelude::*;

use super::widgets::sentence;
use crate::browser;
use crate::formats::route::Route;

#[derive(Properties, PartialEq)]
pub struct LessonListProps {
    #[prop_or_default]
    pub current: Option<String>,
    #[prop_or_default]
    pub in_dialog: bool,
}

#[component]
pub fn LessonList(LessonListProps { current, in_dialog }: &LessonListProps) -> Html {
    let search = use_state(String::new);
    let typed = search.to_ascii_lowercase();
    let found: Vec<(usize, &Listing)> = (1..).zip(catalogue()).filter(|(_, lesson)| matches(lesson, &typed)).collect();
    let oninput = move |event: InputEvent| search.set(browser::value_of(&event));
    let onkeydown = |event: KeyboardEvent| {
        if event.key() == "Enter" {
            // Otherwise the key would also press the button that gets the focus back.
            event.prevent_default();
            browser::find(".lesson-list .chapters a").inspect(|best| best.click());
        }
    };
    let chapters =
        found.chunk_by(|a, b| a.1.chapter == b.1.chapter).map(|lessons| chapter(lessons, current.as_deref()));
    html! {
        <div class="lesson-list">
            <div class="search">
                <h2>{ "Lessons" }</h2>
                <a class="closes" href="#/challenges">{ "Challenges" }</a>
                <a class="closes" href={Route::Program.address()}>{ "New program" }</a>
                <a class="closes" href={Route::Comparison.address()}>{ "Compare the algorithms" }</a>
                <input type="search" aria-label="Search the lessons" placeholder="Search" autofocus={*in_dialog} {oninput} {onkeydown} />
                if *in_dialog { <button class="square closes" aria-label="Close">{ "×" }</button> }
            </div>
            <div class="chapters">{ for chapters }</div>
            if found.is_empty() { <p class="empty">{ "No lesson has all those words." }</p> }
        </div>
    }
}

fn matches(lesson: &Listing, typed: &str) -> bool {
    let text = [lesson.id, lesson.title, lesson.chapter, lesson.summary].join(" ").to_ascii_lowercase();
    typed.split_whitespace().all(|word| text.contains(word))
}

fn chapter(lessons: &[(usize, &Listing)], current: Option<&str>) -> Html {
    let link = |(number, lesson): &(usize, &Listing)| {
        html! {
            <li>
                <a class="closes" href={Route::Lesson(lesson.id.to_owned()).address()} aria-current={(current == Some(lesson.id)).then_some("page")}>
                    <span class="title">{ format!("{number}. {}", lesson.title) }</span>
                    <span>{ sentence(lesson.summary) }</span>
                </a>
            </li>
        }
    };
    html! { <section><h3>{ lessons[0].1.chapter }</h3><ul>{ for lessons.iter().map(link) }</ul></section> }
}
