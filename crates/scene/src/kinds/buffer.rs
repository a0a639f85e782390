//! Producers, a ring or row of slots, and consumers. An item is known by its value, and 0 is an empty slot.

use interleave_machine::program::{Type, Variable};

use super::Kind;
use crate::bands::unqualified;
use crate::binding::Binding;
use crate::element::{Element, group, oval, path, rect, shortened, text};
use crate::figure::Pose;
use crate::geometry::{Area, Point, Spot, around};
use crate::stage::Stage;
use crate::{Scene, View};

pub const KIND: Kind =
    Kind { name: "buffer", roles: &["producer", "consumer", "buffer", "in", "out", "item", "shape"], draw };

const MOST_SLOTS: usize = 32;

struct Shelf {
    area: Area,
    slots: i32,
    ring: bool,
}

impl Shelf {
    fn scale(&self) -> i32 {
        if self.ring { 760 / self.slots } else { self.area.2 * 100 / (40 * (self.slots + 1)) }.min(110)
    }

    /// `out` is the distance from the slot: outwards on a ring, upwards on a row.
    fn beside(&self, slot: i32, out: i32) -> Point {
        let (x, y) = self.area.centre();
        if self.ring {
            around((x, y), (62 + out, 62 + out), 360 * slot.rem_euclid(self.slots) / self.slots)
        } else {
            (x + (2 * slot.clamp(0, self.slots) - self.slots) * self.scale() / 5, y - out)
        }
    }

    /// On a ring `in` points from outside and `out` from inside; on a row, from above and below.
    fn pointer(&self, name: &str, slot: i32, side: i32) -> Element {
        let angle = if self.ring { 360 * slot.rem_euclid(self.slots) / self.slots } else { 0 };
        let tip = path("tip", "M-6 9L0 19 6 9z");
        let parts = vec![
            group("moving", vec![tip]).posed((0, 0), angle + 90 - 90 * side, 100),
            rect("tag", Area(-18, -10, 36, 20), 10),
            text("", (0, 0), &shortened(unqualified(name), 4)),
        ];
        group("pointer moving", parts).keyed("pointer", (side + 1) as usize).at(self.beside(slot, side * 40))
    }
}

fn draw_slot(stage: &mut Stage, cell: u32, spot: Spot, words: &str) {
    let parts = vec![rect("", Area(-18, -18, 36, 36), 7), text("note", (0, 0), words)];
    stage.set.push(group(&format!("slot {}", stage.use_of(cell..cell + 1)), parts).posed(spot.at, 0, spot.scale));
}

fn draw_item(value: &str, spot: Spot) -> Element {
    let parts = vec![rect("", Area(-14, -14, 28, 28), 5), text("", (0, 0), &shortened(value, 3))];
    group("item moving", parts).posed(spot.at, 0, spot.scale)
}

/// For another scene: a row in which `count` slots are full, starting at `out` and wrapping round.
pub fn counted_row(stage: &mut Stage, area: Area, [buffer, out, count]: [&Variable; 3]) {
    let (view, slots) = (stage.view, buffer.cells().len().min(MOST_SLOTS) as i32);
    let shelf = Shelf { area, slots, ring: false };
    let first = if let Type::Array { low, .. } = buffer.ty { low } else { 0 };
    let oldest = view.value(out.base).saturating_sub(first).rem_euclid(slots);
    stage.props.push(shelf.pointer(&out.name, oldest, 1));
    for (slot, cell) in (0..slots).zip(buffer.cells()) {
        let spot = Spot::new(shelf.beside(slot, 0), shelf.scale());
        draw_slot(stage, cell, spot, &format!("[{}]", i64::from(first) + i64::from(slot)));
        if (slot - oldest).rem_euclid(slots) < view.value(count.base) {
            stage.props.push(draw_item(&view.shown(cell), spot).keyed("item", slot as usize));
        }
    }
    let label = stage.lozenge("", unqualified(&count.name), count, area.2);
    stage.front.push(label.at((area.centre().0 - shelf.scale() / 5, area.centre().1 + 36)));
}

