//! A state and an arrow, as SVG. A step changes the marks of only a few, and the rest are not drawn again.

use std::rc::Rc;

use interleave_protocol::graph::{Arrow, Drawing, Exit, Mark, Place};
use yew::prelude::*;

use crate::components::widgets::colour;

pub fn mark_class(mark: Mark) -> &'static str {
    match mark {
        Mark::Starving => "starving",
        Mark::Finished => "finished",
        _ => "bad",
    }
}

fn mover_colour(process: Option<usize>) -> &'static str {
    colour(process.unwrap_or(11))
}

#[derive(Properties, PartialEq)]
pub struct ArrowShapeProps {
    pub arrow: Arrow,
    pub is_taken: bool,
    /// It leaves the present state.
    pub is_near: bool,
}

#[component]
pub fn ArrowShape(ArrowShapeProps { arrow, is_taken, is_near }: &ArrowShapeProps) -> Html {
    let (((x, y), (end_x, end_y)), bend) = ((arrow.start, arrow.end), if arrow.is_far { 70.0 } else { 24.0 });
    let class = classes!(
        "arrow",
        mover_colour(arrow.process),
        arrow.is_far.then_some("far"),
        is_taken.then_some("taken"),
        is_near.then_some("near")
    );
    html! {
        <g {class}>
            <path d={format!("M{x} {y}C{x} {} {end_x} {} {end_x} {end_y}", y + bend, end_y - bend)} />
            <path class="tip" d={format!("M{end_x} {}l-4.5 -8h9z", end_y + 7.0)} />
        </g>
    }
}

#[derive(Properties)]
pub struct StateShapeProps {
    pub drawing: Rc<Drawing>,
    pub index: usize,
    pub is_taken: bool,
    pub is_here: bool,
    pub takes_focus: bool,
}

impl PartialEq for StateShapeProps {
    fn eq(&self, other: &Self) -> bool {
        let marks = |it: &Self| (it.index, it.is_taken, it.is_here, it.takes_focus);
        Rc::ptr_eq(&self.drawing, &other.drawing) && marks(self) == marks(other)
    }
}

#[component]
pub fn StateShape(StateShapeProps { drawing, index, is_taken, is_here, takes_focus }: &StateShapeProps) -> Html {
    let state = &drawing.states[*index];
    let ((x, y), (width, height)) = (state.corner, state.size);
    let number = format!(
        "{}{}{}",
        state.id + 1,
        if state.is_start { " · start" } else { "" },
        if state.has_more { " ⋯" } else { "" }
    );
    html! {
        <g class={classes!("state", state.mark.map(mark_class), is_taken.then_some("taken"))} data-state={state.id.to_string()} role="button"
            tabindex={if *takes_focus { "0" } else { "-1" }} aria-current={is_here.then_some("step")} transform={format!("translate({x} {y})")}>
            <title>{ &state.description }</title>
            <rect class="box" width={width.to_string()} height={height.to_string()} rx="7" />
            <text class="number" x="7" y="13">{ number }</text>
            <text class="mark" x={(width - 7.0).to_string()} y="13">{ state.mark.map(|mark| mark.words().0) }</text>
            { for state.places.iter().enumerate().map(place) }
            { for state.values.iter().map(|(y, words)| html! { <text class="values" x="7" y={y.to_string()}>{ words }</text> }) }
            { for state.exits.iter().map(|it| exit(it, height)) }
        </g>
    }
}

fn place((process, place): (usize, &Place)) -> Html {
    let ((x, y), (width, height)) = (place.corner, place.size);
    html! {
        <g class={classes!("place", colour(process), &place.section, place.is_asleep.then_some("asleep"))} transform={format!("translate({x} {y})")}>
            <rect width={width.to_string()} height={height.to_string()} rx="3" />
            if let Some(upcoming) = &place.upcoming {
                <text x="3" y="11"><tspan class="who">{ &place.badge }</tspan>{ format!(" {}", place.word) }</text>
                <text class="upcoming" x={(width - 3.0).to_string()} y="11">{ upcoming }</text>
            } else {
                <g class="centred" transform={format!("translate({})", width / 2.0)}>
                    <text class="who" y="11">{ &place.badge }</text>
                    <text y="22">{ &place.word }</text>
                </g>
            }
        </g>
    }
}

fn exit(exit: &Exit, height: f64) -> Html {
    let width = (exit.words.chars().count() as f64 * 6.4 + 8.0).round();
    html! {
        <g class={classes!("tag", mover_colour(exit.process))} transform={format!("translate({} {height})", exit.across)}>
            <rect x={(-width / 2.0).to_string()} y="-6" width={width.to_string()} height="14" rx="7" />
            <text y="4.5">{ &exit.words }</text>
        </g>
    }
}
