//! Keys: 1–9 step, ← and → move, space plays, Escape withdraws a question.

use std::cell::Cell;
use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use crate::app::Dispatch;
use crate::browser;
use crate::model::Command;

pub fn listen(dispatch: &Dispatch) -> [EventListener; 2] {
    let (document, dispatch) = (browser::document(), dispatch.clone());
    let tabbing = Rc::new(Cell::new(true));
    let pointed = tabbing.clone();
    let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
    [
        EventListener::new(&document, "pointerdown", move |_| pointed.set(false)),
        EventListener::new_with_options(&document, "keydown", options, move |event| {
            let Some(event) = event.dyn_ref::<KeyboardEvent>() else { return };
            tabbing.set(tabbing.get() || event.key() == "Tab");
            if let Some(command) = command(event, tabbing.get()) {
                event.prevent_default();
                dispatch.send(command);
            }
        }),
    ]
}

fn command(event: &KeyboardEvent, tabbing: bool) -> Option<Command> {
    let target = event.target()?.dyn_into::<Element>().ok()?;
    let within = |selector| target.closest(selector).ok().flatten().is_some();
    if event.ctrl_key() || event.meta_key() || event.alt_key() || within("dialog, .editor, .lessons-page") {
        return None;
    }
    match event.key().as_str() {
        "Escape" => Some(Command::Withdraw),
        _ if within("select, textarea, [contenteditable], input:not([type=range], [type=checkbox])") => None,
        "ArrowLeft" | "ArrowRight" if within("[role=tablist]") && tabbing => None,
        "ArrowLeft" => Some(Command::Back),
        "ArrowRight" => Some(Command::Next),
        // Someone who reached a control by keyboard expects space to press it.
        " " if tabbing && within("button, summary, [type=checkbox]") => None,
        " " => Some(Command::PlayOrPause),
        key => {
            // With Shift, or on some layouts without it, the digit keys type other characters.
            let code = event.code();
            let digit = code.strip_prefix("Digit").unwrap_or(key).parse::<usize>().ok()?;
            Some(Command::MoveNumber { index: digit.checked_sub(1)?, join: event.shift_key() })
        }
    }
}
