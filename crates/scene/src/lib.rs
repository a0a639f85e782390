//! Draws a moment of a run as a small SVG tree. A scene knows the state and the names bound to it, and no lesson.
//!
//! This crate serves the page, and promises no stable interface.
#![doc(hidden)]

mod badge;
mod bands;
mod binding;
mod captions;
mod choices;
mod element;
mod figure;
mod geometry;
mod kinds;
mod lettering;
mod position;
mod sections;
mod shape;
mod stage;
mod token;
mod view;

pub use badge::badge;
pub use choices::{Choice, choices};
pub use element::Element;
pub use sections::Sections;
pub use view::View;

#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    /// `<svg class="scene" viewBox=…>`
    pub root: Element,
    /// The size is the same at every moment of a run.
    pub width: u32,
    pub height: u32,
    /// The picture in words.
    pub description: String,
    /// For each process, one to three words for what it is doing now, such as "hungry". Empty where the scene has none.
    pub words: Vec<String>,
}

/// `names` ties each of the kind's roles to a name in the program. Fails on an unknown kind or a bad binding, and
/// then at every moment alike.
pub fn draw(kind: &str, names: &[(String, String)], view: &View) -> Result<Scene, String> {
    if kind == "auto" {
        // Roles that are bound belong to a general kind.
        let best = if names.is_empty() { choices(view.machine) } else { choices::general(view.machine) }.swap_remove(0);
        return draw(best.kind, if names.is_empty() { &best.names } else { names }, view);
    }
    let kind = kinds::find(kind)?;
    (kind.draw)(&binding::Binding::new(kind.name, kind.roles, names, view.machine)?, view)
}
