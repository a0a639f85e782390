//! The run that a student hands in.

use interleave_machine::Machine;
use interleave_machine::run::{History, Schedule};
use interleave_protocol::challenge::Attempt;

pub(crate) fn run_of(attempt: &Attempt, machine: &Machine) -> Result<Schedule, String> {
    let impossible = |error| format!("This is not a run of the program: {error}.");
    let mut schedule = Schedule::parse(machine, &attempt.schedule).map_err(impossible)?;
    schedule.moments.truncate(attempt.moment.map_or(usize::MAX, |moment| moment.saturating_sub(1)));
    if schedule.moments.iter().map(Vec::len).sum::<usize>() > History::CAPACITY {
        return Err("This run is too long to judge. Reset it, and take a shorter way.".into());
    }
    schedule.replay(machine, |_, _| {}).map_err(impossible)?;
    Ok(schedule)
}
