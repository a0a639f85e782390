//! A scene as a picture that needs nothing from the page. It keeps to the SVG that slide programs understand.

use std::collections::BTreeMap;

use interleave_scene::{Element as Shape, Scene};
use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, CanvasRenderingContext2d, Element, HtmlCanvasElement, HtmlImageElement};

use crate::browser::{self, files, style};

const MARGIN: f64 = 8.0;
const HEADING_HEIGHT: f64 = 28.0;
const HEADING_SIZE: f64 = 15.0;
const PNG_SCALE: f64 = 3.0;
/// Written where an element differs from its parent.
const INHERITED: [&str; 7] =
    ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"];
const OF_TEXT: [&str; 4] = ["font-family", "font-size", "font-style", "text-anchor"];

pub struct Picture {
    svg: String,
    size: (f64, f64),
}

fn shape(tag: &'static str, attributes: impl IntoIterator<Item = (&'static str, String)>, text: Option<&str>) -> Shape {
    // XML has no way to write most control characters.
    let text =
        text.map(|text| text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}"));
    Shape { tag, attributes: attributes.into_iter().collect(), text, ..Shape::default() }
}

/// A property as it is drawn, in a form that more than browsers read.
fn portable(element: &Element, property: &str) -> String {
    let value = Some(style(element, property))
        .filter(|it| !it.eq_ignore_ascii_case("currentcolor"))
        .unwrap_or_else(|| style(element, "color"));
    match value.strip_prefix("color(srgb ") {
        Some(mixed) => {
            let parts = mixed
                .split([' ', ')'])
                .take(3)
                .map(|part| (part.parse::<f64>().unwrap_or_default() * 255.0).round().to_string());
            format!("rgb({})", parts.collect::<Vec<_>>().join(", "))
        }
        None if property == "font-family" => value,
        None => value.replace("px", ""),
    }
}

/// A copy with its styles as attributes: none if it is invisible, and two if its outline lies under its fill.
fn resolved(source: &Shape, drawn: &Element, around: Option<&Element>) -> Vec<Shape> {
    let (opacity, transform) = (style(drawn, "opacity"), style(drawn, "transform"));
    if source.tag == "title" || style(drawn, "display") == "none" || opacity == "0" {
        return Vec::new();
    }
    let is_of_the_page = |name: &str| ["class", "style", "role"].contains(&name) || name.starts_with("aria-");
    let mut attributes: BTreeMap<&'static str, String> =
        source.attributes.iter().filter(|(name, _)| !is_of_the_page(name)).cloned().collect();
    let inherited = INHERITED.map(|name| (name, portable(drawn, name))).into_iter();
    attributes.extend(inherited.filter(|(name, value)| around.is_none_or(|around| portable(around, name) != *value)));
    attributes.extend((opacity != "1").then_some(("opacity", opacity)));
    attributes.extend((transform != "none").then_some(("transform", transform)));
    if source.tag == "text" {
        let number = |text: Option<&String>| text.and_then(|text| text.parse::<f64>().ok()).unwrap_or_default();
        attributes.extend(OF_TEXT.map(|name| (name, portable(drawn, name))));
        attributes.insert(
            "font-weight",
            if number(Some(&style(drawn, "font-weight"))) >= 600.0 { "bold" } else { "normal" }.to_owned(),
        );
        // In place of `dominant-baseline: central`.
        attributes
            .insert("y", format!("{:.2}", number(attributes.get("y")) + 0.36 * number(attributes.get("font-size"))));
    }
    let copy = |attributes| Shape {
        children: children(source, drawn, Some(drawn)),
        ..shape(source.tag, attributes, source.text.as_deref())
    };
    let outlined = style(drawn, "paint-order").starts_with("stroke").then(|| copy(attributes.clone()));
    attributes.extend(outlined.as_ref().map(|_| ("stroke", "none".to_owned())));
    outlined.into_iter().chain([copy(attributes)]).collect()
}

fn children(source: &Shape, drawn: &Element, around: Option<&Element>) -> Vec<Shape> {
    let drawn = std::iter::successors(drawn.first_element_child(), Element::next_element_sibling);
    source.children.iter().zip(drawn).flat_map(|(child, drawn)| resolved(child, &drawn, around)).collect()
}

impl Picture {
    /// The easel holds the scene, drawn in the present theme. The title is always in the file, and if `is_headed` also in the picture.
    pub fn of(easel: &Element, scene: &Scene, title: &str, is_headed: bool) -> Self {
        let view_box: Vec<f64> =
            scene.root.attribute("viewBox").unwrap_or_default().split(' ').flat_map(str::parse).collect();
        let [left, top, inner_width, inner_height] =
            view_box.try_into().unwrap_or([0.0, 0.0, scene.width.into(), scene.height.into()]);
        let above = MARGIN + if is_headed { HEADING_HEIGHT } else { 0.0 };
        let (x, y, width, height) =
            (left - MARGIN, top - above, inner_width + 2.0 * MARGIN, inner_height + above + MARGIN);
        let numbers = |pairs: &[(&'static str, f64)]| {
            pairs.iter().map(|(name, value)| (*name, value.to_string())).collect::<Vec<_>>()
        };
        let size = numbers(&[("width", width), ("height", height)]);
        let paper = [numbers(&[("x", x), ("y", y)]), size.clone(), vec![("fill", portable(easel, "background-color"))]]
            .concat();
        let mut root = shape(
            "svg",
            [vec![("viewBox", format!("{x} {y} {width} {height}")), ("role", "img".to_owned())], size].concat(),
            None,
        );
        root.children = vec![
            shape("title", [], Some(title)),
            shape("desc", [], Some(&scene.description)),
            shape("rect", paper, None),
        ];
        root.children
            .extend(easel.first_element_child().map(|drawn| children(&scene.root, &drawn, None)).unwrap_or_default());
        if is_headed {
            let size = HEADING_SIZE.min(1.6 * inner_width / title.chars().count() as f64);
            let look = [
                ("fill", portable(easel, "color")),
                ("font-family", portable(easel, "font-family")),
                ("font-weight", "bold".to_owned()),
            ];
            root.children.push(shape(
                "text",
                numbers(&[("x", left + 4.0), ("y", top - 11.0), ("font-size", size)]).into_iter().chain(look),
                Some(title),
            ));
        }
        Self { svg: root.to_svg(), size: (width, height) }
    }

    pub fn svg(&self) -> Blob {
        files::blob(&self.svg, "image/svg+xml")
    }

    /// An error is a sentence.
    pub async fn png(&self) -> Result<Blob, String> {
        let painted = async {
            let image = HtmlImageElement::new()?;
            image.set_src(&files::address_of(&self.svg()));
            JsFuture::from(image.decode()).await?;
            let canvas: HtmlCanvasElement = browser::document().create_element("canvas")?.unchecked_into();
            let (width, height) = (self.size.0 * PNG_SCALE, self.size.1 * PNG_SCALE);
            canvas.set_width(width as u32);
            canvas.set_height(height as u32);
            let pen: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
            pen.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width, height)?;
            let encode = &mut |resolve: js_sys::Function, reject: js_sys::Function| {
                drop(canvas.to_blob(&resolve).map_err(|error| reject.call1(&JsValue::NULL, &error)))
            };
            JsFuture::from(Promise::new(encode)).await?.dyn_into::<Blob>()
        };
        painted
            .await
            .map_err(|_| "This browser could not turn the scene into a PNG. The SVG has the same picture.".to_owned())
    }
}
