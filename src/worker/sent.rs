//! Tells the worker the run up to the cursor, by saying only how it differs from what the worker was told last.

use interleave_machine::Machine;
use interleave_machine::run::{History, Schedule};

/// A history and a cursor.
pub type Run<'a> = (&'a History, usize);

/// The last moment that the worker should keep (0 for none), and the schedule that follows it.
/// Nothing if that would take moments which the history has dropped.
pub fn change(machine: &Machine, told: Option<Run>, (history, cursor): Run) -> Option<(usize, String)> {
    let first = history.first();
    let comparable = |(old, end): &Run| old.start() == history.start() && (old.first()..=*end).contains(&first);
    let keep = match told.filter(comparable) {
        Some((old, end)) => {
            let both = end.min(cursor);
            (first + 1..=both).find(|moment| old.moves(*moment) != history.moves(*moment)).map_or(both, |it| it - 1)
        }
        None if first == 1 => 0,
        None => return None,
    };
    let schedule = Schedule {
        start: if keep == 0 { history.start().to_vec() } else { Vec::new() },
        moments: (keep.max(1) + 1..=cursor).map(|moment| history.moves(moment).to_vec()).collect(),
    };
    Some((keep, schedule.text(machine)))
}

#[cfg(test)]
mod tests {
    use interleave_machine::Settings;

    use super::*;

    #[test]
    fn only_what_differs_is_sent() {
        let source = "int n; void P() { while (true) n = 1; } void Q() { P(); } void main() { cobegin { P(); Q(); } }";
        let machine = Machine::compile(source, Settings::default()).unwrap();
        let run = |text: &str| History::new(&machine, &Schedule::parse(&machine, text).unwrap()).unwrap();
        let (old, new, long) = (run("P P Q"), run("P | Q P | Q"), run(&"P ".repeat(2 * History::CAPACITY)));
        let told = |keep, text: &str| Some((keep, text.to_owned()));
        assert_eq!(change(&machine, None, (&old, 3)), told(0, "P P"));
        assert_eq!(change(&machine, Some((&old, 3)), (&old, 4)), told(3, "Q"));
        assert_eq!(change(&machine, Some((&old, 4)), (&old, 2)), told(2, ""));
        assert_eq!(change(&machine, Some((&old, 4)), (&new, 3)), told(2, "Q P |"));
        assert_eq!(change(&machine, Some((&long, long.last() - 1)), (&long, long.last())), told(long.last() - 1, "P"));
        assert_eq!(change(&machine, Some((&old, 4)), (&long, long.last())), None);
        assert_eq!(change(&machine, Some((&long, long.last())), (&old, 2)), told(0, "P"));
    }
}
