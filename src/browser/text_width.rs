//! How wide a text is drawn, in the reader's own fonts.

use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::{document, root, style};

/// Fonts are measured at this size, and scaled.
const SIZE: f64 = 100.0;

#[derive(Clone, Copy)]
pub enum Font {
    Plain,
    Bold,
    Code,
}

fn pen(font: Font) -> Option<CanvasRenderingContext2d> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    let pen: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    let (weight, family) = match font {
        Font::Plain => (400, "--sans"),
        Font::Bold => (700, "--sans"),
        Font::Code => (400, "--mono"),
    };
    pen.set_font(&format!("{weight} {SIZE}px {}", style(&root(), family)));
    Some(pen)
}

thread_local!(static PENS: [Option<CanvasRenderingContext2d>; 3] = [Font::Plain, Font::Bold, Font::Code].map(pen));

/// In `em`.
pub fn width(text: &str, font: Font) -> f64 {
    let measured = PENS.with(|pens| pens[font as usize].as_ref()?.measure_text(text).ok());
    measured.map_or(0.65 * text.chars().count() as f64, |metrics| metrics.width() / SIZE)
}
