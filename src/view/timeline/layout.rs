//! The table's columns: a full one for each process, or, for many processes, a narrow lane each and one for the steps.

use std::rc::Rc;

use interleave_machine::program::Type;
use interleave_machine::run::{Columns, Entry, EntryKind, Row, Snapshot, Step};
use interleave_machine::step::Section;
use yew::prelude::*;

use crate::model::Stage;
use crate::view::colour;
use crate::view::kept::{Part, Same, kept};
use crate::view::text::{all, badge, plain, section_name, span, tag};

const MAX_CELLS: usize = 24;
/// Widths in pixels. They depend on no row, so that columns stand still while the table scrolls.
const LEAST_TIME: usize = 54;
const LANE: usize = 24;
const LEAST_STATEMENT: usize = 100;
const LEAST_STEP: usize = 150;
const SECTIONS: [usize; 2] = [64, 78];

pub struct Layout {
    stage: Rc<Stage>,
    time: usize,
    lanes: bool,
    columns: Columns,
    /// The variables' columns: a heading, a width, and how many cells it shows.
    variables: Vec<(String, usize, usize)>,
}

impl Layout {
    /// `digits` are those of the last moment's number.
    pub fn new(stage: &Rc<Stage>, lanes: bool, digits: usize) -> Self {
        let program = &stage.machine.program;
        let mut columns = Columns::compact(&stage.machine, MAX_CELLS);
        columns.sections &= !lanes;
        // Beside lanes, and wherever there are many cells, an array shares one column.
        let fold = lanes || columns.cells.len() > 4;
        let together = |a: &u32, b: &u32| fold && program.variable_index(*a) == program.variable_index(*b);
        let column = |cells: &[u32]| {
            let first = cells[0];
            let name = if cells.len() > 1 { program.variable_of(first).name.clone() } else { program.cell_name(first) };
            // A mailbox or a condition is widest when it counts several.
            let usual = (0, if program.cell_type(first).is_opaque() { 2 } else { 0 });
            let (low, high) =
                program.cell_type(first).bounds().filter(|(low, high)| high.abs_diff(*low) < 32).unwrap_or(usual);
            let longest = (low..=high).map(|value| program.show(first, value).len()).max().unwrap_or(1);
            let owned = matches!(program.cell_type(first), Type::Lock | Type::Monitor | Type::Process);
            let names = stage.machine.processes.iter().map(|process| process.name.len());
            let longest = names.filter(|_| owned).fold(longest, usize::max);
            let width = (8 * name.len()).max((7 * longest + 5) * cells.len()).max(20) + 10;
            (name, width, cells.len())
        };
        let variables = columns.cells.chunk_by(together).map(column).collect();
        Self { stage: stage.clone(), time: LEAST_TIME.max(20 + 9 * digits), lanes, columns, variables }
    }

    /// The least in which the table can be read.
    pub fn width(&self) -> usize {
        let processes = self.stage.machine.processes.len();
        let steps = if self.lanes { LANE * processes + LEAST_STEP } else { LEAST_STATEMENT * processes };
        let sections = if self.columns.sections { SECTIONS[0] + SECTIONS[1] } else { 0 };
        self.time + steps + self.variables.iter().map(|(_, width, _)| width).sum::<usize>() + sections
    }

