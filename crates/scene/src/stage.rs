//! The layers that every scene is made of, and what all scenes draw alike: rooms, variables and alarms.

use std::ops::Range;

use interleave_machine::program::{Type, Variable};
use interleave_machine::step::Event;

use crate::bands::Picture;
use crate::captions::{self, Captioned};
use crate::element::{Element, group, path, rect};
use crate::figure::{Figure, Pose};
use crate::geometry::{Area, Point, Spot, towards};
use crate::lettering::Font;
use crate::{Scene, View};

const LABEL_ROW: i32 = 26;
/// A wide scene that is taller than this is shrunk to fit, and a narrow one lists fewer variables.
const TALLEST: i32 = 300;

pub struct Stage<'a> {
    pub view: &'a View<'a>,
    pub width: i32,
    pub height: i32,
    /// Behind the figures.
    pub set: Vec<Element>,
    /// Things that travel, in front of the figures. Each has a key.
    pub props: Vec<Element>,
    pub front: Vec<Element>,
    /// The scene draws for itself who waits for whom.
    pub shows_waits: bool,
    pub picture: Picture,
    /// The locks, conditions and mailboxes that have been drawn.
    pub drawn: Vec<u32>,
    /// Where variables are shown.
    pub homes: Vec<(Range<u32>, Point)>,
    /// They follow the props.
    pub tokens: Vec<Element>,
    /// What each process is doing, in the scene's own terms.
    words: Vec<String>,
    bands_in_words: String,
    rooms: Vec<Area>,
    figures: Vec<Option<Captioned>>,
}

impl<'a> Stage<'a> {
    pub fn new(view: &'a View<'a>, height: i32) -> Self {
        let (width, figures) = (view.pick(640, 350), Vec::from_iter(view.machine.processes.iter().map(|_| None)));
        let (set, props, front, picture, drawn, homes, tokens, bands_in_words) = Default::default();
        Self {
            view,
            width,
            height,
            set,
            props,
            front,
            shows_waits: false,
            picture,
            drawn,
            homes,
            tokens,
            words: vec![String::new(); figures.len()],
            bands_in_words,
            rooms: Vec::new(),
            figures,
        }
    }

    pub fn place(&mut self, process: usize, figure: Figure) {
        self.figures[process] = Some(figure.draw(self.view, process));
    }

    /// A process that has ended or crashed is doing nothing.
    pub fn say(&mut self, process: usize, words: &str) {
        if self.view.snapshot.state.processes[process].is_alive() {
            self.words[process] = words.to_owned();
        }
    }

    pub fn has_placed(&self, process: usize) -> bool {
        self.figures[process].is_some()
    }

    /// Places a figure with its usual caption.
    pub fn stand(&mut self, id: usize, spot: Spot, pose: Pose) {
        self.place(id, Figure::new(spot, pose, &self.view.caption(id)).with_key(self.view, id));
    }

    /// A room with these processes in it, in order. Returns the same in words.
    pub fn crowd(&mut self, class: &str, area: Area, heading: &str, present: &[usize], pose: Pose) -> String {
        let floor = self.room(class, area, heading);
        for (place, id) in present.iter().enumerate() {
            self.stand(*id, floor.spot(place, present.len()), pose);
        }
        self.view.roll(heading, present)
    }

    /// Returns the floor, below the heading.
    pub fn room(&mut self, class: &str, area: Area, heading: &str) -> Area {
        self.set.push(rect(&format!("room {class}"), area, 10));
        let (size, margin, down) = if class.ends_with("small") || area.3 < 100 { (11, 6, 11) } else { (13, 10, 16) };
        self.set.push(Font::Bold.fitted(
            "heading left",
            (area.0 + margin, area.1 + down),
            heading,
            size,
            area.2 - margin - 4,
        ));
        self.rooms.push(area);
        area.interior()
    }

