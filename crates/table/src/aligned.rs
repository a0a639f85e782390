//! The table as a terminal shows it.

use std::io::{self, Write};

use interleave_machine::Machine;
use interleave_machine::run::{Columns, Row};
use unicode_width::UnicodeWidthStr;

use crate::cell::{Blanks, Cell};
use crate::visible;

/// Rows are held back until this many can settle the columns' widths, so a long run needs no more memory.
const ROWS_HELD: usize = 2000;
/// More variables than this do not fit a terminal.
const READABLE_VARIABLES: usize = 16;
const READABLE_STATEMENT: usize = 44;
const BLANK: &str = "_____";

pub fn readable_columns(machine: &Machine) -> Columns {
    Columns::compact(machine, READABLE_VARIABLES)
}

/// A row's cells, each with what a step of its statement did: `total = total + 1 → read 0`.
pub fn readable_cells(row: &Row) -> Vec<String> {
    Blanks::default().readable_cells(row)
}

impl Blanks {
    pub fn readable_cells(&self, row: &Row) -> Vec<String> {
        let readable = |(column, Cell { mut text, is_blank, detail, .. })| {
            let is_statement = (1..=row.entries.len()).contains(&column);
            if let Some((end, _)) = text.char_indices().nth(READABLE_STATEMENT).filter(|_| is_statement) {
                text.replace_range(end.., "…");
            }
            text.extend(detail.iter().flat_map(|detail| [" → ", detail]));
            if is_blank { BLANK.to_owned() } else { text }
        };
        self.cells(row).into_iter().enumerate().map(readable).collect()
    }
}

enum Line {
    Cells(Vec<String>),
    Remark(String),
    Rule,
}

pub struct Aligned {
    indent: &'static str,
    widths: Vec<usize>,
    held: Vec<Line>,
}

impl Aligned {
    pub fn new(headings: &[String], indent: &'static str) -> Self {
        let mut table = Self { indent, widths: vec![0; headings.len()], held: Vec::new() };
        table.hold(headings);
        table.held.push(Line::Rule);
        table
    }

    fn hold(&mut self, cells: &[String]) {
        let cells: Vec<String> = cells.iter().map(|cell| visible::line(cell)).collect();
        self.widths.iter_mut().zip(&cells).for_each(|(width, cell)| *width = cell.width().max(*width));
        self.held.push(Line::Cells(cells));
    }

    pub fn row(&mut self, cells: &[String], out: &mut impl Write) -> io::Result<()> {
        self.hold(cells);
        if self.held.len() >= ROWS_HELD { self.flush(out) } else { Ok(()) }
    }

    /// A line of its own between two rows, which starts at the second column.
    pub fn remark(&mut self, text: &str) {
        self.held.push(Line::Remark(visible::line(text)));
    }

    pub fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        for line in self.held.drain(..) {
            let cells = match line {
                Line::Cells(cells) => cells,
                Line::Remark(text) => vec![String::new(), text],
                Line::Rule => self.widths.iter().map(|width| "─".repeat(*width)).collect(),
            };
            let padded =
                |(cell, width): (&String, &usize)| cell.clone() + &" ".repeat(width.saturating_sub(cell.width()));
            let cells: Vec<String> = cells.iter().zip(&self.widths).map(padded).collect();
            writeln!(out, "{}{}", self.indent, cells.join("  ").trim_end())?;
        }
        Ok(())
    }
}
