//! The algorithms side by side against the properties. Every cell comes from a check made here and now.

use interleave_checker::{Finding, Options, ProgressFailure, Property, Report, Verdict, check};
use interleave_lesson::{Lesson, OPENING, catalogue, lesson};
use interleave_machine::{Machine, Semaphores, Settings};
use interleave_protocol::Reply;
use interleave_protocol::compare::{Algorithm, Cell, Compare, Judged};

use crate::host::{Host, reply};
use crate::verdicts::verdict;

const COLUMNS: [Property; 5] = [
    Property::MutualExclusion,
    Property::DeadlockFreedom,
    Property::Progress,
    Property::StarvationFreedom,
    Property::BoundedWaiting,
];
const FLAVOURS: [(Semaphores, &str); 3] = [
    (Semaphores::Fifo, "A semaphore that wakes the oldest (fifo)"),
    (Semaphores::Any, "A semaphore that wakes any one (any)"),
    (Semaphores::Busy, "A busy-wait semaphore (busy)"),
];

struct Row {
    title: String,
    lesson: Lesson,
    machine: Machine,
}

pub fn table(host: &mut dyn Host) -> Vec<Algorithm> {
    let rows = rows();
    let mut table: Vec<Algorithm> = rows.iter().map(|row| row.algorithm(None)).collect();
    for (index, row) in rows.iter().enumerate() {
        reply::<Compare>(host, &Reply::Progress(table.clone()));
        let mut options = Options::default();
        options.max_value = row.lesson.max_value;
        table[index] = row.algorithm(Some(&check(&row.machine, &options)));
    }
    table
}

fn rows() -> Vec<Row> {
    let row = |lesson: &Lesson, title: &str, settings: Settings| {
        let machine = Machine::compile(&lesson.source, settings).ok()?;
        let comparable = machine.has_critical_section() && !machine.program.has_exclusion_rule();
        comparable.then(|| Row { title: title.to_owned(), lesson: lesson.clone(), machine })
    };
    let mut rows = Vec::new();
    for lesson in catalogue().iter().filter(|it| !it.id.starts_with("misprint")).filter_map(|it| lesson(it.id)) {
        if lesson.id != OPENING {
            rows.extend(row(&lesson, &lesson.title, lesson.settings));
            continue;
        }
        for (semaphores, title) in FLAVOURS {
            let mut settings = lesson.settings;
            settings.semaphores = semaphores;
            rows.extend(row(&lesson, title, settings));
        }
    }
    rows
}

impl Row {
    fn algorithm(&self, report: Option<&Report>) -> Algorithm {
        let usual = self.lesson.settings.pairs();
        let changed = self.machine.settings.pairs().into_iter().filter(|pair| !usual.contains(pair));
        let cell = |property: &Property| Cell {
            key: property.key().to_owned(),
            title: property.title().to_owned(),
            judged: report.and_then(|report| report.finding(*property)).map(judged),
        };
        Algorithm {
            lesson: self.lesson.id.clone(),
            title: self.title.clone(),
            chapter: self.lesson.chapter.clone(),
            settings: changed.map(|(name, value)| (name.to_owned(), value)).collect(),
            processes: self.machine.processes.len(),
            states: report.map(|report| report.states),
            cells: COLUMNS.iter().map(cell).collect(),
        }
    }
}

fn judged(finding: &Finding) -> Judged {
    let word = match (finding.verdict, finding.property, finding.bound, finding.kind) {
        (Verdict::Unknown, ..) => "unknown".to_owned(),
        (_, _, Some(bound), _) => format!("at most {bound}"),
        (Verdict::Holds, ..) => "holds".to_owned(),
        (Verdict::HoldsWithinLimits, ..) => "within limits".to_owned(),
        (.., Some(ProgressFailure::Remainder)) => "held up".to_owned(),
        (.., Some(kind)) => kind.key().to_owned(),
        (_, Property::MutualExclusion, ..) => "two inside".to_owned(),
        (_, Property::DeadlockFreedom, ..) => "deadlock".to_owned(),
        (_, Property::StarvationFreedom, ..) => "can starve".to_owned(),
        _ => "no bound".to_owned(),
    };
    Judged {
        verdict: verdict(finding.verdict),
        word,
        explanation: finding.explanation.clone(),
        has_run: finding.run.is_some(),
    }
}
