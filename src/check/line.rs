//! One running worker. Dropping the line ends it, however busy it is.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use js_sys::Array;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, BlobPropertyBag, MessageEvent, Url, Worker};

use super::data::{Data, json};
use crate::browser;

const STAMP: &str = env!("INTERLEAVE_STAMP");

pub enum Reply {
    Progress(Data),
    Answer(Data),
    /// A sentence for the user.
    Failure(&'static str),
}

pub const CANNOT_START: &str = "The checker could not be started.";

pub struct Line {
    worker: Worker,
    script: String,
    _listeners: [EventListener; 2],
}

impl Line {
    /// Starts a worker, and sends it the `first` request once it is ready.
    pub fn open(first: String, hear: fn(Reply)) -> Option<Self> {
        let script = loader()?;
        let worker = Worker::new(&script).ok()?;
        let ready = Rc::new(std::cell::Cell::new(false));
        let (asked, was_ready) = (worker.clone(), ready.clone());
        let messages = EventListener::new(&worker, "message", move |event| {
            let message = Data::parse(&event.unchecked_ref::<MessageEvent>().data().as_string().unwrap_or_default());
            match message.text("kind").as_str() {
                "ready" if message.text("stamp") == STAMP => {
                    ready.set(true);
                    asked.post_message(&first.as_str().into()).ok();
                }
                "ready" => hear(Reply::Failure("The checker is from another version of this site. Reload the page.")),
                "progress" => hear(Reply::Progress(message.get("body"))),
                "answer" => hear(Reply::Answer(message.get("body"))),
                _ => {
                    web_sys::console::error_1(&message.text("reason").into());
                    hear(Reply::Failure("The checker could not check this program."));
                }
            }
        });
        let options = EventListenerOptions::enable_prevent_default();
        let errors = EventListener::new_with_options(&worker, "error", options, move |event| {
            // Otherwise the error would go on to the window, and be taken for the page's own.
            event.prevent_default();
            web_sys::console::error_1(event);
            hear(Reply::Failure(if was_ready.get() { "The checker broke down." } else { CANNOT_START }));
        });
        Some(Self { worker, script, _listeners: [messages, errors] })
    }

    pub fn send(&self, request: &str) {
        self.worker.post_message(&request.into()).ok();
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.worker.terminate();
        Url::revoke_object_url(&self.script).ok();
    }
}

/// The address of a script that loads the worker. A blob can start a worker even in a sandboxed frame.
fn loader() -> Option<String> {
    let base = browser::document().base_uri().ok()??;
    let file = |ending: &str| {
        let address = Url::new_with_base(&format!("interleave-worker{ending}?v={STAMP}"), &base).ok()?;
        Some(json(&address.href().into()))
    };
    let (glue, module) = (file(".js")?, file("_bg.wasm")?);
    let text = format!("importScripts({glue}); wasm_bindgen({{ module_or_path: {module} }}).catch(reportError);");
    let kind = BlobPropertyBag::new();
    kind.set_type("text/javascript");
    let blob = Blob::new_with_str_sequence_and_options(&Array::of1(&JsValue::from(text)), &kind).ok()?;
    Url::create_object_url_with_blob(&blob).ok()
}
