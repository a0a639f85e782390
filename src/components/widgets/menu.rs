//! A button with more behind it.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, Node};
use yew::prelude::*;

use crate::browser::{self, around, listen};

#[derive(Properties, PartialEq)]
pub struct MenuProps {
    pub label: AttrValue,
    #[prop_or_default]
    pub class: Classes,
    /// If the label is too short to be read out.
    #[prop_or_default]
    pub name: Option<AttrValue>,
    /// A press on a link or a button closes the menu, unless that has the class `stays`.
    pub children: Html,
}

#[component]
pub fn Menu(MenuProps { label, class, name, children }: &MenuProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let (outside, escaping) = (node.clone(), node.clone());
        let listeners = [
            listen(&browser::document(), "pointerdown", move |event: &Event| {
                let target = event.target().and_then(|target| target.dyn_into::<Node>().ok());
                outside
                    .cast::<Element>()
                    .filter(|menu| !menu.contains(target.as_ref()))
                    .map(|menu| menu.remove_attribute("open"));
            }),
            listen(&browser::document(), "keydown", move |event: &KeyboardEvent| {
                escaping.cast::<Element>().filter(|_| event.key() == "Escape").inspect(close);
            }),
        ];
        move || drop(listeners)
    });
    let menu = node.clone();
    let onclick = move |event: MouseEvent| {
        around(&event, "a, button:not(.stays)").and(menu.cast::<Element>()).inspect(close);
    };
    html! {
        <details ref={node} class={classes!("menu", class.clone())}>
            <summary class="button" aria-label={name} title={name}>{ label }</summary>
            <div class="card popup" {onclick}>{ children.clone() }</div>
        </details>
    }
}

fn close(menu: &Element) {
    if menu.has_attribute("open") && menu.matches(":focus-within").unwrap_or_default() {
        menu.first_element_child().map(|summary| summary.unchecked_into::<HtmlElement>().focus());
    }
    menu.remove_attribute("open").ok();
}
