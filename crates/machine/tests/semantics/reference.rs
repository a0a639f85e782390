//! Every program in the language reference runs, under every setting that matters to it.

use interleave_machine::run::{Columns, Policy, Scheduler, Snapshot};
use interleave_machine::{Machine, Settings};

use crate::exploration::{Found, describe, explore};
use crate::support::Run;

fn examples() -> Vec<&'static str> {
    let blocks = include_str!("../../../../docs/language.md").split("```").skip(1).step_by(2);
    blocks.map(|block| block.split_once('\n').unwrap().1).collect()
}

#[test]
fn the_examples_never_fail_or_deadlock() {
    assert!(examples().len() >= 15);
    for source in examples() {
        let relevant = Run::new(source).machine.relevant_settings();
        for (name, value) in [("semaphores", "fifo"), ("signal", "mesa"), ("memory", "tso"), ("cpus", "1")] {
            if value == "fifo" || relevant.contains(&name) {
                let found = explore(&Run::with(&[(name, value)], source).machine);
                assert_eq!(found, Found::default(), "with {name} {value}:\n{source}");
            }
        }
    }
}

/// Runs it at random for a while, if it compiles, and returns whether it did.
fn runs(source: &str, seed: u64) -> bool {
    let mut settings = Settings::default();
    let (name, value) = [("signal", "mesa"), ("memory", "tso"), ("cpus", "1")][seed as usize % 3];
    settings.set(name, value).unwrap();
    let Ok(machine) = Machine::compile(source, settings) else { return false };
    let (mut scheduler, columns) = (Scheduler::new(Policy::Random, seed), Columns::all(&machine));
    let mut snapshot = Snapshot::start(&machine, &scheduler.start(&machine)).unwrap();
    while let Some(chosen) = scheduler.pick(&machine, &snapshot).filter(|_| snapshot.steps < 40) {
        let step = snapshot.advance(&machine, &chosen, true).unwrap();
        assert!(!step.narrate(&machine).is_empty());
        assert_eq!(columns.row(&machine, &snapshot, &[step]).entries.len(), machine.processes.len());
        describe(&machine, &snapshot);
    }
    assert!(snapshot.alarms(&machine).iter().all(|alarm| !alarm.message.is_empty()));
    true
}

#[test]
fn a_slip_in_an_example_is_refused_or_runs() {
    let (mut luck, mut ran) = (fastrand::Rng::with_seed(4), 0);
    for source in examples() {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let pieces: Vec<&str> = source
            .split_inclusive(|c| !is_word(c))
            .flat_map(|piece| {
                let (word, mark) = piece.split_at(piece.trim_end_matches(|c| !is_word(c)).len());
                [word, mark]
            })
            .collect();
        let pick = |luck: &mut fastrand::Rng| luck.usize(..pieces.len());
        for seed in 0..150 {
            let (mut changed, at) = (pieces.clone(), pick(&mut luck));
            // Words take the places of words, and marks those of marks.
            changed[at] = if seed % 4 == 0 { "" } else { pieces[pick(&mut luck) & !1 | at & 1] };
            let source = changed.concat();
            let result = std::panic::catch_unwind(|| runs(&source, seed));
            ran += usize::from(result.unwrap_or_else(|_| panic!("this brings the machine down:\n{source}")));
        }
    }
    assert!(ran > 100, "only {ran} ran");
}
