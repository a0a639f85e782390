//! Programs such as users write, from the files in `tests/programs`.

use interleave_machine::run::{Policy, Scheduler, Snapshot, Step};
use interleave_machine::{Machine, Settings};

pub const FILES: [&str; 5] = ["philosophers", "buffer", "readers-writers", "barber", "near-misses"];

pub struct Sample {
    pub title: String,
    facts: Vec<(String, String)>,
    pub machine: Machine,
}

pub fn samples(file: &str) -> Vec<Sample> {
    let text = std::fs::read_to_string(format!("{}/tests/programs/{file}.txt", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let sample = |part: &str| {
        let (heading, source) = part.split_once('\n').unwrap();
        let (title, facts) = heading.split_once(" | ").unwrap();
        let facts = facts.split(' ').map(|fact| fact.split_once('=').unwrap());
        let machine = Machine::compile(source, Settings::default()).unwrap_or_else(|why| panic!("{title}: {why:?}"));
        Sample { title: title.to_owned(), facts: facts.map(|(a, b)| (a.to_owned(), b.to_owned())).collect(), machine }
    };
    text.split("\n=== ").skip(1).map(sample).collect()
}

impl Sample {
    pub fn fact(&self, name: &str) -> Option<&str> {
        self.facts.iter().find(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }

    /// Whether the last step of a process that is still running began the activity that this fact names.
    pub fn is_doing(&self, snapshot: &Snapshot, process: usize, fact: &str) -> bool {
        let activity = snapshot.watches[process].activity.filter(|_| snapshot.state.processes[process].is_alive());
        activity.is_some_and(|id| Some(self.machine.program.activities[id as usize].name.as_str()) == self.fact(fact))
    }
}

/// Each moment of a random run, with its steps.
pub fn moments(machine: &Machine, seed: u64, length: usize) -> Vec<(Snapshot, Vec<Step>)> {
    let mut scheduler = Scheduler::new(Policy::Random, seed);
    let mut snapshot = Snapshot::start(machine, &scheduler.start(machine)).unwrap();
    let mut run = vec![(snapshot.clone(), Vec::new())];
    while let Some(chosen) = scheduler.pick(machine, &snapshot).filter(|_| snapshot.steps < length) {
        let step = snapshot.advance(machine, &chosen, true).unwrap();
        run.push((snapshot.clone(), vec![step]));
    }
    run
}
