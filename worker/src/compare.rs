//! The algorithms side by side against the properties. Every cell comes from a check made here and now.

use interleave_checker::{Finding, ProgressFailure, Property, Verdict, check};
use interleave_lesson::{Lesson, OPENING, catalogue, lesson};
use interleave_machine::{Machine, Semaphores, Settings};
use serde_json::{Value, json};

use crate::desk::{Host, options};
use crate::markup::escaped;
use crate::verdicts::{grouped, sign};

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

const INTRODUCTION: &str = "Each verdict covers every interleaving of that lesson’s program. An underlined one opens \
    a run that shows it; any other opens the lesson. “At most 1” is how often others can enter between a request and \
    its entry. (✓) holds as far as the growing numbers were followed.";

struct Row {
    title: String,
    lesson: Lesson,
    machine: Machine,
    /// The processes' count, the states' count and a cell for each property, once checked.
    cells: Option<String>,
}

pub fn table(host: &mut dyn Host) -> Value {
    let mut rows = rows();
    for index in 0..rows.len() {
        let status = format!("Checking {} of {}…", index + 1, rows.len());
        host.post(json!({ "kind": "progress", "body": { "table": markup(&rows), "status": status } }));
        rows[index].cells = Some(rows[index].checked());
    }
    json!({ "table": markup(&rows), "status": format!("All {} were checked just now, in this browser.", rows.len()) })
}

fn rows() -> Vec<Row> {
    let row = |lesson: &Lesson, title: &str, settings: Settings| {
        let machine = Machine::compile(&lesson.source, settings).ok()?;
        let comparable = machine.has_critical_section() && !machine.program.has_exclusion_rule();
        comparable.then(|| Row { title: title.to_owned(), lesson: lesson.clone(), machine, cells: None })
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

fn markup(rows: &[Row]) -> String {
    let headings = COLUMNS.iter().map(|property| property.title()).chain(["Processes", "States"]);
    let headings: String = headings.map(|title| format!("<th scope=\"col\">{title}</th>")).collect();
    let mut text = format!(
        "<p>{INTRODUCTION}</p><table aria-label=\"Comparison\"><thead><tr><th scope=\"col\">Algorithm</th>{headings}</tr></thead>"
    );
    let width = COLUMNS.len() + 2;
    for chapter in rows.chunk_by(|a, b| a.lesson.chapter == b.lesson.chapter) {
        let title = escaped(&chapter[0].lesson.chapter);
        text += &format!("<tbody><tr><th scope=\"rowgroup\" colspan=\"{}\"><span>{title}</span></th></tr>", width + 1);
        for row in chapter {
            let cells = row.cells.clone().unwrap_or_else(|| "<td class=\"number\">…</td>".repeat(width));
            let (address, title) = (row.address("lesson"), escaped(&row.title));
            text += &format!("<tr><th scope=\"row\"><a href=\"{address}\">{title}</a></th>{cells}</tr>");
        }
        text += "</tbody>";
    }
    text + "</table>"
}

impl Row {
    /// Opens the lesson under this row's settings, with the run of the property called `key` if there is one.
    fn address(&self, key: &str) -> String {
        let usual = self.lesson.settings.pairs();
        let changed = self.machine.settings.pairs().into_iter().filter(|pair| !usual.contains(pair));
        let settings: String = changed.map(|(name, value)| format!("/{name}={value}")).collect();
        escaped(&match (key, settings.as_str()) {
            ("lesson", "") => format!("#/lesson/{}", self.lesson.id),
            _ => format!("#/compare/{}/{key}{settings}", self.lesson.id),
        })
    }

    fn checked(&self) -> String {
        let report = check(&self.machine, &options(self.lesson.max_value));
        let cell =
            |property: &Property| report.finding(*property).map_or_else(|| "<td>–</td>".to_owned(), |it| self.cell(it));
        let (processes, states) = (self.machine.processes.len(), grouped(report.states));
        let cells: String = COLUMNS.iter().map(cell).collect();
        format!("{cells}<td class=\"number\">{processes}</td><td class=\"number\">{states}</td>")
    }

    fn cell(&self, finding: &Finding) -> String {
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
        let (key, class) = if finding.run.is_some() { (finding.property.key(), " has-run") } else { ("lesson", "") };
        format!(
            "<td><a class=\"chip {}{class}\" href=\"{}\" title=\"{}\"><b>{}</b> <span>{word}</span></a></td>",
            finding.verdict.key(),
            self.address(key),
            escaped(&finding.explanation.replace('`', "")),
            sign(finding.verdict),
        )
    }
}
