//! The page's web worker. It checks, and does the wording and the layout too, so that the page stays small.
//!
//! Only this file knows the browser. Messages are JSON text; `desk` lists them.

mod challenge;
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

use js_sys::Function;
use serde_json::Value;
use wasm_bindgen::prelude::*;

/// static/scripts/checker.ts makes one for each worker, or for each stand-in for a worker.
#[wasm_bindgen]
pub struct Checker {
    desk: desk::Desk,
    seconds: f64,
}

struct Page<'a> {
    post: &'a Function,
    seconds: f64,
}

impl desk::Host for Page<'_> {
    fn post(&mut self, message: Value) {
        self.post.call1(&JsValue::NULL, &message.to_string().into()).unwrap_throw();
    }

    fn milliseconds(&mut self) -> f64 {
        js_sys::Date::now()
    }

    fn seconds_allowed(&self) -> f64 {
        self.seconds
    }
}

#[wasm_bindgen]
impl Checker {
    /// A check gets so many seconds.
    #[wasm_bindgen(constructor)]
    pub fn new(seconds: f64) -> Self {
        Self { desk: desk::Desk::default(), seconds }
    }

    pub fn handle(&mut self, request: &str, post: &Function) {
        self.desk.handle(request, &mut Page { post, seconds: self.seconds });
    }
}

fn main() {
    // What is thrown here reaches the page as the worker's error event.
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}