fn draw(binding: &Binding, view: &View) -> Result<Scene, String> {
    let (producers, consumers) = (binding.processes("producer")?, binding.processes("consumer")?);
    let (buffer, head, tail) = (binding.variable("buffer")?, binding.variable("in")?, binding.variable("out")?);
    let item = binding.local("item", &[&producers[..], &consumers].concat())?;
    let ring = match binding.bound("shape") {
        None | Some("ring") => true,
        Some("row") => false,
        Some(_) => return Err(binding.refusal("shape", "`ring` or `row`")),
    };
    if buffer.cells().len() > MOST_SLOTS {
        return Err(binding.refusal("buffer", "an array of at most 32"));
    }
    let height = if ring { 236 } else { view.pick(190, 124) };
    let mut stage = Stage::new(view, view.pick(height, height + 124));
    let side = if ring { 176 } else { 112 };
    let makers = stage.room("warm", view.pick(Area(2, 2, side, height - 6), Area(2, 2, 170, 120)), "Producers");
    let takers =
        stage.room("cool", view.pick(Area(638 - side, 2, side, height - 6), Area(178, 2, 170, 120)), "Consumers");
    let area = view.pick(Area(side + 8, 0, 624 - 2 * side, height), Area(2, 124, 346, height));
    let shelf = Shelf { area, slots: buffer.cells().len() as i32, ring };
    if ring {
        stage.set.push(oval("track", area.centre(), (62, 62)));
    }
    let first = if let Type::Array { low, .. } = buffer.ty { low } else { 0 };
    for (variable, side) in [(head, 1), (tail, -1)] {
        stage.props.push(shelf.pointer(&variable.name, view.value(variable.base).saturating_sub(first), side));
    }

    // An item that has been copied onwards is drawn only at the place furthest along.
    let mut items: Vec<(String, usize, Spot)> = Vec::new();
    let mut description = String::new();
    let mut add = |value: String, leg: usize, spot: Spot| {
        let fresh = value != "0" && !items.iter().any(|(known, other, _)| *known == value && *other != leg);
        if fresh {
            items.push((value, leg, spot));
        }
        fresh
    };
    for (leg, (team, floor)) in
        [(&consumers, takers), (&Vec::new(), area), (&producers, makers)].into_iter().enumerate()
    {
        for (index, id) in team.iter().enumerate() {
            let spot = floor.cell(index, team.len(), (78, 88), 112);
            let spot = Spot::new(spot.offset(-8, 0), spot.scale);
            let watch = &view.snapshot.watches[*id];
            // In the middle of a statement or an activity, the value is in use though the variable is not.
            let in_use = watch.activity.is_some() || (leg == 2 && !watch.reads.is_empty());
            let value = view.local(*id, &item, !in_use).unwrap_or_else(|| "0".to_owned());
            let carrying = add(value.clone(), leg, Spot::new(spot.hand(), spot.scale * 4 / 5));
            if carrying {
                description += &format!("{} has item {value}. ", view.machine.name(*id));
            }
            stage.stand(*id, spot, if carrying { Pose::Carry } else { Pose::Rest });
        }
        for (slot, cell) in buffer.cells().enumerate().filter(|_| leg == 1) {
            let spot = Spot::new(shelf.beside(slot as i32, 0), shelf.scale());
            let value = if view.value(cell) == 0 { "0".to_owned() } else { view.shown(cell) };
            let words =
                if value == "0" { format!("[{}]", i64::from(first) + slot as i64) } else { shortened(&value, 3) };
            draw_slot(&mut stage, cell, spot, &words);
            add(value, leg, spot);
        }
    }
    // In the order of their values, so that an item keeps its place in the tree as it travels.
    while let Some(least) = (0..items.len()).min_by_key(|index| &items[*index].0) {
        let (value, _, spot) = items.remove(least);
        let twins = items.iter().filter(|(other, ..)| *other == value).count();
        stage.props.push(draw_item(&value, spot).keyed(&format!("item{value}/"), twins));
    }
    stage.list_variables(&[buffer, head, tail]);
    let full = buffer.cells().filter(|cell| view.value(*cell) != 0).count();
    Ok(stage.finish(format!("{full} of {} slots are full. {description}", shelf.slots)))
}
