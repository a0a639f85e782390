//! The contents of the verdict card.

use interleave_checker::{FinalValue, Finding, Outcome, Property, Report, Run, SettingFailure, Verdict, analyse};
use interleave_machine::Machine;
use serde_json::{Value, json};

use crate::desk::options;

/// A variable with more final values than this offers only its lowest and its highest.
const MAX_VALUES: usize = 40;
const MAX_OUTCOMES: usize = 40;

pub fn grouped(number: usize) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

pub fn sign(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Holds => "✓",
        Verdict::Violated => "✗",
        Verdict::HoldsWithinLimits => "(✓)",
        Verdict::Unknown => "?",
    }
}

/// The properties that a check of this program will judge.
pub fn applicable(machine: &Machine) -> Vec<Property> {
    let mut glance = options(Some(0));
    glance.max_states = Some(1);
    analyse(machine, &glance, &mut |_| false).report.findings.iter().map(|finding| finding.property).collect()
}

/// The card of a check that has got this far and gets no further.
pub fn so_far(machine: &Machine, all: &[Property], found: &[Finding], states: usize, limit: Option<i32>) -> Value {
    let chip = |property: &Property| match found.iter().find(|finding| finding.property == *property) {
        Some(finding) => chip(machine, finding),
        None => json!({
            "key": property.key(), "verdict": Verdict::Unknown.key(), "sign": sign(Verdict::Unknown),
            "title": property.title(), "headline": format!("{}: unknown", property.title()),
            "explanation": "No run that breaks this was found, but the search did not finish, so there may be one.",
        }),
    };
    let limit = limit.map(|limit| format!(", values up to {limit}")).unwrap_or_default();
    json!({
        "states": states,
        "count": format!("{}{limit}", count(states, "state")),
        "basis": format!("The search had got as far as {}{limit}.", count(states, "state")),
        "findings": all.iter().map(chip).collect::<Value>(),
    })
}

/// `late` has the seconds that the check was allowed, if it ran out of them.
pub fn card(machine: &Machine, report: &Report, late: Option<f64>) -> Value {
    let heading = match (report.has(Verdict::Unknown), late.is_some()) {
        (_, true) => "Out of time",
        _ if report.findings.iter().any(|it| it.headline.ends_with("needs input")) => "It depends on the input",
        (true, _) if report.max_value.is_some() && report.has(Verdict::HoldsWithinLimits) => "A number keeps growing",
        (true, _) if report.exhaustive => "Over every interleaving",
        (true, _) => "Too large to finish",
        _ if report.exhaustive => "Over every interleaving",
        _ if report.has(Verdict::HoldsWithinLimits) => "Over every interleaving within limits",
        _ => "Over some interleavings",
    };
    let limit = report.max_value.map(|limit| format!(", values up to {limit}")).unwrap_or_default();
    // What can differ from run to run is the news.
    let mut outcomes: Vec<&Outcome> = report.outcomes.iter().collect();
    outcomes.sort_by_key(|outcome| outcome.values.len() == 1);
    json!({
        "states": report.states,
        "heading": heading,
        "count": format!("{}{limit}", count(report.states, "state")),
        "basis": format!("{}{}", report.basis, late.map(|it| format!(" A check gets {it} seconds here.")).unwrap_or_default()),
        "findings": report.findings.iter().map(|finding| chip(machine, finding)).collect::<Value>(),
        "caveat": report.caveat,
        "assumptions": assumptions(report),
        "other_settings": other_settings(machine, report),
        "outcomes": outcomes.into_iter().take(MAX_OUTCOMES).map(|it| outcome(it, report.exhaustive)).collect::<Value>(),
    })
}

fn assumptions(report: &Report) -> Value {
    let omissions =
        report.not_checked.iter().map(|(it, reason)| format!("“{}” was not checked, since {reason}.", it.title()));
    report.assumptions.iter().cloned().chain(omissions).map(|sentence| json!({ "text": sentence })).collect()
}

