//! A row's cells, and which of them an exercise leaves for the student.

use interleave_machine::run::{EntryKind, Row};
use interleave_machine::step::Section;

/// A group of columns.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Part {
    Statements,
    Variables,
    Sections,
}

/// The default blanks nothing. The times and the first row always stay.
#[derive(Clone, Debug, Default)]
pub struct Blanks {
    pub parts: Vec<Part>,
    /// The last moment that stays whole.
    pub after: usize,
}

/// A blank cell is the default one, so that no format can give away what it held.
#[derive(Default)]
pub(crate) struct Cell {
    pub text: String,
    pub is_blank: bool,
    /// What one step of a longer statement did.
    pub detail: Option<String>,
    /// A class of the HTML table.
    pub look: &'static str,
}

impl Blanks {
    pub fn is_exercise(&self) -> bool {
        !self.parts.is_empty()
    }

    pub(crate) fn cells(&self, row: &Row) -> Vec<Cell> {
        let hides = |part| row.moment > self.after.max(1) && self.parts.contains(&part);
        let shown = |text: &str, look| Cell { text: text.to_owned(), look, ..Cell::default() };
        let unless = |part, cell| if hides(part) { Cell { is_blank: true, ..Cell::default() } } else { cell };
        let mut cells = vec![shown(&format!("M{}", row.moment), "")];
        for entry in &row.entries {
            let look = match (entry.kind, entry.section) {
                (EntryKind::Idle | EntryKind::Waiting | EntryKind::Crashed, _) => "still",
                (_, Section::Critical) if !hides(Part::Sections) => "critical",
                _ => "",
            };
            // "read 0" would tell a variable's value.
            let detail = entry.detail.clone().filter(|_| !hides(Part::Variables));
            cells.push(unless(Part::Statements, Cell { detail, ..shown(&entry.text, look) }));
        }
        for (value, changed) in &row.values {
            cells.push(unless(Part::Variables, shown(value, if *changed { "changed" } else { "" })));
        }
        cells.extend(row.sections.iter().flatten().map(|names| unless(Part::Sections, shown(names, ""))));
        cells
    }
}
