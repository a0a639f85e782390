//! A user's own classic problem gets its scene, and the scene agrees with what the run really did.

mod common;

use std::collections::VecDeque;

use common::samples::{FILES, Sample, moments, samples};
use common::*;
use interleave_machine::run::{Snapshot, Step};
use interleave_machine::step::{Event, Status};
use interleave_scene::{Scene, choices};

type Run = Vec<(Snapshot, Vec<Step>, Scene)>;

/// Some runs of the sample, drawn with its best choice.
fn runs(sample: &Sample) -> impl Iterator<Item = Run> {
    let best = choices(&sample.machine).remove(0);
    let show = Show { machine: sample.machine.clone(), kind: best.kind.to_owned(), names: best.names, narrow: false };
    (1..=3).map(move |seed| {
        let drawn = |(snapshot, steps): (Snapshot, Vec<Step>)| {
            let scene = show.draw(&snapshot, &steps).unwrap();
            (snapshot, steps, scene)
        };
        moments(&show.machine, seed, 220).into_iter().map(drawn).collect()
    })
}

#[test]
fn each_program_gets_its_own_kind_and_no_other_classic_one() {
    let mut wrong = Vec::new();
    for file in FILES {
        for sample in samples(file) {
            let kinds: Vec<&str> = choices(&sample.machine).iter().map(|choice| choice.kind).collect();
            if kinds[0] != sample.fact("best").unwrap_or(file) || kinds[1..].iter().any(|kind| FILES.contains(kind)) {
                wrong.push(format!("{file}, {}: {kinds:?}", sample.title));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn philosophers_eat_when_they_eat_and_never_beside_each_other() {
    for sample in samples("philosophers") {
        let (count, mut meals) = (sample.machine.processes.len(), 0);
        for (snapshot, _, scene) in runs(&sample).flatten() {
            let context = format!("{}, M{}: {:?}", sample.title, snapshot.moment, scene.words);
            for (id, word) in scene.words.iter().enumerate() {
                assert!(!sample.is_doing(&snapshot, id, "think") || word == "thinking", "{context}");
                assert!(!sample.is_doing(&snapshot, id, "eat") || word == "eating", "{context}");
                if word == "eating" {
                    assert_ne!(scene.words[(id + 1) % count], "eating", "{context}");
                    let forks = all(&scene.root, &format!("fork held p{id}"));
                    assert_eq!(forks.len(), 2, "{context}");
                    meals += 1;
                }
            }
        }
        assert!(meals > 0, "{}", sample.title);
    }
}

#[test]
fn a_buffer_holds_what_was_put_in_and_not_yet_taken_out() {
    for sample in samples("buffer") {
        let program = &sample.machine.program;
        let slots = sample.fact("slots").map_or(0..0, |name| program.variable(name).unwrap().cells());
        let is = |id: u32, fact: &str| Some(program.activities[id as usize].name.as_str()) == sample.fact(fact);
        let mut most = 0;
        for run in runs(&sample) {
            let mut held = VecDeque::new();
            for (snapshot, steps, scene) in run {
                for (_, event) in steps.iter().flat_map(|step| &step.outcome.events) {
                    match *event {
                        Event::Wrote { cell, new, .. } if slots.contains(&cell) => held.push_back(new.to_string()),
                        Event::Read { cell, .. } if slots.contains(&cell) && sample.fact("order").is_some() => {
                            held.pop_back();
                        }
                        Event::Read { cell, .. } if slots.contains(&cell) => drop(held.pop_front()),
                        Event::Activity(id) if is(id, "put") => held.push_back(String::new()),
                        Event::Activity(id) if is(id, "take") => drop(held.pop_front()),
                        _ => {}
                    }
                }
                let context = format!("{}, M{}: {}", sample.title, snapshot.moment, scene.description);
                let summary = match sample.fact("capacity") {
                    Some(capacity) => format!("{} of {capacity} slots are full.", held.len()),
                    None => format!("Items in the buffer: {}.", held.len()),
                };
                assert!(scene.description.starts_with(&summary), "{context}, not {summary}");
                let mut drawn: Vec<String> = all(&scene.root, "item").into_iter().map(words).collect();
                let mut expected: Vec<String> = held.iter().take(8).cloned().collect();
                assert_eq!(drawn.len(), expected.len(), "{context}");
                drawn.sort();
                expected.sort();
                // Only private indices hide which slots are full.
                assert!(drawn == expected || sample.title == "private indices", "{context}: {drawn:?}");
                most = most.max(held.len());
            }
        }
        assert!(most > 0, "{}", sample.title);
    }
}

#[test]
fn readers_and_writers_are_at_the_data_when_they_use_it() {
    for sample in samples("readers-writers") {
        let mut seen = [0; 2];
        for (snapshot, _, scene) in runs(&sample).flatten() {
            let context = format!("{}, M{}: {:?}", sample.title, snapshot.moment, scene.words);
            for (id, word) in scene.words.iter().enumerate() {
                for (side, (fact, expected)) in [("read", "reading"), ("write", "writing")].into_iter().enumerate() {
                    assert!(!sample.is_doing(&snapshot, id, fact) || word == expected, "{context}");
                    assert!(word != expected || room_of(&scene, id) == "Shared data", "{context}");
                    seen[side] += usize::from(word == expected);
                }
            }
            let count = |word: &str| scene.words.iter().filter(|own| *own == word).count();
            assert!(count("writing") == 0 || count("writing") + count("reading") == 1, "{context}");
        }
        assert!(seen[0] > 0 && seen[1] > 0, "{}: {seen:?}", sample.title);
    }
}

#[test]
fn the_shop_follows_its_barbers_and_customers() {
    for sample in samples("barber") {
        let call = sample.machine.program.variable(sample.fact("call").unwrap()).unwrap().base;
        let mut seen: Vec<String> = Vec::new();
        for (snapshot, _, scene) in runs(&sample).flatten() {
            let context = format!("{}, M{}: {:?}", sample.title, snapshot.moment, scene.words);
            assert!(scene.description.contains(&format!(" of {} chairs", sample.fact("chairs").unwrap())), "{context}");
            for (id, word) in scene.words.iter().enumerate() {
                assert_eq!(sample.is_doing(&snapshot, id, "cut"), word == "cutting hair", "{context}");
                let is_served = ["getting a haircut", "called"].contains(&word.as_str());
                assert!(!sample.is_doing(&snapshot, id, "haircut") || is_served, "{context}");
                assert!(snapshot.state.processes[id].status != Status::Asleep(call) || word == "waiting", "{context}");
            }
            seen.extend(scene.words);
        }
        for word in ["sleeping", "cutting hair", "at the door", "waiting", "getting a haircut"] {
            assert!(seen.iter().any(|own| own == word), "{}: nobody is ever {word}", sample.title);
        }
    }
}

#[test]
fn a_customer_is_turned_away_only_from_a_full_shop() {
    let sample = samples("barber").remove(1);
    let mut refusals = 0;
    for (snapshot, _, scene) in runs(&sample).flatten() {
        for (id, word) in scene.words.iter().enumerate() {
            let activity = snapshot.watches[id].activity.map(|it| &sample.machine.program.activities[it as usize].name);
            let leaves = activity.is_some_and(|name| name == "marcharse");
            assert!(!leaves || word == "turned away", "M{}: {word}", snapshot.moment);
            assert!(word != "turned away" || activity.is_none() || leaves, "M{}", snapshot.moment);
            refusals += usize::from(leaves);
        }
    }
    assert!(refusals > 0);
}

#[test]
fn a_haircut_that_is_only_printed_is_still_drawn() {
    let source = r#"semaphore c = 0, b = 0, m = 1; int w;
        void cut() { printf("snip"); }
        void one() { while (true) { printf("zzz"); wait(c); wait(m); w--; signal(b); signal(m); cut(); } }
        void two() { wait(m); if (w >= 2) signal(m); else { w++; signal(c); signal(m); wait(b); } }
        void main() { cobegin { one(); two(); two(); } }"#;
    let show = Show::new("auto", &[], source, "fifo");
    let mut cuts = 0;
    for (snapshot, steps) in moments(&show.machine, 1, 80) {
        let site = snapshot.watches[0].site.map(|site| show.machine.program.site_text(site));
        let snips = site.is_some_and(|text| text.contains("snip"));
        assert_eq!(show.draw(&snapshot, &steps).unwrap().words[0] == "cutting hair", snips);
        cuts += usize::from(snips);
    }
    assert!(cuts > 0);
}

#[test]
fn a_program_without_the_shape_is_refused_its_scene() {
    let source = "int x; void p() { x++; } void main() { cobegin { p(); p(); } }";
    let refusal = Show::new("buffer", &[("roles", "inferred")], source, "fifo").refusal();
    assert_eq!(refusal, "the program does not have the shape that the `buffer` scene needs");
}
