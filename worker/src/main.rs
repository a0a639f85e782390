//! The page's web worker. It checks, and does the wording and the layout too, so that the page stays small.
//!
//! Only this file knows the browser. Messages are JSON text; `desk` lists them.

mod compare;
mod desk;
mod export;
mod graph;
mod markup;
mod outlook;
#[cfg(test)]
mod tests;
mod verdicts;
mod walk;

use serde_json::{Value, json};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

struct Page(DedicatedWorkerGlobalScope);

impl desk::Host for Page {
    fn post(&mut self, message: Value) {
        self.0.post_message(&message.to_string().into()).unwrap_throw();
    }

    fn milliseconds(&mut self) -> f64 {
        js_sys::Date::now()
    }
}

fn main() {
    // What is thrown here reaches the page as the worker's error event.
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let (mut desk, mut page) = (desk::Desk::default(), Page(scope.clone()));
    desk::Host::post(&mut page, json!({ "kind": "ready", "stamp": env!("INTERLEAVE_STAMP") }));
    let listener = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        desk.handle(&event.data().as_string().unwrap_or_default(), &mut page);
    });
    scope.set_onmessage(Some(listener.into_js_value().unchecked_ref()));
}
