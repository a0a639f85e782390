//! Writes a run's timeline row by row, whole or as an exercise. In every format, a user's text stays text.
//!
//! This crate serves the command and the page, and promises no stable interface.
#![doc(hidden)]

mod aligned;
mod cell;
pub mod escape;
mod export;
mod html;
mod latex;
pub mod visible;

pub use aligned::{Aligned, readable_cells, readable_columns};
pub use cell::{Blanks, Part};
pub use export::{Export, Format};