    pub fn headings(&self) -> Html {
        let heading = |class: &'static str, width: Option<usize>, content: Html| {
            html! { <th scope="col" {class} ~style={width.map(|width| format!("width: {width}px")).unwrap_or_default()}>{ content }</th> }
        };
        let mut headings = vec![heading("time", Some(self.time), plain("Time"))];
        for (id, process) in self.stage.machine.processes.iter().enumerate() {
            headings.push(match self.lanes {
                true => heading("lane", Some(LANE), badge(&self.stage, id)),
                false => heading(colour(id), None, plain(&process.name)),
            });
        }
        headings.extend(self.lanes.then(|| heading("", None, plain("Step"))));
        headings.extend(self.variables.iter().map(|(name, width, _)| heading("", Some(*width), plain(name))));
        if self.columns.sections {
            headings.push(heading("", Some(SECTIONS[0]), plain("In critical section")));
            headings.push(heading("", Some(SECTIONS[1]), plain("Attempting to enter")));
        }
        all(headings)
    }

    pub fn row(self: &Rc<Self>, snapshot: &Snapshot, steps: &[Step]) -> Html {
        let row = self.columns.row(&self.stage.machine, snapshot, steps);
        kept(None, Cells(Same(self.clone()), row, steps.iter().filter_map(|step| step.chosen.process()).collect()))
    }

    fn cells(&self, row: &Row, stepped: &[usize]) -> Html {
        let mut cells = vec![html! { <th scope="row" class="time">{ format!("M{}", row.moment) }</th> }];
        for entry in &row.entries {
            let class = format!("{} {}", kind_name(entry.kind), section_name(entry.section));
            cells.push(match self.lanes {
                true => cell(class + " lane", &entry.text, plain(glyph(entry))),
                false => cell(class, &entry.text, statement(entry)),
            });
        }
        if self.lanes {
            let moved = |(id, _): &(usize, &Entry)| stepped.contains(id);
            let movers: Vec<(usize, &Entry)> = row.entries.iter().enumerate().filter(moved).collect();
            let told = movers.iter().map(|(id, entry)| format!("{}: {}", self.stage.machine.name(*id), entry.text));
            // Those who all did the same stand before one statement.
            let groups = movers.chunk_by(|a, b| a.1.text == b.1.text).map(|group| {
                let badges = group.iter().map(|(id, _)| badge(&self.stage, *id));
                let who = if group.len() > 2 { span("several", &format!("{} ×", group.len())) } else { all(badges) };
                tag("span", "group", all([who, statement(group[0].1)]))
            });
            cells.push(cell("movers".to_owned(), &told.collect::<Vec<_>>().join("\n"), all(groups)));
        }
        let mut values = row.values.iter();
        for (_, _, count) in &self.variables {
            cells.push(tag("td", "values", array(values.by_ref().take(*count))));
        }
        cells.extend(row.sections.iter().flatten().map(|names| cell(String::new(), names, plain(names))));
        all(cells)
    }
}

/// A row, and the processes that moved in it.
#[derive(PartialEq)]
struct Cells(Same<Layout>, Row, Vec<usize>);

impl Part for Cells {
    fn draw(&self) -> Html {
        self.0.cells(&self.1, &self.2)
    }
}

fn cell(class: String, title: &str, content: Html) -> Html {
    html! { <td {class} title={title.to_owned()}>{ content }</td> }
}

/// The values that did not change run together as one text, which is cheaper to lay out.
fn array<'a>(values: impl Iterator<Item = &'a (String, bool)>) -> Html {
    let (mut parts, mut unchanged) = (Vec::new(), String::new());
    for (index, (text, changed)) in values.enumerate() {
        unchanged += if index > 0 { " " } else { "" };
        match changed {
            true => parts.extend([Html::from(std::mem::take(&mut unchanged)), span("changed", text)]),
            false => unchanged += text,
        }
    }
    parts.push(unchanged.into());
    all(parts)
}

fn statement(entry: &Entry) -> Html {
    match &entry.detail {
        Some(detail) => tag("span", "detailed", all([span("", &entry.text), span("detail", detail)])),
        None => plain(&entry.text),
    }
}

fn kind_name(kind: EntryKind) -> &'static str {
    match kind {
        EntryKind::Executed => "executed",
        EntryKind::Waiting => "waiting",
        EntryKind::Crashed => "crashed",
        EntryKind::Continuing => "continuing",
        EntryKind::Idle => "idle",
    }
}

fn glyph(entry: &Entry) -> &'static str {
    match entry.kind {
        EntryKind::Crashed => "×",
        EntryKind::Waiting => "…",
        EntryKind::Executed if entry.section == Section::Critical => "■",
        EntryKind::Executed => "●",
        _ if entry.section == Section::Critical => "□",
        _ => "",
    }
}
