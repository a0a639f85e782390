//! The keys of the playground, and of a presenter's clicker.

use std::cell::Cell;
use std::rc::Rc;

use web_sys::{Event, KeyboardEvent};

use crate::browser::{self, around};
use crate::state::{Command, State, Store, Wish};

pub fn listen(store: &Store) {
    let (store, tabbing) = (store.clone(), Rc::new(Cell::new(true)));
    let pointed = tabbing.clone();
    browser::listen(&browser::document(), "pointerdown", move |_: &Event| pointed.set(false)).forget();
    let hear = move |event: &KeyboardEvent| {
        tabbing.set(tabbing.get() || event.key() == "Tab");
        let is_elsewhere = browser::find("dialog[open]").is_some() || around(event, ".editor, .document").is_some();
        if event.ctrl_key() || event.meta_key() || event.alt_key() || is_elsewhere {
            return;
        }
        let is_presenting = store.get().presentation.is_some();
        if event.key() == "Escape" {
            // An open menu closes itself.
            if browser::find(".menu[open]").is_none() {
                store.update(escape);
            }
        } else if is_presenting && event.key() == "F5" {
            // A clicker's start button, which would reload the page.
            browser::fill_screen(true);
        } else if let Some(wish) = wish(event).filter(|_| is_presenting) {
            if matches!(wish, Wish::Forward | Wish::Back | Wish::Ask) {
                browser::find(".menu[open]").map(|menu| menu.remove_attribute("open"));
            }
            store.update(|state| state.grant(wish));
        } else if let Some(command) = command(event, tabbing.get()) {
            store.run(command);
        } else {
            return;
        }
        event.prevent_default();
    };
    browser::listen(&browser::document(), "keydown", hear).forget();
}

/// Closes the innermost thing that is open.
fn escape(state: &mut State) {
    if state.session().is_some_and(|session| session.question.is_some()) {
        state.run(Command::Withdraw);
    } else if state.check.explained.is_some() {
        state.check_mut().explained = None;
    } else if !std::mem::take(&mut state.view.shows_graph) && state.presentation.take().is_none() {
        state.run(Command::Withdraw);
    }
}

fn wish(event: &KeyboardEvent) -> Option<Wish> {
    let within = |selector| around(event, selector).is_some();
    Some(match event.key().as_str() {
        // A clicker must work wherever the last click left the focus.
        "PageDown" => Wish::Forward,
        "PageUp" => Wish::Back,
        // On some layouts a digit's key, which steps a process, types one of these signs.
        _ if event.code().starts_with("Digit") || within("input:is([type=text], [type=number])") => return None,
        "ArrowRight" | "ArrowLeft" if within("select, [role=tablist], [type=radio]") => return None,
        "ArrowRight" => Wish::Forward,
        "ArrowLeft" => Wish::Back,
        // A clicker's blank-screen button sends one of these.
        "." | "b" | "B" => Wish::Ask,
        "+" | "=" => Wish::Larger,
        "-" => Wish::Smaller,
        _ => return None,
    })
}

fn command(event: &KeyboardEvent, tabbing: bool) -> Option<Command> {
    let within = |selector| around(event, selector).is_some();
    match event.key().as_str() {
        // Someone who clicked a menu means a digit for a process.
        _ if within("select") && (tabbing || !event.code().starts_with("Digit")) => None,
        _ if within("textarea, [contenteditable], input:not([type=range], [type=checkbox])") => None,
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
