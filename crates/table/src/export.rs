//! The formats that other programs read.

use std::io::{self, Write};

use interleave_machine::run::Row;
use serde_json::json;

use crate::cell::{Blanks, Cell};
use crate::{escape, html, latex, visible};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Csv,
    Markdown,
    Latex,
    Html,
    Json,
}

pub struct Export {
    format: Format,
    blanks: Blanks,
    is_empty: bool,
}

impl Export {
    /// Only HTML has a place for the title.
    pub fn begin(
        format: Format,
        blanks: Blanks,
        title: &str,
        headings: &[String],
        out: &mut impl Write,
    ) -> io::Result<Self> {
        let export = Self { format, blanks, is_empty: true };
        let cells: Vec<Cell> = headings.iter().map(|text| Cell { text: text.clone(), ..Cell::default() }).collect();
        let (line, columns) = (export.line(&cells)?, headings.len());
        match format {
            Format::Csv => write!(out, "{line}")?,
            Format::Markdown => writeln!(out, "{line}|{}", " --- |".repeat(columns))?,
            Format::Latex => {
                let layout = if export.is_ruled() { "|l".repeat(columns) + "|" } else { "l".repeat(columns) };
                writeln!(out, "\\begin{{tabular}}{{{layout}}}\n\\hline\n{line}\\hline")?;
            }
            Format::Html => write!(out, "{}", html::begin(title, headings))?,
            Format::Json => write!(out, "{{\"columns\":{line},\"rows\":[")?,
        }
        Ok(export)
    }

    pub fn row(&mut self, row: &Row, out: &mut impl Write) -> io::Result<()> {
        let before = match (self.format, std::mem::take(&mut self.is_empty)) {
            (Format::Json, true) => "\n",
            (Format::Json, false) => ",\n",
            (Format::Latex, false) if self.is_ruled() => "\\hline\n",
            _ => "",
        };
        write!(out, "{before}{}", self.line(&self.blanks.cells(row))?)
    }

    pub fn end(&self, out: &mut impl Write) -> io::Result<()> {
        match self.format {
            Format::Csv | Format::Markdown => Ok(()),
            Format::Latex => writeln!(out, "\\hline\n\\end{{tabular}}"),
            Format::Html => write!(out, "{}", html::END),
            Format::Json => writeln!(out, "\n]}}"),
        }
    }

    /// Empty cells cannot be told apart without lines between them.
    fn is_ruled(&self) -> bool {
        self.blanks.is_exercise()
    }

    fn line(&self, cells: &[Cell]) -> io::Result<String> {
        let escaped = |escape: fn(&str) -> String, blank: &str| -> Vec<String> {
            let text = |cell: &Cell| if cell.is_blank { blank.to_owned() } else { escape(&visible::line(&cell.text)) };
            cells.iter().map(text).collect()
        };
        Ok(match self.format {
            Format::Csv => {
                let mut writer = csv::Writer::from_writer(Vec::new());
                writer.write_record(escaped(escape::spreadsheet, ""))?;
                String::from_utf8_lossy(&writer.into_inner().map_err(|error| error.into_error())?).into_owned()
            }
            Format::Markdown => format!("| {} |\n", escaped(escape::markdown, "").join(" | ")),
            Format::Latex => format!("{} \\\\\n", escaped(latex::escape, latex::BLANK).join(" & ")),
            Format::Html => html::row(cells),
            Format::Json => visible::json(&json!(cells.iter().map(|cell| &cell.text).collect::<Vec<_>>())),
        })
    }
}