/// For each other setting under which something fails, the first property that does.
fn other_settings(machine: &Machine, report: &Report) -> Value {
    let mut failures: Vec<&SettingFailure> = Vec::new();
    for failure in report.findings.iter().flat_map(|finding| &finding.fails_with) {
        if failures.iter().all(|known| known.setting.0 != failure.setting.0) {
            failures.push(failure);
        }
    }
    failures.into_iter().map(|failure| setting_failure(machine, failure)).collect()
}

fn setting_failure(machine: &Machine, SettingFailure { setting, summary, finding, .. }: &SettingFailure) -> Value {
    let run = finding.run.as_ref().map(|run| {
        let mut shown = demonstration(machine, finding, run);
        (shown["setting"], shown["value"]) = (setting.0.into(), setting.1.into());
        shown
    });
    json!({ "summary": summary, "run": run })
}

fn chip(machine: &Machine, finding: &Finding) -> Value {
    json!({
        "key": finding.property.key(), "verdict": finding.verdict.key(), "sign": sign(finding.verdict),
        "title": finding.property.title(), "headline": finding.headline, "explanation": finding.explanation,
        "run": finding.run.as_ref().map(|run| demonstration(machine, finding, run)),
        "fails_with": finding.fails_with.iter().map(|it| setting_failure(machine, it)).collect::<Value>(),
    })
}

fn demonstration(machine: &Machine, finding: &Finding, run: &Run) -> Value {
    let steps = |text: &str| text.split_whitespace().filter(|word| !word.starts_with("init:")).count();
    let (stem, lap) = (steps(&run.schedule), run.repeat.as_deref().map(steps));
    let shape = match lap {
        None if finding.verdict == Verdict::Violated => format!("It goes wrong at M{}.", stem + 1),
        None => format!("Watch {} wait, up to M{}.", machine.names(&run.processes), stem + 1),
        Some(0) => format!("After M{} nothing more has to happen, so it can stay like that for ever.", stem + 1),
        Some(1) => format!("The step of M{} repeats for ever.", stem + 2),
        Some(lap) => format!("The steps from M{} to M{} repeat for ever.", stem + 2, stem + lap + 1),
    };
    let watch = if lap > Some(0) { format!("Watch {}. ", machine.names(&run.processes)) } else { String::new() };
    let shape = watch + &shape;
    json!({
        "name": finding.headline, "bad": finding.verdict == Verdict::Violated, "schedule": run.schedule,
        "repeat": run.repeat, "shape": shape, "fairness": run.fairness, "ending": finding.explanation,
    })
}

fn outcome(outcome: &Outcome, exhaustive: bool) -> Value {
    let (name, values) = (&outcome.name, &outcome.values);
    let among = match (values.len(), exhaustive) {
        (1, true) => "So does every other run that ends.".to_owned(),
        (1, false) => "No other final value was found, but not every run was followed.".to_owned(),
        (all, true) => format!("That is one of {all} possible final values."),
        (all, false) => format!("That is one of at least {all} possible final values."),
    };
    let offer = |value: &FinalValue| {
        let run = json!({
            "name": format!("{name} ends as {}", value.text), "schedule": &*value.schedule,
            "shape": "This run goes on to the end of the program.",
            "ending": format!("This run ends with `{name}` = {}. {among}", value.text),
        });
        json!({ "text": value.text, "run": run })
    };
    let offers: Value = match values.len().saturating_sub(MAX_VALUES) {
        0 => values.iter().map(offer).collect(),
        left_out => {
            let (low, high) = (&values[..MAX_VALUES / 2], &values[values.len() - MAX_VALUES / 2..]);
            let gap = json!({ "text": format!("… {left_out} more …") });
            low.iter().map(offer).chain([gap]).chain(high.iter().map(offer)).collect()
        }
    };
    let verb = match (values.len(), exhaustive) {
        (1, true) => "always ends as",
        (_, true) => "can end as",
        (_, false) => "can end as, perhaps among others,",
    };
    json!({ "lead": format!("`{name}` {verb}"), "values": offers })
}
