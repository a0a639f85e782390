//! Sends a run's rows and words to the right stream: an export keeps standard output to the table alone.

use std::io::{self, Write};

use interleave_machine::Machine;
use interleave_machine::run::{Columns, Snapshot, Step};

use crate::table::{self, Aligned, Export, Format};
use crate::terminal;

pub struct Timeline<'a> {
    machine: &'a Machine,
    columns: Columns,
    writer: Writer,
}

enum Writer {
    Readable(Aligned),
    Export(Export),
}

impl<'a> Timeline<'a> {
    pub fn begin(machine: &'a Machine, format: Format, caption: &str, out: &mut impl Write) -> io::Result<Self> {
        if format == Format::Table {
            writeln!(out, "{}\n", terminal::line(caption))?;
            let columns = table::readable_columns(machine);
            Ok(Self { machine, writer: Writer::Readable(Aligned::new(&columns.headings(machine), "")), columns })
        } else {
            let columns = Columns::all(machine);
            Ok(Self {
                machine,
                writer: Writer::Export(Export::begin(format, &columns.headings(machine), out)?),
                columns,
            })
        }
    }

    pub fn row(&mut self, snapshot: &Snapshot, steps: &[Step], out: &mut impl Write) -> io::Result<()> {
        let row = self.columns.row(self.machine, snapshot, steps);
        match &mut self.writer {
            Writer::Readable(aligned) => aligned.row(&table::readable_cells(&row), out),
            Writer::Export(export) => export.row(&row.texts(), out),
        }
    }

    pub fn narrate(&mut self, sentence: &str) {
        match &mut self.writer {
            Writer::Readable(aligned) => aligned.remark(&format!("· {sentence}")),
            Writer::Export(_) => terminal::tell(&terminal::line(sentence)),
        }
    }

    /// Ends with the scenario's comments, by moment, and the program's output.
    pub fn end(self, comments: &[(usize, &str)], output: &str, out: &mut impl Write) -> io::Result<()> {
        let output = (!output.is_empty()).then(|| format!("Output:\n{}", output.strip_suffix('\n').unwrap_or(output)));
        match self.writer {
            Writer::Readable(mut aligned) => {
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
