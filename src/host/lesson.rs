//! The parts from which static/scripts/classroom/share/lesson-file.ts makes a lesson file.

use interleave_lesson::Lesson;
use js_sys::{Array, Object};
use wasm_bindgen::prelude::*;

use super::describe::{MAX_ROWS, texts};
use super::model;
use crate::data::object;
use crate::model::Session;

#[wasm_bindgen]
pub fn describe_lesson() -> Option<Object> {
    let model = model()?;
    let session = model.session()?;
    let (setup, mut lesson) = (&session.stage.setup, as_shown(session));
    // The run takes the place of the scenario that it is.
    let same = session.script.as_ref().filter(|_| session.abandoned_script().is_none()).and_then(|it| it.scenario);
    let replaced = same.map(|index| lesson.scenarios.remove(index).name);
    Some(object(&[
        // The words of an edited lesson say that they are about another program.
        ("title", lesson.title.as_str().into()),
        ("chapter", setup.original.chapter.as_str().into()),
        ("summary", lesson.summary.as_str().into()),
        ("prose", lesson.prose.as_str().into()),
        ("program", lesson.program_sections().into()),
        ("others", lesson.run_sections().into()),
        ("dropped", (setup.lesson.scenarios.len() < setup.original.scenarios.len()).into()),
        ("scenario", replaced.into()),
        ("story", story(session).into()),
    ]))
}

/// The lesson with the present program, settings and sizes for its own.
fn as_shown(session: &Session) -> Lesson {
    let (setup, mut lesson) = (&session.stage.setup, Lesson::clone(&session.stage.setup.lesson));
    (lesson.source, lesson.settings) = (session.machine().program.source.clone(), session.machine().settings);
    lesson.sizes.iter_mut().zip(&setup.sizes).for_each(|(size, value)| size.default = *value);
    if setup.is_edited() {
        lesson.claims.clear();
    }
    lesson
}

/// For each moment, its moves and the scenario's comment on it, or else the narration.
fn story(session: &Session) -> Array {
    let (machine, story) = (session.machine(), Array::new());
    session.history.visit(machine, 1..=MAX_ROWS, |snapshot, steps| {
        let moves: Vec<String> = steps.iter().map(|step| step.chosen.text(machine)).collect();
        let told: Vec<String> = steps.iter().map(|step| step.narrate(machine)).collect();
        let mut words = session.commentary_at(snapshot.moment).map_or_else(|| told.join(" "), str::to_owned);
        // A lesson's scenario has no loop.
        if let Some(lap) = session.lap().filter(|lap| lap.first + lap.length == snapshot.moment + 1) {
            words += &format!(" The steps from M{} to here repeat for ever.", lap.first);
        }
        story.push(&texts(vec![moves.join(" "), words]));
    });
    story
}
