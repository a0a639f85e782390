//! The few things that the page asks of the browser directly.

use interleave_syntax::Style;
use wasm_bindgen::prelude::*;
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

/// The part of the address from `#` on. What a frame shows is always up to the scripts.
pub fn address() -> String {
    if is_framed() { "#/embed".to_owned() } else { window().location().hash().unwrap_or_default() }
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
    remember("interleave-theme", theme);
}

/// Storage is refused in some frames and private windows. A choice then lasts for this visit.
fn remember(key: &str, value: &str) {
    if let Ok(Some(storage)) = window().local_storage() {
        storage.set_item(key, value).ok();
    }
}

const STYLE: &str = "interleave-style";

pub fn remember_style(style: Style) {
    remember(STYLE, if style == Style::C { "c" } else { "pascal" });
}

pub fn remembered_style() -> Option<Style> {
    match window().local_storage().ok()??.get_item(STYLE).ok()??.as_str() {
        "c" => Some(Style::C),
        "pascal" => Some(Style::Pascal),
        _ => None,
    }
}

/// The page is embedded or saved as one file, so the rest of the site is out of reach.
pub fn is_framed() -> bool {
    document().document_element().is_some_and(|root| root.has_attribute("data-frame"))
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = fetchLesson)]
    fn request_lesson(id: &str, then: JsValue);
}

/// Hands over the file of a lesson in the catalogue, or why it could not be had.
pub fn fetch_lesson(id: &str, then: impl FnOnce(Result<String, String>) + 'static) {
    let then = Closure::once_into_js(|found: bool, text: String| then(if found { Ok(text) } else { Err(text) }));
    request_lesson(id, then);
}

/// What the user has typed so far, if the field with this label has the focus.
pub fn being_typed(label: &str) -> Option<String> {
    let focused = document().active_element().filter(|it| it.get_attribute("aria-label").as_deref() == Some(label))?;
    Some(wasm_bindgen::JsCast::dyn_into::<web_sys::HtmlInputElement>(focused).ok()?.value())
}
