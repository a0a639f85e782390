//! The state graph, with the run marked on it. The user can move about in it, and go to any state.

mod shapes;

use std::collections::BTreeSet;
use std::rc::Rc;

use interleave_protocol::graph::{Drawing, Mark};
use shapes::{ArrowShape, StateShape, mark_class};
use wasm_bindgen::JsCast;
use web_sys::{Element, SvgElement};
use yew::prelude::*;

use super::widgets::use_store;
use crate::browser::around;
use crate::state::{Check, Phase, State};

/// Steps out from full size, and in.
const ZOOMS: (i32, i32) = (-6, 2);

#[derive(Properties, PartialEq)]
pub struct StateGraphProps {
    pub check: Rc<Check>,
}

#[component]
pub fn StateGraph(StateGraphProps { check }: &StateGraphProps) -> Html {
    let (store, frame, zoom, trail) = (use_store(), use_node_ref(), use_state(|| 0), &check.trail);
    let had_focus = frame.cast::<Element>().is_some_and(|frame| frame.matches(":focus-within").unwrap_or_default());
    let key = check.drawing.as_ref().map(|drawing| drawing.key.clone());
    use_effect_with((frame.clone(), trail.here, key, *zoom), move |(frame, ..)| {
        frame.cast::<Element>().inspect(|frame| centre(frame, had_focus));
    });
    let zoom_by = |by: i32| {
        let zoom = zoom.clone();
        move |_| zoom.set((*zoom + by).clamp(ZOOMS.0, ZOOMS.1))
    };
    let caption = match check.phase {
        Phase::Checking => "The graph appears when the check has ended.".to_owned(),
        Phase::Done if check.drawing.is_none() => "Drawing the graph…".to_owned(),
        Phase::Done => format!("{} Click a state to go there.", trail.caption),
        _ => "The graph needs a finished check.".to_owned(),
    };
    let (onclick, travelling) = (store.with(|state, event: MouseEvent| travel(state, &event)), store.clone());
    let onkeydown = move |event: KeyboardEvent| {
        let Some(state) = around(&event, ".state") else { return };
        let neighbour = match event.key().as_str() {
            "Enter" => return travelling.update(|state| travel(state, &event)),
            "ArrowUp" => state.previous_element_sibling(),
            "ArrowDown" => state.next_element_sibling(),
            _ => return,
        };
        event.prevent_default();
        neighbour.map(|neighbour| neighbour.unchecked_into::<SvgElement>().focus());
    };
    html! {
        <section class="card graph" aria-label="State graph">
            <div class="graph-tools">
                <span class="caption">{ caption }</span>
                <button class="square" aria-label="Zoom out" title="Zoom out" onclick={zoom_by(-1)}>{ "−" }</button>
                <button class="square" aria-label="Zoom in" title="Zoom in" onclick={zoom_by(1)}>{ "+" }</button>
                <button onclick={store.on(|state| state.view.shows_graph = false)}>{ "Close the graph" }</button>
            </div>
            <div class="graph-frame" ref={frame} {onclick} {onkeydown} onpointermove={drag}>
                { check.drawing.as_ref().map(|drawing| picture(drawing, check, 1.15 * 1.4_f64.powi(*zoom))) }
            </div>
            { check.drawing.as_deref().map(legend) }
        </section>
    }
}

fn picture(drawing: &Rc<Drawing>, check: &Check, scale: f64) -> Html {
    let ((width, height), trail) = (drawing.size, &check.trail);
    let entrance = trail
        .here
        .filter(|here| drawing.states.iter().any(|it| it.id == *here))
        .or(drawing.states.first().map(|it| it.id));
    let arrows = drawing.arrows.iter().map(|arrow| html! {
        <ArrowShape arrow={arrow.clone()} is_taken={trail.crossed.contains(&(arrow.from, arrow.to))} is_near={trail.here == Some(arrow.from)} />
    });
    let states = drawing.states.iter().enumerate().map(|(index, state)| {
        html! {
            <StateShape key={state.id} drawing={drawing.clone()} {index} is_taken={trail.visited.contains(&state.id)}
                is_here={trail.here == Some(state.id)} takes_focus={entrance == Some(state.id)} />
        }
    });
    html! {
        <svg viewBox={format!("0 0 {width:.0} {height:.0}")} ~style={format!("width: {:.2}rem", width * scale / 16.0)} role="group"
            aria-label="States. Up and Down go from one to another, and Enter takes the run there.">
            <g aria-hidden="true">{ for arrows }</g>
            <g>{ for states }</g>
        </svg>
    }
}

fn legend(drawing: &Drawing) -> Html {
    let marks: BTreeSet<Mark> = drawing.states.iter().filter_map(|state| state.mark).collect();
    let places = || drawing.states.iter().flat_map(|state| &state.places);
    let entry = |class: &'static str, sign: &str, meaning: &str| html! { <li><b {class}>{ sign }</b>{ format!(" {meaning}") }</li> };
    html! {
        <ul class="graph-legend">
            { entry("here", "now", "") }
            { entry("taken", "run so far", "") }
            { entry("", "→3", "leads to state 3") }
            { entry("", "↻", "stays") }
            if places().any(|place| place.upcoming.is_some()) { { entry("", "▸", "next step") } }
            if places().any(|place| place.is_asleep) { { entry("asleep", "blocked", "") } }
            if drawing.states.iter().any(|state| state.has_more) { { entry("", "⋯", "more lies beyond") } }
            { for marks.into_iter().map(|mark| entry(mark_class(mark), mark.words().0, mark.words().1)) }
        </ul>
    }
}

fn travel(state: &mut State, event: &Event) {
    if let Some(id) = around(event, ".state").and_then(|state| state.get_attribute("data-state")?.parse().ok()) {
        state.check_mut().destination = Some(id);
    }
}

/// Puts the present state in the middle across, and high enough to show what follows it. The page itself never scrolls.
fn centre(frame: &Element, with_focus: bool) {
    let Some(state) = frame.query_selector(".state[tabindex='0']").ok().flatten() else { return };
    if with_focus {
        state.unchecked_ref::<SvgElement>().focus().ok();
    }
    let (outer, inner) = (frame.get_bounding_client_rect(), state.get_bounding_client_rect());
    let across = inner.x() - outer.x() - (outer.width() - inner.width()) / 2.0;
    frame.scroll_by_with_x_and_y(across, inner.y() - outer.y() - (outer.height() - inner.height()) * 0.3);
}

/// A finger pans by itself. A mouse pans by dragging the background.
fn drag(pointer: PointerEvent) {
    let is_held = pointer.buttons() == 1 && pointer.pointer_type() == "mouse";
    if let Some(frame) = is_held.then(|| around(&pointer, "svg")?.parent_element()).flatten() {
        frame.scroll_by_with_x_and_y(-f64::from(pointer.movement_x()), -f64::from(pointer.movement_y()));
    }
}
