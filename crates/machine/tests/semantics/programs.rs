//! Every program in tests/programs runs, and a random run of it raises only the alarms that it deserves.

use std::fs;

use interleave_machine::run::{AlarmKind, Policy, Scheduler};

use crate::support::Run;

fn deserved(file: &str) -> Option<AlarmKind> {
    match file {
        "look-then-flag.c" | "peterson-grabs-turn.c" | "bakery-no-choosing.c" => Some(AlarmKind::Exclusion),
        "flag-then-look.c" | "crossed-semaphores.c" | "philosophers-naive.c" => Some(AlarmKind::Deadlock),
        _ => None,
    }
}

#[test]
fn random_runs_raise_no_false_alarm() {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/programs")).unwrap();
    let paths = files.map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| path.extension().is_some_and(|end| end == "c" || end == "pas")).collect();
    assert!(paths.len() >= 20);
    for path in paths {
        let file = path.file_name().unwrap().to_string_lossy();
        for (flavour, seed) in [("fifo", 1), ("any", 2), ("busy", 3)] {
            let mut run = Run::under(flavour, &fs::read_to_string(&path).unwrap());
            let mut scheduler = Scheduler::new(Policy::Random, seed);
            while let Some(chosen) = scheduler.pick(&run.machine, &run.snapshot).filter(|_| run.snapshot.steps < 200) {
                let step = run.snapshot.advance(&run.machine, &chosen, true).unwrap();
                assert!(step.narrate(&run.machine).contains(run.machine.name(chosen.process().unwrap())));
                assert!(
                    run.alarm_kinds().iter().all(|kind| Some(*kind) == deserved(&file)),
                    "{file}: {:?}",
                    run.alarms()
                );
            }
            assert!(run.snapshot.steps > 0, "{file}");
        }
    }
}
