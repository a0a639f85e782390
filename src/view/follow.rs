//! A scrolling box that keeps what matters in view.

use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct FollowProps {
    pub class: AttrValue,
    pub label: AttrValue,
    /// Whenever this changes, the box scrolls to its child of class `followed`. In between, the user may scroll.
    pub token: usize,
    /// Its first control takes the focus instead, and gives it back when the box goes.
    #[prop_or_default]
    pub focus: bool,
    pub children: Html,
}

#[component]
pub fn Follow(props: &FollowProps) -> Html {
    let node = use_node_ref();
    // A frame must not take the focus from the page that holds it.
    let focus = props.focus && crate::browser::document().has_focus().unwrap_or_default();
    use_effect_with((node.clone(), props.token), move |(node, _)| {
        let before = crate::browser::document().active_element().filter(|_| focus);
        match node.cast::<HtmlElement>() {
            Some(frame) if focus => drop(find(&frame, "button, input").map(|control| control.focus())),
            Some(frame) => reveal(&frame, 0),
            None => {}
        }
        move || drop(before.map(|element| element.unchecked_into::<HtmlElement>().focus()))
    });
    html! {
        <div ref={node} class={&props.class} role="group" aria-label={&props.label} tabindex={(!props.focus).then_some("0")}>
            { props.children.clone() }
        </div>
    }
}

fn find(frame: &HtmlElement, selector: &str) -> Option<HtmlElement> {
    frame.query_selector(selector).ok().flatten().map(JsCast::unchecked_into)
}

/// Scrolls the frame, and never the page, until its `followed` child and a neighbour on each side are in view.
/// The top `covered` pixels lie under a heading.
pub fn reveal(frame: &HtmlElement, covered: i32) {
    let Some(followed) = find(frame, ".followed") else { return };
    let (top, height) = (followed.offset_top(), followed.offset_height());
    let margin = height.min((frame.client_height() - covered - height) / 2).max(0);
    let (least, most) = (top + height + margin - frame.client_height(), top - margin - covered);
    frame.set_scroll_top(frame.scroll_top().max(least).min(most));
}
