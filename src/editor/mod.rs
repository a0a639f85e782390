//! The editor's side of the page. The editor itself is static/scripts/editor, which is fetched when first needed.

mod bridge;

pub use bridge::drawn;
use yew::prelude::*;

use crate::app::Dispatch;
use crate::model::{Action, Edit, Model};
use crate::view::text::{button, plain, tag};

/// Where the editor puts itself. Yew must never give it children.
pub fn slot() -> Html {
    tag("div", "editor-slot", Html::default())
}

pub fn switch(model: &Model, dispatch: &Dispatch) -> Html {
    let label = if model.editing { "Close editor" } else { "Edit code" };
    button("edit-code", label, dispatch.on(Action::Edit(Edit::Show(!model.editing))))
}

/// The screen while the text has never compiled.
pub fn alone() -> Html {
    let words = plain("Nothing runs yet. The scene, the table and the verdicts appear once the code has no errors.");
    html! { <main class="playground editing" key="alone">{ slot() }{ tag("p", "card nothing-runs", words) }{ tag("div", "aside-slot", Html::default()) }</main> }
}
