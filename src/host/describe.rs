//! What is on the screen, as data.

use interleave_machine::run::{Alarm, AlarmKind, Columns};
use interleave_machine::step::Move;
use interleave_syntax::Style;
use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::model;
use crate::data::object;

pub const MAX_ROWS: usize = 2000;

pub fn texts(items: Vec<String>) -> JsValue {
    items.into_iter().map(JsValue::from).collect::<Array>().into()
}

#[wasm_bindgen]
pub fn describe_run() -> Option<js_sys::Object> {
    let model = model()?;
    let (setup, session) = (model.setup()?, model.session());
    let schedule = session.and_then(|session| Some(session.history.schedule()?.text(session.machine())));
    let numbers = |numbers: &[i32]| JsValue::from(numbers.iter().map(|it| JsValue::from(*it)).collect::<Array>());
    let lap = session.and_then(|session| session.lap()).map(|lap| numbers(&[lap.first as i32, lap.length as i32]));
    Some(object(&[
        ("id", setup.original.id.as_str().into()),
        ("title", setup.original.title.as_str().into()),
        ("listed", setup.is_listed().into()),
        ("bare", setup.original.source.is_empty().into()),
        ("edited", setup.is_edited().into()),
        ("file", (*setup.file).into()),
        ("source", model.source().into()),
        ("pascal", (Style::of(model.source()) == Style::Pascal).into()),
        ("settings", session.map_or_else(|| setup.settings_text(), |it| it.stage.settings_text()).into()),
        ("sizes", numbers(&setup.sizes)),
        ("scenario", session.and_then(|it| Some(it.script.as_ref()?.scenario? as u32)).into()),
        ("schedule", schedule.into()),
        ("loop", lap.into()),
        ("ending", session.and_then(|session| session.ending()).into()),
        ("moment", session.map(|session| session.cursor() as u32).into()),
    ]))
}

#[wasm_bindgen]
pub fn describe_untouched_lesson() -> Option<String> {
    let model = model()?;
    let setup = &model.session().filter(|session| session.is_as_opened())?.stage.setup;
    setup.is_listed().then(|| setup.original.id.clone())
}

#[wasm_bindgen]
pub fn describe_moment() -> Option<js_sys::Object> {
    let model = model()?;
    let session = model.session()?;
    let (machine, now, cursor) = (session.machine(), &session.now, session.cursor());
    let moves = |moves: &[Move]| texts(moves.iter().map(|chosen| chosen.text(machine)).collect());
    let alarm = |alarm: &Alarm| {
        let kind = match alarm.kind {
            AlarmKind::Error => "error",
            AlarmKind::Exclusion => "exclusion",
            AlarmKind::Invariant => "invariant",
            AlarmKind::Deadlock => "deadlock",
        };
        let (title, message) = (alarm.kind.title(), alarm.message.as_str());
        object(&[("kind", kind.into()), ("title", title.into()), ("message", message.into())])
    };
    Some(object(&[
        ("title", session.stage.setup.lesson.title.as_str().into()),
        ("moment", (cursor as u32).into()),
        ("last", (session.history.last() as u32).into()),
        ("playing", session.playback.playing.into()),
        ("hasNext", session.has_next().into()),
        ("steps", moves(session.history.moves(cursor))),
        ("narration", now.steps.iter().map(|step| step.narrate(machine)).collect::<Vec<_>>().join(" ").into()),
        ("alarms", now.alarms.iter().map(alarm).collect::<Array>().into()),
        ("movers", moves(&now.snapshot.possible_moves(machine))),
        ("next", moves(session.history.moves(cursor + 1))),
        ("notice", session.notice.clone().into()),
        ("processes", texts(machine.processes.iter().map(|process| process.name.clone()).collect())),
    ]))
}

/// The headings, and then the rows from the earliest that is kept.
#[wasm_bindgen]
pub fn describe_table() -> Option<Array> {
    let model = model()?;
    let session = model.session()?;
    let (machine, first) = (session.machine(), session.history.first());
    let columns = Columns::compact(machine, 24);
    let rows = Array::of1(&texts(columns.headings(machine)));
    session.history.visit(machine, first..=first + MAX_ROWS - 1, |snapshot, steps| {
        rows.push(&texts(columns.row(machine, snapshot, steps).texts()));
    });
    Some(rows)
}