    /// How this moment used the cells, as a class.
    pub fn use_of(&self, cells: Range<u32>) -> &'static str {
        let used = self.view.events().rev().find_map(|(_, event)| match event {
            Event::Read { cell, .. } if cells.contains(cell) => Some("read"),
            Event::Wrote { cell, .. }
            | Event::Drained { cell, .. }
            | Event::Waited { cell, .. }
            | Event::Signalled { cell, .. } => cells.contains(cell).then_some("altered"),
            _ => None,
        });
        used.unwrap_or_default()
    }

    /// With as many of an array's values as there is room for.
    fn reading(&self, name: &str, variable: &Variable, room: i32) -> String {
        let values: Vec<String> = variable.cells().take(12).map(|cell| self.view.shown(cell)).collect();
        let with = |count: usize| match variable.cells().len() - count {
            0 => format!("{name} = {}", values[..count].join(" ")),
            more => format!("{name} = {} and {more} more", values[..count].join(" ")),
        };
        let mut readings = (1..=values.len()).rev().map(with);
        readings.find(|words| Font::Code.can_fit(words, room)).unwrap_or_else(|| with(values.len()))
    }

    /// `name = value` in a lozenge.
    pub fn label(&self, class: &str, variable: &Variable, at: Point, widest: i32) -> Element {
        self.lozenge(class, &variable.name, variable, widest).at(at)
    }

    pub fn lozenge(&self, class: &str, name: &str, variable: &Variable, widest: i32) -> Element {
        let words = self.reading(name, variable, widest - 10);
        let width = label_width(words.chars().count()).min(widest);
        let parts =
            vec![rect("", Area(-width / 2, -11, width, 22), 11), Font::Code.fitted("", (0, 0), &words, 12, width - 10)];
        group(&format!("label {class} {}", self.use_of(variable.cells())), parts)
    }

    /// The width of a label with the variable's longest likely value, so that nothing shifts during a run.
    fn room_for(&self, name: &str, variable: &Variable) -> i32 {
        let (ty, cells) = (variable.ty.scalar(), variable.cells().len());
        let (low, high) = ty.bounds().filter(|(_, high)| *high < 99).unwrap_or((0, 0));
        let longest = (low.max(-1)..=high).map(|value| ty.show(value).len()).max().unwrap_or(1);
        let names = self.view.machine.processes.iter().map(|process| process.name.len());
        let longest = if *ty == Type::Process { names.fold(6, usize::max) } else { longest };
        let more = if cells > 12 { " and 100 more".len() } else { 0 };
        label_width(name.chars().count() + 2 + cells.min(12) * (longest + 1) + more)
    }

    pub fn has_room_for(&self, name: &str, variable: &Variable, width: i32) -> bool {
        self.room_for(name, variable) * 8 <= width * 10
    }

    /// Adds rows at the foot for the mechanisms and shared variables that the picture does not show, as far as there is
    /// room.
    pub fn list_variables(&mut self, except: &[&Variable]) {
        self.bands_in_words = self.bands();
        let program = &self.view.machine.program;
        let listed = |variable: &&Variable| {
            !variable.read_only && !variable.ty.is_opaque() && except.iter().all(|other| other.base != variable.base)
        };
        let mut rows: Vec<Vec<(&Variable, i32)>> = vec![Vec::new()];
        let filled = |row: &[(&Variable, i32)]| row.iter().map(|(_, width)| width).sum::<i32>();
        for variable in program.shown_variables().filter(listed) {
            let width = (self.room_for(&variable.name, variable) + 4).min(self.width);
            if rows.last().is_some_and(|row| filled(row) + width > self.width) {
                rows.push(Vec::new());
            }
            rows.last_mut().into_iter().for_each(|row| row.push((variable, width)));
        }
        let rows_allowed = self.view.pick(2, ((TALLEST - self.height) / LABEL_ROW).clamp(1, 4) as usize);
        for row in rows.iter().filter(|row| !row.is_empty()).take(rows_allowed) {
            let spare = self.width - filled(row);
            let gap = (spare / row.len() as i32).min(16);
            let mut x = (spare - gap * row.len() as i32) / 2;
            for (variable, width) in row {
                let at = (x + (width + gap) / 2, self.height + 12);
                self.front.push(self.label("", variable, at, (width + gap - 2).min(self.width)));
                self.homes.push((variable.cells(), at));
                x += width + gap;
            }
            self.height += LABEL_ROW;
        }
    }

    pub fn finish(mut self, mut description: String) -> Scene {
        let view = self.view;
        description += &self.bands_in_words;
        self.drained_stores();
        self.props.append(&mut self.tokens);
        for alarm in view.alarms {
            description += &format!("{}. ", alarm.kind.title());
            // Someone who is not stuck is only pointed at if nobody else is.
            let stuck = |id: &usize| alarm.processes.contains(id);
            let blocked = |id: &usize| alarm.waits_for.iter().any(|(waiter, other)| waiter == id && stuck(other));
            let drawn = |(waiter, other): &&(usize, usize)| !self.shows_waits && (stuck(other) || !blocked(waiter));
            for (waiter, other) in alarm.waits_for.iter().filter(drawn) {
                if let (Some(Some(from)), Some(Some(to))) = (self.figures.get(*waiter), self.figures.get(*other)) {
                    self.set.push(waits_for(from.spot, to.spot));
                }
            }
        }
        let (figures, mut taken): (Vec<Captioned>, _) = (self.figures.into_iter().flatten().collect(), Vec::new());
        let drawn = self.set.iter().chain(&self.props).chain(&self.front).chain(figures.iter().map(|it| &it.element));
        drawn.for_each(|element| captions::find_words(element, Spot::new((0, 0), 100), &mut taken));
        self.rooms.insert(0, Area(0, 0, self.width, self.height - 2));
        let figures = captions::write(figures, &self.rooms, taken);
        let description = description.trim_end().to_owned();
        let height = view.pick(self.height.min(TALLEST), self.height);
        let span = self.width * self.height / height;
        let mut root = Element::new("svg", if view.alarms.is_empty() { "scene" } else { "scene alarmed" })
            .with("viewBox", format!("{} 0 {span} {}", (self.width - span) / 2, self.height))
            .with("role", "img".to_owned())
            .with("aria-label", description.clone());
        root.children = vec![
            group("set", self.set),
            group("figures", figures),
            group("props", self.props),
            group("front", self.front),
        ];
        Scene { root, width: self.width as u32, height: height as u32, description, words: self.words }
    }
}

