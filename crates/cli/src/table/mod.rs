//! Writes a table row by row, in any of the five formats.

mod aligned;
mod escape;

use std::io::{self, Write};

use interleave_machine::Machine;
use interleave_machine::run::{Columns, Row};
use serde_json::json;

use crate::terminal;
pub use aligned::Aligned;

/// More variables than this do not fit a terminal.
const READABLE_VARIABLES: usize = 16;
const READABLE_STATEMENT: usize = 44;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Markdown,
    Latex,
    Json,
}

pub fn readable_columns(machine: &Machine) -> Columns {
    Columns::compact(machine, READABLE_VARIABLES)
}

/// A row's cells, each with what a step of its statement did: `total = total + 1 → read 0`.
pub fn readable_cells(row: &Row) -> Vec<String> {
    let mut cells = row.texts();
    for (cell, entry) in cells[1..].iter_mut().zip(&row.entries) {
        if let Some((end, _)) = cell.char_indices().nth(READABLE_STATEMENT) {
            cell.replace_range(end.., "…");
        }
        cell.extend(entry.detail.iter().flat_map(|detail| [" → ", detail]));
    }
    cells
}

/// Every format but `table`.
pub struct Export {
    format: Format,
    is_empty: bool,
}

impl Export {
    pub fn begin(format: Format, headings: &[String], out: &mut impl Write) -> io::Result<Self> {
        let export = Self { format, is_empty: true };
        let (line, columns) = (export.line(headings)?, headings.len());
        match format {
            Format::Markdown => writeln!(out, "{line}|{}", " --- |".repeat(columns))?,
            Format::Latex => writeln!(out, "\\begin{{tabular}}{{{}}}\n\\hline\n{line}\\hline", "l".repeat(columns))?,
            Format::Json => write!(out, "{{\"columns\":{line},\"rows\":[")?,
            Format::Csv | Format::Table => write!(out, "{line}")?,
        }
        Ok(export)
    }

    pub fn row(&mut self, cells: &[String], out: &mut impl Write) -> io::Result<()> {
        if self.format == Format::Json {
            write!(out, "{}", if self.is_empty { "\n" } else { ",\n" })?;
        }
        self.is_empty = false;
        write!(out, "{}", self.line(cells)?)
    }

    pub fn end(&self, out: &mut impl Write) -> io::Result<()> {
        match self.format {
            Format::Latex => writeln!(out, "\\hline\n\\end{{tabular}}"),
            Format::Json => writeln!(out, "\n]}}"),
            _ => Ok(()),
        }
    }

    fn line(&self, cells: &[String]) -> io::Result<String> {
        let escaped =
            |escape: fn(&str) -> String| cells.iter().map(|cell| escape(&terminal::line(cell))).collect::<Vec<_>>();
        Ok(match self.format {
            Format::Markdown => format!("| {} |\n", escaped(escape::markdown).join(" | ")),
            Format::Latex => format!("{} \\\\\n", escaped(escape::latex).join(" & ")),
            Format::Json => terminal::json(&json!(cells)),
            Format::Csv | Format::Table => {
                let mut writer = csv::Writer::from_writer(Vec::new());
                writer.write_record(escaped(escape::spreadsheet))?;
                String::from_utf8_lossy(&writer.into_inner().map_err(|error| error.into_error())?).into_owned()
            }
        })
    }
}
