//! Sends a run's rows and words to the right stream: an export keeps standard output to the table alone.

use std::io::{self, Write};

use clap::ValueEnum;
use interleave_machine::Machine;
use interleave_machine::run::{Columns, Snapshot, Step};
use interleave_table::{self as table, Aligned, Blanks, Export, Part};

use crate::terminal;

#[derive(clap::Args)]
pub struct Layout {
    /// How the table is written
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Make an exercise, with these columns empty below the first row: 'variables,sections'
    #[arg(long, value_enum, value_name = "PARTS", value_delimiter = ',')]
    blank: Vec<Part>,
    /// Leave the moments up to this one whole; without --blank, empty every column after it
    #[arg(long, value_name = "MOMENT", value_parser = moment)]
    blank_after: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Csv,
    Markdown,
    Latex,
    Html,
    Json,
}

fn moment(text: &str) -> Result<usize, &'static str> {
    let number = text.strip_prefix(['M', 'm']).unwrap_or(text).parse().ok();
    number.filter(|number| *number > 0).ok_or("write a moment from M1 on, as in M4 or 4")
}

impl Layout {
    fn blanks(&self) -> Blanks {
        let is_everything = self.blank.is_empty() && self.blank_after.is_some();
        let parts = if is_everything { Part::value_variants() } else { &self.blank };
        Blanks { parts: parts.to_vec(), after: self.blank_after.unwrap_or(1) }
    }

    fn export(&self) -> Option<table::Format> {
        match self.format {
            Format::Table => None,
            Format::Csv => Some(table::Format::Csv),
            Format::Markdown => Some(table::Format::Markdown),
            Format::Latex => Some(table::Format::Latex),
            Format::Html => Some(table::Format::Html),
            Format::Json => Some(table::Format::Json),
        }
    }
}

pub struct Timeline<'a> {
    machine: &'a Machine,
    columns: Columns,
    writer: Writer,
}

enum Writer {
    Readable(Aligned, Blanks),
    Export(Export),
}

impl<'a> Timeline<'a> {
    /// The title names the program, and the caption the run.
    pub fn begin(
        machine: &'a Machine,
        layout: &Layout,
        title: &str,
        caption: &str,
        out: &mut impl Write,
    ) -> io::Result<Self> {
        if let Some(format) = layout.export() {
            let columns = Columns::all(machine);
            let export = Export::begin(format, layout.blanks(), title, &columns.headings(machine), out)?;
            Ok(Self { machine, columns, writer: Writer::Export(export) })
        } else {
            writeln!(out, "{}\n", terminal::line(caption))?;
            let columns = table::readable_columns(machine);
            let aligned = Aligned::new(&columns.headings(machine), "");
            Ok(Self { machine, columns, writer: Writer::Readable(aligned, layout.blanks()) })
        }
    }

    pub fn row(&mut self, snapshot: &Snapshot, steps: &[Step], out: &mut impl Write) -> io::Result<()> {
        let row = self.columns.row(self.machine, snapshot, steps);
        match &mut self.writer {
            Writer::Readable(aligned, blanks) => aligned.row(&blanks.readable_cells(&row), out),
            Writer::Export(export) => export.row(&row, out),
        }
    }

    pub fn narrate(&mut self, sentence: &str) {
        match &mut self.writer {
            Writer::Readable(aligned, _) => aligned.remark(&format!("· {sentence}")),
            Writer::Export(_) => terminal::tell(&terminal::line(sentence)),
        }
    }

    /// Ends with the scenario's comments, by moment, and the program's output.
    pub fn end(self, comments: &[(usize, &str)], output: &str, out: &mut impl Write) -> io::Result<()> {
        let output = (!output.is_empty()).then(|| format!("Output:\n{}", output.strip_suffix('\n').unwrap_or(output)));
        match self.writer {
            // The comments and the output would give the answers away.
            Writer::Readable(mut aligned, blanks) if blanks.is_exercise() => aligned.flush(out),
            Writer::Readable(mut aligned, _) => {
                aligned.flush(out)?;
                if self.columns.cells != Columns::all(self.machine).cells {
                    writeln!(out, "\nSome variables are left out; the other formats have them all.")?;
                }
                let lines = comments.iter().map(|(moment, text)| format!("M{moment:<4} {text}"));
                let comments = lines.reduce(|above, line| above + "\n" + &line);
                comments.iter().chain(&output).try_for_each(|text| writeln!(out, "\n{}", terminal::block(text)))
            }
            Writer::Export(export) => {
                export.end(out)?;
                out.flush()?;
                output.iter().for_each(|text| terminal::tell(text));
                Ok(())
            }
        }
    }
}
