//! The menu of templates and earlier drafts.

use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::HtmlSelectElement;
use yew::prelude::*;

use crate::browser::{self, timing::local_time};
use crate::components::widgets::use_store;
use crate::formats::drafts::Earlier;
use crate::state::{State, templates};

const FORGET: &str = "forget";

#[derive(Properties, PartialEq)]
pub struct StartFromProps {
    pub earlier: Rc<[Earlier]>,
}

#[component]
pub fn StartFrom(StartFromProps { earlier }: &StartFromProps) -> Html {
    let (store, node, drafts) = (use_store(), use_node_ref(), earlier.clone());
    let menu = node.clone();
    use_effect(move || menu.cast::<HtmlSelectElement>().into_iter().for_each(|menu| menu.set_selected_index(0)));
    let onchange = move |event: Event| {
        let value = browser::value_of(&event);
        event.target_unchecked_into::<HtmlSelectElement>().set_selected_index(0);
        let template = value.parse().ok().and_then(|index| templates().into_iter().nth(index));
        match (template, drafts.iter().find(|earlier| earlier.key == value)) {
            (Some((_, template)), _) => store.update(|state| state.start_from(&template, None)),
            (_, Some(earlier)) => store.update(|state| state.start_from(&earlier.draft, Some(&earlier.key))),
            _ if value == FORGET && confirms_deleting(drafts.len()) => store.update(State::forget_earlier_drafts),
            _ => {}
        }
    };
    let option = |value: String, label: String| html! { <option {value}>{ label }</option> };
    html! {
        <select ref={node} aria-label="Start from" {onchange} onkeydown={open_on_arrow}>
            <option value="none">{ "Start from…" }</option>
            <optgroup label="Templates">
                { for templates().into_iter().enumerate().map(|(index, (label, _))| option(index.to_string(), label.to_owned())) }
            </optgroup>
            if !earlier.is_empty() {
                <optgroup label="Earlier drafts">
                    { for earlier.iter().map(|it| option(it.key.clone(), format!("{}, {}", it.draft.name, local_time(&it.saved)))) }
                    <option value={FORGET}>{ "Delete the earlier drafts…" }</option>
                </optgroup>
            }
        </select>
    }
}

fn confirms_deleting(count: usize) -> bool {
    let drafts = if count == 1 { "the earlier draft".to_owned() } else { format!("all {count} earlier drafts") };
    browser::window().confirm_with_message(&format!("Delete {drafts} for good?")).unwrap_or_default()
}

/// On a closed menu these keys would choose at once, and nothing past the first entry could be reached.
fn open_on_arrow(event: KeyboardEvent) {
    let Some(menu) = event.target().filter(|_| event.key().starts_with("Arrow") && !event.alt_key()) else { return };
    if let Ok(show) = js_sys::Reflect::get(&menu, &"showPicker".into()).and_then(JsCast::dyn_into::<js_sys::Function>) {
        event.prevent_default();
        show.call0(&menu).ok();
    }
}
