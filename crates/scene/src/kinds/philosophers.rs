//! The dining table. Fork k lies between philosophers k − 1 and k.

use interleave_machine::program::Variable;
use interleave_machine::step::Section;

use super::Kind;
use crate::binding::Binding;
use crate::element::{circle, group, oval, path, text};
use crate::figure::{Figure, Pose};
use crate::geometry::{Point, Spot, around, sine, towards};
use crate::stage::{Stage, straight_arrow};
use crate::{Scene, View};

pub const KIND: Kind = Kind { name: "philosophers", roles: &["philosopher", "forks", "state", "seats"], draw };

const FORK: &str =
    "M-4.5-15h1.4v7h1.1v-7h1.4v7h1.2v-7h1.4v7h1.1v-7h1.4v9q0 3-3.3 4l1 15q-2.2 4-4.4 0l1-15q-3.3-1-3.3-4z";
const NOODLES: &str = "M-7 1q0-7 7-7t7 6q0 6-7 6-4 0-4-5 0-3 4-3t3 3";

struct Table {
    centre: Point,
    /// Of the table top, and of the ring that the philosophers sit on.
    radii: (Point, Point),
    places: i32,
}

impl Table {
    /// Even halves are plates, odd ones forks. Two sit at the ends; any other number starts from the top.
    fn angle(&self, half: i32) -> i32 {
        // Anticlockwise, so that fork k is on philosopher k's own left.
        let even = -half * 180 / self.places - if self.places == 2 { 90 } else { 0 };
        // Equal angles would crowd the ends of an oval.
        let (width, height) = self.radii.0;
        even - sine(2 * even) * (width - height) / width / 50
    }

    fn on_top(&self, half: i32, inset: i32) -> Point {
        around(self.centre, (self.radii.0.0 - inset * 5 / 4, self.radii.0.1 - inset), self.angle(half))
    }

    fn seat(&self, place: usize) -> Spot {
        let at = around((self.centre.0, self.centre.1 - 2), self.radii.1, self.angle(2 * place as i32));
        Spot::new(at, (800 / self.places).min(100))
    }

    fn fork(&self, fork: usize) -> Point {
        self.on_top(2 * fork as i32 - 1, 17)
    }
}

fn draw(binding: &Binding, view: &View) -> Result<Scene, String> {
    let diners = binding.optional("philosopher", Binding::processes)?.unwrap_or_else(|| view.everyone());
    let (forks, state) = (binding.optional("forks", Binding::variable)?, binding.optional("state", Binding::variable)?);
    let seats = binding.optional("seats", Binding::variable)?;
    let fits = |array: &Variable| array.cells().len() == diners.len();
    if state.is_some_and(|state| !fits(state)) {
        return Err(binding.refusal("state", "an array with an element for each philosopher"));
    }
    if !forks.map_or(state.is_some(), |forks| fits(forks) && forks.ty.is_semaphore()) {
        return Err(binding.refusal("forks", "an array with a semaphore for each philosopher"));
    }
    let radii = view.pick(((164, 56), (222, 98)), ((98, 70), (138, 116)));
    let table = Table { centre: view.pick((320, 144), (175, 162)), radii, places: diners.len() as i32 };
    let mut stage = Stage::new(view, view.pick(if diners.len() % 2 == 0 { 286 } else { 280 }, 324));
    stage.set.push(oval("wood edge", (table.centre.0, table.centre.1 + 5), radii.0));
    stage.set.push(oval("wood", table.centre, radii.0));

    // 0 thinks, 1 is hungry, 2 eats.
    let appetite = |place: usize| match (state, view.section(diners[place])) {
        (Some(state), _) => view.value(state.base + place as u32).clamp(0, 2) as usize,
        (_, Section::Entry) => 1,
        (_, Section::Critical) => 2,
        _ => 0,
    };
    let mut spots = Vec::new();
    for (place, id) in diners.iter().enumerate() {
        let seated = seats.is_none_or(|seats| view.snapshot.holders.contains(&(seats.base, *id)));
        let (pose, mut caption) =
            [(Pose::Think, "thinking"), (Pose::Ask, "hungry"), (Pose::Work, "eating")][appetite(place)];
        if state.is_none() && view.section(*id) == Section::Exit {
            caption = "done";
        }
        stage.words[*id] = caption.to_owned();
        let stool = table.seat(place);
        stage.set.push(group("", vec![path("furniture", "M-17 16h34M-13 16v10M13 16v10")]).posed(
            stool.at,
            0,
            stool.scale,
        ));
        let aside = view.pick(46, 26) * if stool.at.0 < table.centre.0 { -1 } else { 1 };
        let standing = ((stool.at.0 + aside).clamp(26, stage.width - 26), stool.at.1);
        let spot = if seated { stool } else { Spot::new(standing, stool.scale) };
        let figure = Figure { seated, captioned_asleep: state.is_some(), ..Figure::new(spot, pose, caption) };
        stage.place(*id, if forks.is_some() { figure } else { figure.with_key(view, *id) });
        spots.push(spot);
        let meal = path(if appetite(place) == 2 { "noodles" } else { "noodles cold" }, NOODLES);
        stage.set.push(group("", vec![circle("plate", (0, 0), 14), meal]).posed(
            table.on_top(2 * place as i32, 18),
            0,
            stool.scale,
        ));
    }

    let mut description = String::new();
    for fork in 0..diners.len() {
        let (before, after) = ((fork + diners.len() - 1) % diners.len(), (fork + 1) % diners.len());
        let holder = match forks {
            Some(forks) => view
                .snapshot
                .holders_of(forks.base + fork as u32)
                .find_map(|id| diners.iter().position(|diner| *diner == id)),
            None => [fork, before].into_iter().find(|place| appetite(*place) == 2),
        };
        let number = forks.map(|_| fork.to_string()).unwrap_or_default();
        stage.set.push(text("engraved", towards(table.fork(fork), table.centre, 23), &number));
        let drawn = |class: &str| group(class, vec![path("steel", FORK)]).keyed("fork", fork);
        stage.props.push(match holder {
            Some(place) => {
                description += &format!("{} has fork {fork}. ", view.machine.name(diners[place]));
                let other = if place == fork { after } else { place };
                let side = if (table.fork(fork).0, fork) < (table.fork(other).0, other) { -1 } else { 1 };
                let hand = spots[place].offset(side * 25, if appetite(place) == 2 { -22 } else { -2 });
                drawn(&format!("fork held moving p{}", diners[place] % 12)).posed(hand, side * 10, spots[place].scale)
            }
            None => {
                let inwards = table.angle(2 * fork as i32 - 1).rem_euclid(360) - 180;
                drawn("fork moving").posed(table.fork(fork), inwards, spots[0].scale)
            }
        });
        let wanting = |id: &usize| forks.is_some_and(|forks| view.awaited(*id) == Some(forks.base + fork as u32));
        for (place, id) in diners.iter().enumerate().filter(|(_, id)| wanting(id) && view.alarms.is_empty()) {
            let other = holder.map_or(table.fork(fork), |holder| spots[holder].at);
            stage.set.push(straight_arrow(&format!("wants p{}", id % 12), spots[place].at, other, (32, 36)));
        }
    }
    for (level, heading) in ["Thinking", "Hungry", "Eating"].into_iter().enumerate() {
        let those: Vec<usize> =
            (0..diners.len()).filter(|place| appetite(*place) == level).map(|place| diners[place]).collect();
        description += &view.roll(heading, &those);
    }
    stage.list_variables(&[forks, state].into_iter().flatten().collect::<Vec<_>>());
    Ok(stage.finish(description))
}
