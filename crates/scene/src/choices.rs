//! Which kinds of scene suit a program.

use interleave_machine::Machine;
use interleave_machine::run::Snapshot;

use crate::{View, kinds};

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub kind: &'static str,
    /// For a menu.
    pub title: &'static str,
    pub names: Vec<(String, String)>,
}

/// Every kind that can sensibly draw the program, best first. There is at least one.
pub fn choices(machine: &Machine) -> Vec<Choice> {
    let all = [
        ("sections", "Four sections"),
        ("monitor", "Monitors and locks"),
        ("messages", "Messages"),
        ("coroutines", "Coroutines"),
        ("cpus", "Processors"),
        ("resources", "Semaphores"),
        ("memory", "Shared memory"),
        ("states", "Process states"),
    ];
    let best = Snapshot::start(machine, &[]).ok().and_then(|snapshot| {
        kinds::find("auto", &View { machine, snapshot: &snapshot, steps: &[], alarms: &[], narrow: false }).ok()
    });
    let best = best.map_or("memory", |kind| kind.name);
    let mut found: Vec<Choice> = all
        .into_iter()
        .filter(|(kind, _)| [best, "memory", "states"].contains(kind))
        .map(|(kind, title)| Choice { kind, title, names: Vec::new() })
        .collect();
    found.sort_by_key(|choice| choice.kind != best);
    found
}
