//! What the editor can ask of the page. static/scripts/bridge.d.ts has the same calls in TypeScript.

use std::cell::RefCell;
use std::rc::Rc;

use interleave_machine::{Machine, Settings};
use interleave_syntax::{Diagnostic, Severity, Span, Style, encoding};
use js_sys::Array;
use wasm_bindgen::prelude::*;

use crate::app::Dispatch;
use crate::model::{Action, Edit, Model, own_program};

thread_local!(static PAGE: RefCell<(Option<Dispatch>, Settings)> = RefCell::default());

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = followEditor)]
    fn follow_editor(id: &str, visit: usize, source: &str, original: &str, edited: bool, editing: bool);
}

/// Called whenever the page has been drawn.
pub fn drawn(model: &Model, dispatch: &Dispatch) {
    let Some(setup) = model.setup() else { return follow_editor("", 0, "", "", false, false) };
    PAGE.set((Some(dispatch.clone()), setup.settings));
    let (original, visit) = (&setup.original, Rc::as_ptr(&setup.original).addr());
    follow_editor(&original.id, visit, model.source(), &original.source, setup.is_edited(), model.editing);
}

fn send(edit: Edit) {
    if let Some(dispatch) = PAGE.with_borrow(|page| page.0.clone()) {
        dispatch.send(Action::Edit(edit));
    }
}

#[wasm_bindgen]
pub fn show_editor(open: bool) {
    send(Edit::Show(open));
}

#[wasm_bindgen]
pub fn begin_program(file: &str) -> Result<String, String> {
    let lesson = own_program(file)?;
    let source = lesson.source.clone();
    PAGE.with_borrow_mut(|page| page.1 = lesson.settings);
    send(Edit::Begin(Rc::new(lesson)));
    Ok(source)
}

#[wasm_bindgen]
pub fn run_text(text: String) -> Array {
    let (runs, diagnostics) = match Machine::compile(&text, PAGE.with_borrow(|page| page.1)) {
        Ok(machine) => (true, machine.program.remarks.clone()),
        Err(diagnostics) => (false, diagnostics),
    };
    let (pascal, problems) = (Style::of(&text) == Style::Pascal, Array::new());
    for diagnostic in &diagnostics {
        problems.push(&problem(diagnostic));
    }
    send(Edit::Text { text, runs });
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