/// A label is set in a fixed-width font.
fn label_width(letters: usize) -> i32 {
    letters as i32 * 15 / 2 + 12
}

fn waits_for(from: Spot, to: Spot) -> Element {
    let (start, end) = (from.offset(0, -5), to.offset(0, -5));
    if start == end {
        return arrow("waits-for", from.offset(26, 12), from.offset(70, -5), from.offset(28, -22));
    }
    // Bowed to one side, so that two who wait for each other get two arrows.
    let middle = ((start.0 + end.0) / 2, (start.1 + end.1) / 2);
    let length = (end.0 - start.0).abs().max((end.1 - start.1).abs());
    let bend = towards(
        middle,
        (middle.0 + start.1 - end.1, middle.1 + end.0 - start.0),
        (length * length / 1100).clamp(34, 140),
    );
    arrow("waits-for", towards(start, bend, 32 * from.scale / 100), bend, towards(end, bend, 33 * to.scale / 100))
}

/// Stops short of both points.
pub fn straight_arrow(class: &str, from: Point, to: Point, gaps: (i32, i32)) -> Element {
    let (from, to) = (towards(from, to, gaps.0), towards(to, from, gaps.1));
    arrow(class, from, ((from.0 + to.0) / 2, (from.1 + to.1) / 2), to)
}

/// A curve that is pulled towards `bend`.
pub fn arrow(class: &str, from: Point, bend: Point, to: Point) -> Element {
    let neck = towards(to, bend, 10);
    let (x, y) = ((to.1 - neck.1) / 2, (neck.0 - to.0) / 2);
    let shaft = format!("M{} {}Q{} {} {} {}", from.0, from.1, bend.0, bend.1, neck.0, neck.1);
    let tip = format!("M{} {}L{} {}L{} {}z", to.0, to.1, neck.0 + x, neck.1 + y, neck.0 - x, neck.1 - y);
    group(&format!("arrow {class}"), vec![path("shaft", &shaft), path("tip", &tip)])
}
