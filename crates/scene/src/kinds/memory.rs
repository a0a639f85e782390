//! Shared memory above, processes below, and the private copies that travel between them.

use interleave_machine::run::inspect;
use interleave_machine::step::Event;

use super::Kind;
use crate::binding::Binding;
use crate::element::{group, rect, shortened, text};
use crate::figure::{Figure, Pose};
use crate::geometry::{Area, Spot};
use crate::stage::{Stage, straight_arrow};
use crate::{Scene, View};

pub const KIND: Kind = Kind { name: "memory", roles: &[], draw };

const MOST_CELLS: usize = 16;

fn draw(_: &Binding, view: &View) -> Result<Scene, String> {
    let (program, everyone) = (&view.machine.program, view.everyone());
    let mut variables: Vec<_> =
        program.shown_variables().filter(|variable| !variable.ty.synchronises() && !variable.read_only).collect();
    let cells: Vec<u32> = variables.iter().flat_map(|variable| variable.cells()).take(MOST_CELLS).collect();
    variables.retain(|variable| variable.cells().last().is_some_and(|last| cells.contains(&last)));

    let extra = if view.narrow && everyone.len() > 2 { 70 } else { 0 };
    let mut stage = Stage::new(view, 232 + extra);
    let width = stage.width - 4;
    let span = (cells.len() as i32 * 110 + 150).min(width);
    let memory = Area(2 + (width - span) / 2, 2, span, 90);
    stage.room("", memory, "Shared memory");
    let shelf = Area(memory.0 + 4, 24, span - 8, 66);
    let place = |cell: u32| {
        cells.iter().position(|known| *known == cell).map(|index| shelf.cell(index, cells.len(), (92, 62), 100))
    };
    let mut description = String::new();
    for (cell, spot) in cells.iter().filter_map(|cell| Some((*cell, place(*cell)?))) {
        let (name, value) = (program.cell_name(cell), view.shown(cell));
        let parts = vec![
            rect("", Area(-43, -28, 86, 56), 8),
            text("code", (0, -16), &shortened(&name, 11)),
            text(if value.len() > 5 { "" } else { "value" }, (0, 8), &shortened(&value, 11)),
        ];
        stage.set.push(group(&format!("slot {}", stage.use_of(cell..cell + 1)), parts).posed(spot.at, 0, spot.scale));
        stage.homes.push((cell..cell + 1, spot.at));
        description += &format!("{name} is {value}. ");
    }

    let buffers = inspect::store_buffers(view.machine, view.snapshot);
    for id in everyone.iter().copied() {
        let desk = Area(2, 126, width, 104 + extra).cell(id, everyone.len(), (168, 94), 110);
        let tray = Spot::new(desk.offset(36, -14), desk.scale);
        let locals = view.snapshot.state.processes[id].locals(program);
        let mut parts = vec![rect("tray", Area(-42, -26, 84, 44), 8), text("note", (0, -4), "register")];
        let lines = locals.iter().rev().take(2).map(|(name, value)| shortened(&format!("{name} = {value}"), 12));
        parts.extend(lines.enumerate().map(|(row, words)| text("code", (0, 30 + 15 * row as i32), &words)));
        stage.set.push(group("", parts).posed(tray.at, 0, tray.scale));

        let copy = view.snapshot.watches[id].reads.last().copied();
        // A process reads its CPU's buffered store before memory.
        let keeper = inspect::buffer_keeper(view.machine, view.snapshot, id);
        let pending = |read| buffers.iter().any(|buffer| buffer.process == keeper && buffer.stores.contains(&read));
        let stale = copy.is_some_and(|(cell, value)| view.value(cell) != value && !pending((cell, value)));
        let last = view.events().rev().find_map(|(who, event)| access(event).filter(|_| *who == id));
        let mut caption = if stale { "out of date" } else { view.doing(id) }.to_owned();
        if let Some((spot, wrote)) = last.and_then(|(cell, _, wrote)| Some((place(cell)?, wrote))) {
            let (up, down) = (spot.offset(0, 31), tray.offset(0, -29));
            let (from, to) = if wrote { (down, up) } else { (up, down) };
            stage.set.push(straight_arrow(&format!("access p{}", id % 12), from, to, (2, 2)));
            if !stale {
                caption = overwritten(view, id).unwrap_or_else(|| if wrote { "wrote" } else { "read" }.to_owned());
            }
        }
        let pose = if copy.is_some() { Pose::Carry } else { Pose::Rest };
        stage.place(id, Figure::new(Spot::new(desk.offset(-42, -4), desk.scale), pose, &caption));

        // With no copy in hand the token lies unseen on the cell just written, or on the one to be read next.
        let next = || view.next_events(id).iter().find_map(|(_, event)| access(event));
        let (cell, value) =
            copy.or_else(|| last.or_else(next).map(|(cell, value, _)| (cell, value))).unwrap_or_default();
        let (mut name, mut shown) = (String::new(), String::new());
        if let Some(known) = Some(cell).filter(|cell| copy.is_some() || cells.contains(cell)) {
            (name, shown) = (program.cell_name(known), view.machine.show(known, value));
        }
        if copy.is_some() {
            description += &format!("{} has read {name} as {shown}. ", view.machine.name(id));
        }
        let (class, spot) = match copy {
            Some(_) => (if stale { "stale" } else { "" }, Spot::new(tray.offset(0, -4), tray.scale)),
            None => ("gone", place(cell).unwrap_or(tray)),
        };
        let parts = vec![
            rect("", Area(-42, -22, 84, 44), 8),
            text("code", (0, -11), &shortened(&name, 11)),
            text(if shown.len() > 5 { "" } else { "value" }, (0, 8), &shortened(&shown, 11)),
        ];
        stage.props.push(
            group(&format!("copy moving p{} {class}", id % 12), parts).keyed("copy", id).posed(spot.at, 0, spot.scale),
        );
    }
    stage.list_variables(&variables);
    Ok(stage.finish(if cells.is_empty() { "The program has no shared variables. ".to_owned() } else { description }))
}

/// The cell, its value, and whether it was written.
fn access(event: &Event) -> Option<(u32, i32, bool)> {
    match *event {
        Event::Read { cell, value, .. } => Some((cell, value, false)),
        Event::Wrote { cell, new, .. } => Some((cell, new, true)),
        _ => None,
    }
}

/// Its last step wrote over a value that someone else had stored since it read the cell.
fn overwritten(view: &View, id: usize) -> Option<String> {
    let step = view.steps.iter().rfind(|step| step.chosen.process() == Some(id))?;
    step.own_events().find_map(|event| match *event {
        Event::Wrote { cell, old, .. } if step.earlier_reads.iter().any(|read| read.0 == cell && read.1 != old) => {
            Some(format!("overwrote {}", view.machine.program.show(cell, old)))
        }
        _ => None,
    })
}
