//! The few things that the page asks of the browser directly.

use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{Document, Element, Event, HtmlInputElement, HtmlSelectElement, Window};

pub fn window() -> Window {
    web_sys::window().unwrap_throw()
}

pub fn document() -> Document {
    window().document().unwrap_throw()
}

/// The element that the page lives in, emptied of its loading message.
pub fn take_root() -> Element {
    let root = document().get_element_by_id("app").unwrap_throw();
    root.set_text_content(None);
    root
}

/// The part of the address from `#` on.
pub fn address() -> String {
    window().location().hash().unwrap_or_default()
}

fn matches(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

pub fn is_narrow() -> bool {
    matches("(max-width: 560px)")
}

/// What the field or menu behind an event now holds.
pub fn value_of(event: &Event) -> String {
    let Some(target) = event.target() else { return String::new() };
    match target.dyn_ref::<HtmlSelectElement>() {
        Some(menu) => menu.value(),
        None => target.unchecked_ref::<HtmlInputElement>().value(),
    }
}

/// Switches between light and dark. The boot script restores the choice on the next visit.
pub fn switch_theme() {
    let root = document().document_element().unwrap_throw();
    let dark =
        root.get_attribute("data-theme").map_or_else(|| matches("(prefers-color-scheme: dark)"), |now| now == "dark");
    let theme = if dark { "light" } else { "dark" };
    root.set_attribute("data-theme", theme).unwrap_throw();
    // Storage is refused in some frames and private windows. The theme then lasts for this visit.
    if let Ok(Some(storage)) = window().local_storage() {
        storage.set_item("interleave-theme", theme).ok();
    }
}
