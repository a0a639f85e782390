//! What the page's scripts can ask of it. static/scripts/bridge.d.ts has the same calls in TypeScript.

mod describe;
mod drive;
mod lesson;

use std::cell::RefCell;

use wasm_bindgen::prelude::*;

use crate::app::Dispatch;
use crate::model::{Action, Model};

thread_local!(static PAGE: RefCell<Option<(Model, Dispatch)>> = const { RefCell::new(None) });

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = pageDrawn)]
    fn page_drawn();
}

/// Called whenever the page has been drawn.
pub fn drawn(model: &Model, dispatch: &Dispatch) {
    PAGE.set(Some((model.clone(), dispatch.clone())));
    page_drawn();
}

/// The model as it was last drawn.
fn model() -> Option<Model> {
    PAGE.with_borrow(|page| page.as_ref().map(|(model, _)| model.clone()))
}

pub fn send(action: Action) {
    if let Some(dispatch) = PAGE.with_borrow(|page| page.as_ref().map(|(_, dispatch)| dispatch.clone())) {
        dispatch.send(action);
    }
}
