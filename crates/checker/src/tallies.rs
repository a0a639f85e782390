//! A number that counts the rounds keeps any state from coming back, so no search can close a loop, and a starving
//! process would go unnoticed. If nothing depends on that number, the loops are those of the program with it held still.

use interleave_machine::Machine;
use interleave_machine::run::Schedule;

use crate::report::{Finding, Property, Report, Verdict};

/// Takes over the loops, and the answers to open questions, from the report on the machine with its tallies held `still`.
pub(crate) fn adopt(machine: &Machine, report: &mut Report, still: &Report) {
    // Only the program itself can overflow.
    for finding in report.findings.iter_mut().filter(|finding| finding.property != Property::Assertions) {
        let Some(found) = still.finding(finding.property) else { continue };
        match (finding.verdict, found.verdict) {
            (Verdict::Violated, _) => {}
            (_, Verdict::Violated) if replays(machine, found) => {
                *finding = found.clone();
                finding.explanation += " A count keeps changing, but nothing tests it, so that changes nothing else.";
            }
            (Verdict::Unknown, Verdict::Holds | Verdict::HoldsWithinLimits) => *finding = found.clone(),
            _ => {}
        }
    }
}

pub(crate) fn bound(report: &Report) -> Option<u32> {
    report.finding(Property::BoundedWaiting)?.bound
}

/// Where the count is tested, the sign of a hidden loop is a bound that rises with the limit, from `before`.
pub(crate) fn doubt_growing_bound(machine: &Machine, report: &mut Report, before: Option<u32>) {
    // Under a low limit, even a true bound of one entry for each process is not yet reached.
    let is_suspect = |bound: &u32| Some(*bound) > before && *bound as usize > machine.processes.len();
    let Some(bound) = bound(report).filter(is_suspect) else { return };
    let explanation = format!(
        "Others can enter at least {bound} times while a process waits, and that rose when the limit on values did. \
         A number that keeps growing hides any loop from the search: take it out, or count modulo a small number."
    );
    for finding in &mut report.findings {
        let property = finding.property;
        if matches!(property, Property::BoundedWaiting | Property::StarvationFreedom)
            && finding.verdict != Verdict::Violated
        {
            let (headline, explanation) = (format!("{}: unknown", property.title()), explanation.clone());
            *finding =
                Finding { verdict: Verdict::Unknown, headline, explanation, bound: None, run: None, ..finding.clone() };
        }
    }
}

/// A tally that starts near the largest integer would end the run.
fn replays(machine: &Machine, finding: &Finding) -> bool {
    let Some(run) = &finding.run else { return false };
    let repeat = run.repeat.as_deref().unwrap_or_default();
    let schedule = Schedule::parse(machine, &format!("{} {repeat} {repeat}", run.schedule));
    schedule.ok().and_then(|it| it.replay(machine, |_, _| {}).ok()).is_some_and(|end| end.fault.is_none())
}
