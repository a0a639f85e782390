//! What the editor can ask of the page. static/scripts/bridge.d.ts has the same calls in TypeScript.

use std::cell::Cell;

use interleave_machine::run::History;
use interleave_machine::{Machine, Settings};
use interleave_syntax::{Diagnostic, Severity, Span, Style, encoding};
use js_sys::Array;
use wasm_bindgen::prelude::*;

use crate::model::{Action, Edit, Model, OWN, Setup};

thread_local!(static SETTINGS: Cell<Settings> = Cell::default());
thread_local!(static VISIT: Cell<usize> = Cell::default());

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = followEditor)]
    fn follow_editor(id: &str, visit: usize, source: &str, original: &str, edited: bool, editing: bool);
}

/// Called whenever the page has been drawn.
pub fn drawn(model: &Model) {
    let Some(setup) = model.setup() else { return follow_editor("", 0, "", "", false, false) };
    SETTINGS.set(setup.settings);
    let (original, visit) = (&setup.original, setup.visit());
    VISIT.set(visit);
    follow_editor(&original.id, visit, model.source(), &original.source, setup.is_edited(), model.editing);
}

fn send(edit: Edit) {
    crate::host::send(Action::Edit(edit));
}

#[wasm_bindgen]
pub fn show_editor(open: bool) {
    send(Edit::Show(open));
}

#[wasm_bindgen]
pub fn begin_program(file: &str) -> Result<String, String> {
    let setup = Setup::read(OWN, file)?;
    let source = setup.lesson.source.clone();
    SETTINGS.set(setup.settings);
    VISIT.set(setup.visit());
    send(Edit::Begin(setup));
    Ok(source)
}

#[wasm_bindgen]
pub fn drive_revision(file: &str) -> Result<(), String> {
    send(Edit::Revise(Setup::read(OWN, file)?));
    Ok(())
}

#[wasm_bindgen]
pub fn describe_unplayable(file: &str) -> Result<Array, String> {
    let (lesson, faults) = (Setup::read(OWN, file)?.lesson, Array::new());
    for scenario in &lesson.scenarios {
        let reason = match Machine::compile(&lesson.source_with(&scenario.sizes), scenario.settings) {
            Ok(machine) => match scenario.schedule(&machine).and_then(|moves| History::new(&machine, &moves)) {
                Ok(_) => continue,
                Err(error) => error.to_string(),
            },
            Err(_) => "the program has errors at its sizes and settings".to_owned(),
        };
        faults.push(&list(&[&scenario.name.as_str().into(), &reason.as_str().into()]));
    }
    Ok(faults)
}

#[wasm_bindgen]
pub fn describe_constant(text: &str, name: &str) -> Option<i32> {
    interleave_syntax::constant(text, name)
}

#[wasm_bindgen]
pub fn run_text(text: String) -> Array {
    let (runs, diagnostics) = match Machine::compile(&text, SETTINGS.get()) {
        Ok(machine) => (true, machine.program.remarks.clone()),
        Err(diagnostics) => (false, diagnostics),
    };
    let (pascal, problems) = (Style::of(&text) == Style::Pascal, Array::new());
    for diagnostic in &diagnostics {
        problems.push(&problem(diagnostic));
    }
    send(Edit::Text { text, runs, visit: VISIT.get() });
    list(&[&runs.into(), &pascal.into(), &problems])
}

#[wasm_bindgen]
pub fn mark_line(text: &str, line: usize, critical: bool) -> Option<String> {
    interleave_syntax::mark_line(text, line, critical)
}

#[wasm_bindgen]
pub fn encoding_of(bytes: &[u8]) -> String {
    encoding::label(bytes).to_owned()
}

#[wasm_bindgen]
pub fn normalise(text: &str) -> Result<String, String> {
    Ok(encoding::normalise(text)?)
}

fn problem(diagnostic: &Diagnostic) -> Array {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "note",
    };
    let (mut label, edits) = ("", Array::new());
    if let Some(fix) = &diagnostic.fix {
        label = &fix.label;
        for (span, text) in &fix.edits {
            edits.push(&placed(*span, text));
        }
    }
    let (at, hint) = (placed(diagnostic.span, &diagnostic.message), diagnostic.hint.as_deref().unwrap_or_default());
    list(&[&severity.into(), &at, &hint.into(), &label.into(), &edits])
}

fn placed(span: Span, text: &str) -> Array {
    list(&[&span.start.into(), &span.end.into(), &text.into()])
}

fn list(items: &[&JsValue]) -> Array {
    let list = Array::new();
    for item in items {
        list.push(item);
    }
    list
}
