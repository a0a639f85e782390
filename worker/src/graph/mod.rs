//! The state graph: which states to show, and how to get to one.

mod drawing;
mod label;
pub(crate) mod layout;

use std::collections::BTreeSet;

use interleave_machine::run::Schedule;
use serde_json::{Value, json};

use crate::desk::Checked;
use crate::verdicts::count;

const WHOLE_UP_TO: usize = 250;
const NEIGHBOURHOOD: usize = 16;
/// How many of the run's last states a neighbourhood shows, and how many of its last moments are drawn at all.
const BEHIND: usize = 4;
const TRAIL: usize = 1000;

/// A whole graph is drawn once. After that a step changes only the selectors `here`, `near` and `taken`.
pub fn view(checked: &Checked, drawn: &str) -> Value {
    let Checked { machine, analysis, walk, .. } = checked;
    let states = walk.as_ref().map(|walk| walk.states(machine, TRAIL)).unwrap_or_default();
    let mut places: Vec<Option<u32>> = states.iter().map(|state| analysis.locate(state)).collect();
    places.dedup();
    let here = places.last().copied().flatten();
    let mut recent: Vec<u32> = Vec::new();
    for id in places.iter().rev().flatten() {
        if recent.len() < BEHIND && !recent.contains(id) {
            recent.insert(0, *id);
        }
    }
    let picture = analysis.picture(&recent, WHOLE_UP_TO, NEIGHBOURHOOD);
    let key = if picture.whole { "whole".to_owned() } else { format!("around {recent:?}") };
    let visited = places.iter().flatten().map(|id| format!("[data-id=state-{id}]"));
    let crossed = places.windows(2).filter_map(|pair| Some(format!("[data-id=arrow-{}-{}]", pair[0]?, pair[1]?)));
    let total = count(analysis.graph_size(), "state");
    let caption = match (here, picture.whole) {
        (None, _) => "The run has left the states that were checked.".to_owned(),
        (_, true) if analysis.report.exhaustive => format!("All {total}."),
        (_, true) => format!("All {total} within the limits."),
        (_, false) => format!("The nearest {} of {total}.", picture.nodes.len()),
    };
    json!({
        "caption": caption + " Click a state to go there.",
        "here": here.map(|id| format!("[data-id=state-{id}]")),
        "near": here.map(|id| format!("[data-from=state-{id}]")),
        "taken": Vec::from_iter(visited.chain(crossed).collect::<BTreeSet<_>>()).join(","),
        "drawing": (key != drawn).then(|| drawing::draw(machine, &picture, &recent, &key)),
    })
}

pub fn travel(Checked { machine, analysis, walk, .. }: &Checked, state: u32) -> Value {
    let going = walk.as_ref().map(|walk| &walk.end).filter(|end| end.fault.is_none());
    match going.and_then(|end| analysis.moves_to(&end.state, state)) {
        Some(moves) => json!({ "onward": true, "schedule": Schedule::of_moves(Vec::new(), moves).text(machine) }),
        None => json!({ "schedule": analysis.run_to(state).map(|schedule| schedule.text(machine)) }),
    }
}
