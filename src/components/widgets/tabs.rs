//! A row of tabs.

use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::truth;

#[derive(Properties, PartialEq)]
pub struct TabListProps {
    pub labels: Vec<Html>,
    pub chosen: usize,
    pub onchoose: Callback<usize>,
}

#[component]
pub fn TabList(TabListProps { labels, chosen, onchoose }: &TabListProps) -> Html {
    let tab = |(index, label): (usize, &Html)| {
        html! {
            <button role="tab" aria-selected={truth(index == *chosen)} tabindex={if index == *chosen { "0" } else { "-1" }}
                onclick={onchoose.reform(move |_| index)}>{ label.clone() }</button>
        }
    };
    html! { <div role="tablist" onkeydown={arrow_to_neighbour}>{ for labels.iter().enumerate().map(tab) }</div> }
}

fn arrow_to_neighbour(event: KeyboardEvent) {
    let tab = event.target_unchecked_into::<HtmlElement>();
    let neighbour = match event.key().as_str() {
        // The page's own keys come first for someone who clicked the tab.
        _ if event.default_prevented() => None,
        "ArrowLeft" => tab.previous_element_sibling().or_else(|| tab.parent_element()?.last_element_child()),
        "ArrowRight" => tab.next_element_sibling().or_else(|| tab.parent_element()?.first_element_child()),
        _ => None,
    };
    if let Some(neighbour) = neighbour.map(JsCast::unchecked_into::<HtmlElement>) {
        neighbour.focus().ok();
        neighbour.click();
    }
}
