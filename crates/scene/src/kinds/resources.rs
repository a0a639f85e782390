//! The resource-allocation graph: who holds each semaphore, and who waits for it.

use interleave_machine::run::AlarmKind;

use super::Kind;
use crate::binding::Binding;
use crate::element::{circle, group, rect, shortened, text};
use crate::figure::{Figure, Pose};
use crate::geometry::{Area, Point, Spot};
use crate::stage::{Stage, straight_arrow};
use crate::{Scene, View};

pub const KIND: Kind = Kind { name: "resources", roles: &[], draw };

const MOST_SEMAPHORES: usize = 16;
const MOST_PERMITS: i32 = 5;
const BOX: Point = (112, 58);

fn draw(_: &Binding, view: &View) -> Result<Scene, String> {
    let (program, everyone) = (&view.machine.program, view.everyone());
    let mut semaphores: Vec<_> = program.shown_variables().filter(|variable| variable.ty.is_semaphore()).collect();
    let cells: Vec<u32> = semaphores.iter().flat_map(|variable| variable.cells()).take(MOST_SEMAPHORES).collect();
    semaphores.retain(|variable| variable.cells().last().is_some_and(|last| cells.contains(&last)));

    // Two processes face each other across the semaphores, which makes their cycle a diamond.
    let facing = everyone.len() == 2 && cells.len() <= 3;
    let mut stage = Stage::new(view, if facing { 214 } else { 250 });
    let width = stage.width;
    let person = |id: usize| match facing {
        true => Spot::new((width / 2 + (2 * id as i32 - 1) * view.pick(200, 132), 96), view.pick(135, 105)),
        false => Area(2, 6, width - 4, 98).cell(id, everyone.len(), (72, 84), 115),
    };
    let shelf = if facing { Area(width / 2 - 62, 0, 124, 192) } else { Area(2, 150, width - 4, 76) };
    let holder = |index: usize| shelf.cell(index, cells.len(), (BOX.0 + 8, BOX.1 + 6), 100);
    let stuck =
        |id: usize| view.alarms.iter().any(|alarm| alarm.kind == AlarmKind::Deadlock && alarm.processes.contains(&id));
    let mut description = String::new();
    let mut carried = vec![0; everyone.len()];
    let mut cycle_is_drawn = true;

    for (index, cell) in cells.iter().copied().enumerate() {
        let (spot, name, value) = (holder(index), program.cell_name(cell), view.value(cell));
        let ending = format!(" = {value}");
        let words = shortened(&name, 14 - ending.len() as i32) + &ending;
        let parts = vec![
            rect("", Area(-BOX.0 / 2, -BOX.1 / 2, BOX.0, BOX.1), 9),
            text("code", (0, -14), &words),
            rect("well", Area(-48, 0, 96, 22), 11),
        ];
        stage.set.push(group(&format!("slot {}", stage.use_of(cell..cell + 1)), parts).posed(spot.at, 0, spot.scale));

        let holders: Vec<usize> = view.snapshot.holders_of(cell).filter(|id| *id < everyone.len()).collect();
        let waiters: Vec<usize> = everyone.iter().copied().filter(|id| view.awaited(*id) == Some(cell)).collect();
        let edge = |id: usize, class: &str, towards_box: bool| {
            let (figure, shift) = (person(id), if towards_box { 8 } else { -8 });
            let (near, far, gap) = match facing {
                true => (
                    figure.offset(0, shift),
                    spot.offset((2 * id as i32 - 1) * (BOX.0 / 2 + 3), shift),
                    figure.scale * 2 / 5,
                ),
                false => (figure.offset(shift, 46), spot.offset(shift, -BOX.1 / 2 - 3), 0),
            };
            let class = format!("{class} p{} {}", id % 12, if stuck(id) { "waits-for" } else { "" });
            if towards_box {
                straight_arrow(&class, near, far, (gap, 0))
            } else {
                straight_arrow(&class, far, near, (0, gap))
            }
        };
        stage.set.extend(holders.iter().map(|id| edge(*id, "holds", false)));
        stage.set.extend(waiters.iter().map(|id| edge(*id, "wants", true)));
        cycle_is_drawn &= !holders.is_empty() || !waiters.iter().any(|id| stuck(*id));
        description += &format!("{name} is {value}. ");
        description += &(view.roll("Held by", &holders) + &view.roll("Awaited by", &waiters));

        let free = value.clamp(0, MOST_PERMITS);
        for permit in 0..holders.len() + free as usize {
            let (class, at) = match holders.get(permit) {
                Some(id) => {
                    carried[*id] += 1;
                    ("permit held moving", person(*id).offset(27, 18 - 15 * carried[*id].min(4)))
                }
                None => ("permit moving", spot.offset((2 * (permit - holders.len()) as i32 + 1 - free) * 9, 11)),
            };
            let initial = name
                .strip_suffix(']')
                .and_then(|name| name.rsplit_once('['))
                .map_or_else(|| name.chars().take(1).collect(), |(_, index)| index.to_owned());
            let parts = vec![circle("", (0, 0), 8), text("", (0, -1), &initial)];
            stage.props.push(group(class, parts).keyed(&format!("permit{cell}/"), permit).posed(at, 0, spot.scale));
        }
    }
    for id in everyone.iter().copied() {
        stage
            .place(id, Figure::new(person(id), if carried[id] > 0 { Pose::Carry } else { Pose::Rest }, view.doing(id)));
    }
    stage.shows_waits = cycle_is_drawn
        && everyone.iter().all(|id| !stuck(*id) || view.awaited(*id).is_some_and(|cell| cells.contains(&cell)));
    for (x, class, words) in [(width / 2 - 124, "holds", "is held by"), (width / 2 + 14, "wants", "waits for")] {
        let y = stage.height - 11;
        stage.set.push(straight_arrow(&format!("key {class}"), (x, y), (x + 40, y), (0, 0)));
        stage.set.push(text("note left", (x + 46, y), words));
    }
    stage.list_variables(&semaphores);
    Ok(stage.finish(if cells.is_empty() { "The program has no semaphores. ".to_owned() } else { description }))
}
