//! What the page asks of the browser directly. It knows nothing of the page's state.

pub mod clipboard;
pub mod files;
pub mod loader;
pub mod storage;
pub mod text_width;
pub mod timing;

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use wasm_bindgen::prelude::*;
use web_sys::{Document, Element, Event, EventTarget, HtmlElement, Window};

pub fn window() -> Window {
    web_sys::window().unwrap_throw()
}

pub fn document() -> Document {
    window().document().unwrap_throw()
}

pub fn root() -> HtmlElement {
    document().document_element().unwrap_throw().unchecked_into()
}

pub fn find(selector: &str) -> Option<HtmlElement> {
    document().query_selector(selector).ok().flatten().map(JsCast::unchecked_into)
}

/// The part of the address from `#` on.
pub fn address() -> String {
    window().location().hash().unwrap_or_default()
}

pub fn matches(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

/// The window's width and height.
pub fn window_size() -> (f64, f64) {
    let pixels = |length: Result<JsValue, JsValue>| length.ok().and_then(|it| it.as_f64()).unwrap_or_default();
    (pixels(window().inner_width()), pixels(window().inner_height()))
}

pub fn style(element: &Element, property: &str) -> String {
    let style = window().get_computed_style(element).ok().flatten();
    style.and_then(|style| style.get_property_value(property).ok()).unwrap_or_default()
}

/// How many of the browser's pixels the page draws for one of its own, which is a sixteenth of a `rem`.
pub fn pixel() -> f64 {
    style(&root(), "font-size").trim_end_matches("px").parse().map_or(1.0, |size: f64| size / 16.0)
}

/// The element round the event's target that the selector picks.
pub fn around(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_ref::<Element>()?.closest(selector).ok().flatten()
}

/// Hears the event before its target does, and may prevent its default.
pub fn listen<Kind: JsCast>(target: &EventTarget, name: &'static str, hear: impl Fn(&Kind) + 'static) -> EventListener {
    let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
    EventListener::new_with_options(target, name, options, move |event| hear(event.unchecked_ref()))
}

/// What the field or menu behind an event now holds.
pub fn value_of(event: &Event) -> String {
    let value = event.target().and_then(|target| js_sys::Reflect::get(&target, &"value".into()).ok());
    value.and_then(|value| value.as_string()).unwrap_or_default()
}

/// As a plain object, for a script.
pub fn to_js(value: &impl serde::Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_throw()
}

/// What a script threw, in words.
pub fn reason(thrown: JsValue) -> String {
    thrown.as_string().unwrap_or_else(|| thrown.unchecked_into::<js_sys::Object>().to_string().into())
}

/// Goes into full screen, or out of it. Where that is refused, the window has to do.
pub fn fill_screen(fill: bool) {
    let (target, method): (JsValue, _) =
        if fill { (root().into(), "requestFullscreen") } else { (document().into(), "exitFullscreen") };
    // web-sys drops the promise, whose rejection would then be taken for the page's failure.
    let call =
        js_sys::Reflect::get(&target, &method.into()).and_then(|it| it.dyn_into::<js_sys::Function>()?.call0(&target));
    if let Ok(promise) = call.and_then(JsCast::dyn_into::<js_sys::Promise>) {
        wasm_bindgen_futures::spawn_local(async { drop(wasm_bindgen_futures::JsFuture::from(promise).await) });
    }
}
