//! The lesson's text, its sizes, and its prepared runs.

use std::rc::Rc;

use interleave_lesson::{Size, catalogue};
use yew::prelude::*;

use crate::components::widgets::{Checkbox, Select, StateProps, markdown, truth, use_store};
use crate::markdown::blocks;
use crate::state::{Shape, Store};

#[component]
pub fn Lesson(StateProps { state }: &StateProps) -> Html {
    let store = use_store();
    let Some(setup) = state.setup() else { return Html::default() };
    let (lesson, session) = (&setup.lesson, state.session());
    let chapter: Vec<_> = catalogue().iter().filter(|listed| listed.chapter == lesson.chapter).collect();
    let heading = match chapter.iter().position(|listed| listed.id == lesson.id) {
        Some(place) => format!("{} · {} of {}", lesson.chapter, place + 1, chapter.len()),
        None if setup.is_bare() => "The program".to_owned(),
        None => Some(lesson.chapter.clone()).filter(|it| !it.is_empty()).unwrap_or_else(|| "The lesson".to_owned()),
    };
    let followed =
        session.and_then(|session| session.script.as_ref().filter(|_| session.abandoned_script().is_none())?.scenario);
    let scenario = |(index, scenario): (usize, &interleave_lesson::Scenario)| {
        html! {
            <li><button class="link" aria-pressed={truth(followed == Some(index))} onclick={store.on(move |state| state.follow_scenario(index))}>{ &scenario.name }</button></li>
        }
    };
    // Under the run, or round a host's own words, the text would only push the verdicts out of sight.
    let lead = usize::from(state.host.embed().is_none() && state.shape() != Shape::Stacked);
    html! {
        <section class="lesson" aria-label="Lesson">
            <h2>{ heading }</h2>
            if state.view.welcomes {
                <p class="welcome" role="note" aria-label="Welcome">
                    <b>{ "You are the scheduler." }</b>{ " Press a " }<b>{ "Step" }</b>{ " button, or " }<b>{ "Play" }</b>{ ". " }
                    <button class="link" onclick={store.on(|state| state.view.end_welcome())}>{ "Got it" }</button>
                </p>
            }
            <Prose text={Rc::<str>::from(lesson.prose.as_str())} lead={lead + usize::from(setup.is_edited())} />
            if !lesson.sizes.is_empty() {
                <div class="sizes">{ for lesson.sizes.iter().zip(&setup.sizes).enumerate().map(|(index, it)| size(index, it, &store)) }</div>
            }
            if lesson.scenarios.len() > 1 {
                // A long list would push the verdicts out of sight.
                <details class="scenarios" open={lesson.scenarios.len() == 2 && lesson.sizes.len() < 2}>
                    <summary>{ format!("{} runs to watch", lesson.scenarios.len()) }</summary>
                    <ul>{ for lesson.scenarios.iter().enumerate().map(scenario) }</ul>
                </details>
            }
        </section>
    }
}

fn size(index: usize, (size, value): (&Size, &i32), store: &Store) -> Html {
    let resize = store.with(move |state, value| state.resize(index, value));
    if (size.least, size.most) == (0, 1) {
        return html! { <Checkbox label={size.label.clone()} checked={*value == 1} onchange={resize.reform(i32::from)} /> };
    }
    let options: Vec<_> =
        (size.least..=size.most).take(100).map(|value| (value.to_string(), value.to_string())).collect();
    let onchange = resize.reform(|value: String| value.parse().unwrap_or_default());
    html! { <label>{ &size.label }<Select label={size.label.clone()} {options} chosen={value.to_string()} {onchange} /></label> }
}

#[derive(Properties, PartialEq)]
struct ProseProps {
    text: Rc<str>,
    /// How many paragraphs show before the reader asks for the rest.
    lead: usize,
}

#[component]
fn Prose(ProseProps { text, lead }: &ProseProps) -> Html {
    let is_whole = use_state(|| false);
    use_effect_with((text.clone(), is_whole.setter()), |(_, is_whole)| is_whole.set(false));
    let (mut paragraphs, whole) = (blocks(text), *is_whole);
    let has_more = paragraphs.len() > *lead;
    paragraphs.truncate(if whole { usize::MAX } else { *lead });
    let label = match (whole, lead) {
        (true, _) => "Show less",
        (false, 0) => "Read the lesson",
        (false, _) => "Read on",
    };
    html! {
        <>
            <div class="prose">{ markdown(paragraphs) }</div>
            if has_more { <button class="link read-on" aria-expanded={truth(whole)} onclick={move |_| is_whole.set(!whole)}>{ label }</button> }
        </>
    }
}
