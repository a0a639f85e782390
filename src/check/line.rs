//! One running checker, which static/scripts/page/checker.ts provides. Dropping the line ends it, however busy it is.

use wasm_bindgen::prelude::*;

use crate::data::Data;

#[wasm_bindgen]
extern "C" {
    type Checker;
    #[wasm_bindgen(js_name = openChecker)]
    fn open_checker(hear: &Closure<dyn Fn(JsValue)>) -> Checker;
    #[wasm_bindgen(method)]
    fn send(this: &Checker, request: &str);
    #[wasm_bindgen(method)]
    fn close(this: &Checker);
}

pub enum Reply {
    Progress(Data),
    Answer(Data),
    /// A sentence for the user.
    Failure(String),
}

pub struct Line {
    checker: Checker,
    _listener: Closure<dyn Fn(JsValue)>,
}

impl Line {
    pub fn open(hear: fn(Reply)) -> Self {
        let listener = Closure::new(move |message: JsValue| {
            let message = Data::from(message);
            hear(match message.text("kind").as_str() {
                "progress" => Reply::Progress(message.get("body")),
                "answer" => Reply::Answer(message.get("body")),
                _ => Reply::Failure(message.text("sentence")),
            });
        });
        Self { checker: open_checker(&listener), _listener: listener }
    }

    pub fn send(&self, request: &str) {
        self.checker.send(request);
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.checker.close();
    }
}
