//! Small parts that every feature uses.

mod dialog;
mod fields;
mod follow;
mod menu;
mod size;
mod tabs;
mod words;

use std::rc::Rc;

pub use dialog::Dialog;
pub use fields::{Checkbox, CopyButton, CopyField, FileButton, NumberField, Select};
pub use follow::{Follow, Unfolded, reveal};
pub use menu::Menu;
pub use size::use_size;
pub use tabs::TabList;
pub use words::{
    badge, colour, grid, markdown, narrated, section_name, sentence, sign, truth, unbroken_pieces, wrapping,
};
use yew::prelude::*;

use crate::state::{Session, State, Store};

#[derive(Properties, PartialEq)]
pub struct StateProps {
    pub state: Rc<State>,
}

#[derive(Properties, PartialEq)]
pub struct SessionProps {
    pub session: Rc<Session>,
}

#[hook]
pub fn use_store() -> Store {
    use_context().expect("`App` provides the store")
}

/// Gives the element the focus when it appears, and whenever `occasion` changes. A frame leaves the host's focus alone.
#[hook]
pub fn use_focus<Occasion: PartialEq + 'static>(occasion: Occasion, is_wanted: bool) -> NodeRef {
    let (node, is_framed) = (use_node_ref(), use_store().get().host.is_framed());
    let target = node.clone();
    use_effect_with(occasion, move |_| {
        let may = is_wanted && (!is_framed || crate::browser::document().has_focus().unwrap_or_default());
        target.cast::<web_sys::HtmlElement>().filter(|_| may).map(|element| element.focus());
    });
    node
}
