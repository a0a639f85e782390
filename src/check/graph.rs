//! The State graph tab. The worker draws; this marks the run on the drawing, and lets the user move about in it.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, SvgElement};
use yew::prelude::*;

use super::dom::{control, element, fill, find, keyed};
use super::link::{self, Knowledge, Phase, Viewing};
use crate::data::Data;
use crate::model::Session;
use crate::view::text::{plain, span};

/// Steps out from full size, and in. The style sheet turns them into a scale.
const ZOOMS: (i32, i32) = (-6, 2);

pub fn state_graph(session: &Session) -> Html {
    let Knowledge { phase, viewing, .. } = link::knowledge(&session.stage);
    let tool = |label, face, action: fn(&mut Viewing)| {
        control(&[("aria-label", label), ("title", label)], vec![plain(face)], Box::new(move || link::adjust(&action)))
    };
    let wait = match phase {
        Phase::Checking => "The graph appears when the check has ended.",
        Phase::Done => "",
        _ => "The graph needs a finished check.",
    };
    let resize = if viewing.enlarged { "Shrink" } else { "Enlarge" };
    let tools = vec![
        span("", wait),
        element("span", &[("class", "caption")], Vec::new()),
        tool("Zoom out", "−", |viewing| viewing.zoom = (viewing.zoom - 1).max(ZOOMS.0)),
        tool("Zoom in", "+", |viewing| viewing.zoom = (viewing.zoom + 1).min(ZOOMS.1)),
        tool(resize, resize, |viewing| viewing.enlarged ^= true),
    ];
    let parts = vec![
        element("div", &[("class", "graph-tools")], tools),
        element("div", &[("class", "graph-frame"), ("style", &format!("--zoom: {}", viewing.zoom))], Vec::new()),
        element("div", &[("class", "graph-legend")], Vec::new()),
    ];
    let class = if viewing.enlarged { "graph enlarged" } else { "graph" };
    keyed("div", "graph-panel", vec![element("div", &[("class", class)], parts)])
}

pub fn show(drawing: &Data, marks: &Data) {
    let Some(frame) = find(".graph-frame") else { return };
    let had_focus = find(".graph-frame :focus").is_some();
    let key = drawing.text("key");
    if frame.get_attribute("data-drawn").as_ref() != Some(&key) {
        frame.set_attribute("data-drawn", &key).ok();
        frame.set_inner_html(&drawing.text("svg"));
        if let Some(svg) = frame.first_element_child() {
            js_sys::Reflect::set(&svg, &"style".into(), &svg.get_attribute("data-style").into()).ok();
        }
        fill(".graph-legend", &drawing.text("legend"));
    }
    fill(".graph .caption", &marks.text("caption"));
    let set = |selector: &str, name, value: Option<&str>| {
        let Ok(found) = frame.query_selector_all(selector) else { return };
        for index in 0..found.length() {
            let Some(element) = found.get(index).map(JsCast::unchecked_into::<Element>) else { continue };
            value.map_or_else(|| element.remove_attribute(name), |value| element.set_attribute(name, value)).ok();
        }
    };
    set("[tabindex='0']", "tabindex", Some("-1"));
    for (mark, name, value) in
        [("taken", "data-taken", ""), ("near", "data-near", ""), ("here", "aria-current", "step")]
    {
        set(&format!("[{name}]"), name, None);
        set(&marks.text(mark), name, Some(value));
    }
    let Some(state) = find(".state[aria-current]").or_else(|| find(".graph .state")) else { return };
    state.set_attribute("tabindex", "0").ok();
    if had_focus {
        state.unchecked_ref::<SvgElement>().focus().ok();
    }
    centre(&frame, &state);
}

/// Puts a state in the middle across, and high enough to show what follows it. The page itself never scrolls.
fn centre(frame: &Element, state: &Element) {
    let (outer, inner) = (frame.get_bounding_client_rect(), state.get_bounding_client_rect());
    // The page may be zoomed, and scrolling counts in its own pixels.
    let scale = f64::from(frame.unchecked_ref::<HtmlElement>().offset_width()) / outer.width().max(1.0);
    let across = inner.x() - outer.x() - (outer.width() - inner.width()) / 2.0;
    let down = inner.y() - outer.y() - (outer.height() - inner.height()) * 0.3;
    frame.scroll_by_with_x_and_y(across * scale, down * scale);
}

fn around(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_ref::<Element>()?.closest(selector).ok().flatten()
}

pub fn travel(event: &Event) {
    if let Some(state) = around(event, ".graph .state").and_then(|state| state.get_attribute("data-state")) {
        link::change(&|link| link.travel(&state));
    }
}

pub fn key(event: &Event, key: &str) {
    let Some(state) = around(event, ".graph .state") else { return };
    let neighbour = match key {
        "Enter" => return travel(event),
        "ArrowUp" => state.previous_element_sibling(),
        "ArrowDown" => state.next_element_sibling(),
        _ => return,
    };
    event.prevent_default();
    neighbour.map(|neighbour| neighbour.unchecked_into::<SvgElement>().focus());
}

/// A finger pans by itself. A mouse pans by dragging the background.
pub fn drag(event: &Event) {
    let pointer = event.unchecked_ref::<PointerEvent>();
    let held = pointer.buttons() == 1 && pointer.pointer_type() == "mouse";
    if let Some(frame) = held.then(|| around(event, ".graph-frame svg")?.parent_element()).flatten() {
        frame.scroll_by_with_x_and_y(-f64::from(pointer.movement_x()), -f64::from(pointer.movement_y()));
    }
}
