//! `interleave check`

mod json;
mod progress;
mod readable;
mod replay;
mod summary;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use interleave_checker::{Report, Verdict};
use interleave_machine::Machine;

use crate::diagnostics::Problem;
use crate::options::Options;
use crate::subject::Subject;
use crate::{Ending, input, terminal};
use summary::Summary;

#[derive(clap::Args)]
pub struct Arguments {
    /// Program files, lesson files (.md), or lessons' ids
    #[arg(value_name = "FILE|LESSON", required = true)]
    subjects: Vec<PathBuf>,
    /// Check only some of the properties
    #[arg(long, value_enum)]
    only: Option<Only>,
    /// Cut runs where a shared number passes N [default: the lesson's; otherwise none unless the search needs one]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(i32).range(0..))]
    max_value: Option<i32>,
    /// Stop a search at N states [default: as many as fit in about 2 GB]
    #[arg(long, value_name = "N")]
    max_states: Option<std::num::NonZeroUsize>,
    /// Print one JSON object per line and file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Only {
    /// Exclusion, deadlock and assertions
    Safety,
}

/// A program, and what the checker found in it.
struct Checked {
    subject: Subject,
    machine: Machine,
    remarks: Vec<Problem>,
    report: Report,
}

pub fn check(arguments: &Arguments, out: &mut impl Write) -> io::Result<Ending> {
    let mut summary = Summary::default();
    for (index, path) in arguments.subjects.iter().enumerate() {
        let name = path.to_string_lossy();
        let result = check_one(arguments, path, index);
        if let Err(problems) = &result {
            problems.iter().for_each(|problem| problem.tell(&name));
        }
        if arguments.json {
            writeln!(out, "{}", terminal::json(&json::object(&name, &result)))?;
        } else if let Ok(checked) = &result {
            readable::write(checked, &replay::Command::new(path, &arguments.options, &checked.machine.input), out)?;
        }
        out.flush()?;
        summary.add(&name, &result);
    }
    if !arguments.json && arguments.subjects.len() > 1 {
        summary.write(out)?;
    }
    Ok(summary.ending())
}

fn check_one(arguments: &Arguments, path: &Path, index: usize) -> Result<Checked, Vec<Problem>> {
    let subject = Subject::load(path)?;
    let machine = subject.compile(&arguments.options)?;
    let machine = input::fix(&subject, machine, arguments.options.input.as_deref(), false)?;
    let mut remarks = subject.remarks(&machine);
    if machine.program.reads_input() && machine.input.is_empty() {
        let note = Problem::note("this program reads input, and a check needs that to be fixed");
        remarks.push(Problem { hint: Some(input::HINT.to_owned()), ..note });
    }
    remarks.iter().for_each(|remark| remark.tell(&subject.name));

    let mut options = interleave_checker::Options::default();
    options.only_safety = arguments.only == Some(Only::Safety);
    options.max_value = arguments.max_value.or(subject.lesson.as_ref().and_then(|lesson| lesson.max_value));
    options.max_states = arguments.max_states.map(usize::from);
    let mut meter = progress::Meter::new(&subject.name, index, arguments.subjects.len());
    let analysis = interleave_checker::analyse(&machine, &options, &mut |progress| {
        meter.show(&progress);
        true
    });
    Ok(Checked { subject, machine, remarks, report: analysis.report })
}

fn ending(result: &Result<Checked, Vec<Problem>>) -> Ending {
    match result {
        Err(_) => Ending::BadInput,
        Ok(checked) if checked.report.has(Verdict::Violated) => Ending::Violated,
        Ok(checked) if checked.report.has(Verdict::Unknown) => Ending::Unknown,
        Ok(_) => Ending::Fine,
    }
}

impl Checked {
    fn explanation(&self, finding: &interleave_checker::Finding) -> String {
        self.subject.origin(&self.machine.program.source).renumber(&finding.explanation)
    }
}
