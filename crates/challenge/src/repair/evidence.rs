//! The run that shows how a repair goes wrong, and the words for it.

use interleave_checker::{Finding, Property};
use interleave_machine::Machine;
use interleave_machine::run::{AlarmKind, Schedule};

use super::Flaw;

/// How often each process gets a turn, to come to its own wait.
const ROUNDS_TO_SHOW_A_DEADLOCK: usize = 20;

pub(super) fn violation(machine: &Machine, finding: &Finding) -> Flaw {
    let run = finding.run.clone().unwrap_or_default();
    let lap = run.repeat.as_deref();
    let deadlock = (finding.property == Property::DeadlockFreedom).then(|| until_reported(machine, &run.schedule));
    let (explanation, schedule) = deadlock.flatten().unwrap_or_else(|| {
        let repeats = lap.map(|lap| repetition(&run.schedule, lap)).unwrap_or_default();
        (format!("{}{repeats}", finding.explanation), format!("{} {}", run.schedule, lap.unwrap_or_default()))
    });
    let headline = format!("This version fails the check “{}”. {}.", finding.property.title(), finding.headline);
    Flaw::Wrong { headline, explanation, schedule: Some(schedule.trim().to_owned()) }
}

/// The checker's run ends once someone is doomed, which can be before the page reports a deadlock.
fn until_reported(machine: &Machine, doomed: &str) -> Option<(String, String)> {
    let mut run = Schedule::parse(machine, doomed).ok()?;
    let mut now = run.replay(machine, |_, _| {}).ok()?;
    for mover in (0..ROUNDS_TO_SHOW_A_DEADLOCK).flat_map(|_| machine.movers()) {
        if let Some(alarm) = now.alarms(machine).into_iter().find(|alarm| alarm.kind == AlarmKind::Deadlock) {
            return Some((alarm.message, run.text(machine)));
        }
        if mover.process().is_some_and(|process| !now.is_waiting(process)) && now.obstacle(machine, &mover).is_none() {
            run.moments.push(vec![now.advance(machine, &mover, true).ok()?.chosen]);
        }
    }
    None
}

/// Which part of a run goes on for ever.
pub fn repetition(stem: &str, lap: &str) -> String {
    let last = stem.split_whitespace().count() + 1;
    match lap.split_whitespace().count() {
        0 => format!(" After M{last} nobody is owed a step."),
        1 => format!(" The step of M{} repeats for ever.", last + 1),
        steps => format!(" The steps from M{} to M{} repeat for ever.", last + 1, last + steps),
    }
}
