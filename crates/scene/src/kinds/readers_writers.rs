//! Readers on one side, writers on the other, and between them the room with the data.

use interleave_machine::step::Section;

use super::Kind;
use crate::binding::Binding;
use crate::element::{group, path, text};
use crate::figure::{Figure, Pose};
use crate::geometry::Area;
use crate::stage::Stage;
use crate::{Scene, View};

pub const KIND: Kind = Kind { name: "readers-writers", roles: &["reader", "writer"], draw };

/// For each side: its home, and where it waits.
const WIDE: [[Area; 2]; 2] =
    [[Area(2, 2, 102, 204), Area(112, 2, 106, 204)], [Area(536, 2, 102, 204), Area(422, 2, 106, 204)]];
const NARROW: [[Area; 2]; 2] =
    [[Area(2, 2, 170, 104), Area(180, 2, 168, 104)], [Area(2, 238, 170, 104), Area(180, 238, 168, 104)]];

fn draw(binding: &Binding, view: &View) -> Result<Scene, String> {
    let teams = [binding.processes("reader")?, binding.processes("writer")?];
    let mut stage = Stage::new(view, view.pick(210, 346));
    stage.room("critical", view.pick(Area(228, 2, 184, 204), Area(2, 116, 346, 112)), "Shared data");
    let desks = view.pick(Area(232, 100, 176, 104), Area(116, 124, 228, 102));
    let ways = [
        "M105 98l6 6-6 6M220 98l6 6-6 6M535 98l-6 6 6 6M420 98l-6 6 6 6",
        "M173 48l6 6-6 6M173 284l6 6-6 6M258 108l6 6 6-6M258 236l6-6 6 6",
    ];
    stage.set.push(path("way", ways[usize::from(view.narrow)]));
    let is_inside = |id: &usize| view.section(*id) == Section::Critical;
    let inside: Vec<usize> = teams.concat().into_iter().filter(is_inside).collect();

    let mut description = String::new();
    for (side, team) in teams.iter().enumerate() {
        let [home, queue] = view.pick(WIDE, NARROW)[side];
        let (home, queue) =
            (stage.room("remainder", home, ["Readers", "Writers"][side]), stage.room("entry", queue, "Entry"));
        let line = view.line_up(team);
        for (index, id) in team.iter().enumerate() {
            let rank = |among: &[usize]| among.iter().position(|other| other == id);
            let mut figure = match (rank(&inside), rank(&line)) {
                (Some(desk), _) => Figure::new(
                    desks.cell(desk, inside.len(), (64, 84), 110),
                    Pose::Carry,
                    ["reading", "writing"][side],
                ),
                (_, Some(place)) => Figure::new(queue.spot(place, team.len().max(2)), Pose::Ask, "trying"),
                _ => {
                    let caption = if view.section(*id) == Section::Exit { "leaving" } else { "" };
                    Figure::new(home.spot(index, team.len().max(2)), Pose::Rest, caption)
                }
            };
            let pencil = vec![path("pencil", "M-7 9l1-6L5-10l5 4L-1 7z")];
            let book = vec![path("paper", "M0-5q-5-4-10-2V6q5-2 10 2 5-4 10-2V-7Q5-9 0-5V8")];
            let hand = if is_inside(id) { (26, -8) } else { (22, 9) };
            figure.gear.push(group("moving", if side == 0 { book } else { pencil }).posed(hand, 0, 90));
            stage.place(*id, figure);
        }
        let working: Vec<usize> = team.iter().copied().filter(is_inside).collect();
        description += &view.roll(["Reading", "Writing"][side], &working);
        description += &view.roll(["Readers in entry", "Writers in entry"][side], &line);
    }

    let writing = teams[1].iter().any(is_inside);
    let version: u32 = teams[1].iter().map(|id| view.snapshot.watches[*id].entries).sum();
    let ledger = vec![
        path("paper", "M0-18q-20-10-42-4v40q22-6 42 4 20-10 42-4v-40q-22-6-42 4v40"),
        path("fold", "M-34-12q13-2 26 3M-34-2q13-2 26 3M-34 8q13-2 26 3M34-12q-13-2-26 3"),
        path(if writing { "fresh-ink" } else { "fold" }, "M34-2q-13-2-26 3M34 8q-13-2-26 3"),
        text("note", (0, 33), &format!("version {}", version + 1)),
    ];
    stage.set.push(group("", ledger).at(view.pick((320, 56), (62, 174))));
    stage.list_variables(&[]);
    Ok(stage.finish(if inside.is_empty() { format!("Nobody is using the data. {description}") } else { description }))
}
