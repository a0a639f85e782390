//! Orders from the scripts.

use interleave_syntax::Style;
use wasm_bindgen::prelude::*;

use super::{model, send};
use crate::data::Data;
use crate::model::{Action, Command, Lap, Saved, Screen};

fn saved(run: &Data) -> Saved {
    let numbers = |name| run.list(name).iter().map(|it| it.as_number() as i32).collect::<Vec<_>>();
    let lap = match numbers("loop")[..] {
        [first, length] if first > 1 && length > 0 => Some(Lap { first: first as usize, length: length as usize }),
        _ => None,
    };
    Saved {
        id: run.text("id"),
        file: run.text("file"),
        source: run.maybe("source"),
        style: run.maybe("style").map(|style| if style == "c" { Style::C } else { Style::Pascal }),
        settings: run.text("settings"),
        sizes: numbers("sizes"),
        scenario: run.number("scenario").map(|index| index as usize),
        schedule: run.maybe("schedule"),
        lap,
        ending: run.text("ending"),
        moment: run.number("moment").unwrap_or_default() as usize,
    }
}

/// Throws the reason if the run cannot be shown. With `dry`, that is all it does.
#[wasm_bindgen]
pub fn drive_open(run: JsValue) -> Result<(), String> {
    let run = Data::from(run);
    let screen = saved(&run).restore()?;
    if !run.is("dry") {
        send(Action::Replace(screen));
        send(Action::Conceal(run.is("concealed")));
    }
    Ok(())
}

#[wasm_bindgen]
pub fn drive_page(order: &str, text: String) {
    let session = model().and_then(|model| model.session().cloned());
    send(match order {
        "next" => Command::Next.into(),
        "back" => Command::Back.into(),
        "reset" => Command::Reset.into(),
        "play" => Command::Playing(true).into(),
        "pause" => Command::Playing(false).into(),
        "go" => Command::Go(text.parse().unwrap_or_default()).into(),
        "travel" => Command::Travel { schedule: text, onward: true }.into(),
        "hint" => Command::Hint(session.and_then(|session| session.machine().process_named(&text))).into(),
        "locks" => Action::Set("locks", text),
        "reveal" => Action::Conceal(false),
        "slot" => Action::Replace(Screen::Slot),
        _ => Action::Replace(Screen::Lessons(Some(text))),
    });
}
