//! What web/loader.ts offers: the rest of the site, wherever the page has found it.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = interleave)]
extern "C" {
    /// `hear` gets each reply, and `fail` a sentence if the checker has ended.
    #[wasm_bindgen(js_name = openChecker)]
    pub fn open_checker(hear: &Closure<dyn Fn(String)>, fail: &Closure<dyn Fn(String)>) -> Checker;

    /// Fetches CodeMirror, and makes an editor that calls the listener's functions.
    #[wasm_bindgen(js_name = openEditor, catch)]
    pub async fn open_editor(listener: &JsValue) -> Result<JsValue, JsValue>;

    /// Installs the service worker. `tell` hears `preparing`, `ready`, `impossible` or `updated`.
    #[wasm_bindgen(js_name = keepOffline)]
    pub fn keep_offline(tell: &JsValue);

    #[wasm_bindgen(js_name = fileNames)]
    pub fn file_names() -> Vec<String>;

    #[wasm_bindgen(js_name = fileBytes, catch)]
    async fn file_bytes(name: &str) -> Result<JsValue, JsValue>;
}

#[wasm_bindgen]
extern "C" {
    pub type Checker;
    #[wasm_bindgen(method)]
    pub fn send(this: &Checker, request: &str);
    #[wasm_bindgen(method)]
    pub fn close(this: &Checker);

    /// `CodeEditor` in web/editor/main.ts.
    #[derive(Clone, PartialEq)]
    pub type CodeEditor;
    #[wasm_bindgen(method)]
    pub fn attach(this: &CodeEditor, parent: &web_sys::Element);
    /// A new `generation` has no undo history. Within one, another text is a step that can be undone.
    #[wasm_bindgen(method, js_name = showText)]
    pub fn show_text(this: &CodeEditor, text: &str, generation: u32);
    #[wasm_bindgen(method, js_name = showReading)]
    pub fn show_reading(this: &CodeEditor, reading: JsValue);
    #[wasm_bindgen(method, js_name = showMarkers)]
    pub fn show_markers(this: &CodeEditor, markers: JsValue);
    #[wasm_bindgen(method, js_name = cursorLine)]
    pub fn cursor_line(this: &CodeEditor) -> usize;
    #[wasm_bindgen(method)]
    pub fn focus(this: &CodeEditor);
    #[wasm_bindgen(method)]
    pub fn undo(this: &CodeEditor);
    #[wasm_bindgen(method)]
    pub fn redo(this: &CodeEditor);
    #[wasm_bindgen(method, js_name = nextProblem)]
    pub fn next_problem(this: &CodeEditor);
}

/// One of the site's own files.
pub async fn site_file(name: &str) -> Result<Vec<u8>, String> {
    Ok(file_bytes(name).await.map_err(super::reason)?.unchecked_into::<Uint8Array>().to_vec())
}
