//! Every built-in lesson reads, compiles and plays.

use std::collections::HashSet;

use interleave_lesson::{Lesson, OPENING, catalogue, lesson, text};
use interleave_machine::Machine;

fn lessons() -> impl Iterator<Item = Lesson> {
    let read = |id| Lesson::parse(id, text(id).unwrap()).unwrap_or_else(|error| panic!("{id}: {error}"));
    catalogue().iter().map(move |listing| read(listing.id))
}

/// Every combination if a scenario claims to fit them all; otherwise only those of the ends, the defaults and
/// the values that a scenario names.
fn sizes_to_try(lesson: &Lesson) -> Vec<Vec<i32>> {
    let all = lesson.scenarios.iter().any(|scenario| scenario.any_size);
    lesson.sizes.iter().enumerate().fold(vec![Vec::new()], |so_far, (index, size)| {
        let is_named = |n: &i32| lesson.scenarios.iter().any(|scenario| scenario.sizes[index] == *n);
        let is_notable = |n: &i32| [size.least, size.default, size.most].contains(n) || is_named(n);
        let values = (size.least..=size.most).filter(|n| all || is_notable(n));
        values.flat_map(|n| so_far.iter().map(move |start| [&start[..], &[n]].concat())).collect()
    })
}

#[test]
fn the_catalogue_says_what_the_lessons_say() {
    let mut ids = HashSet::new();
    for (listing, lesson) in catalogue().iter().zip(lessons()) {
        assert!(ids.insert(listing.id), "two lessons are called {}", listing.id);
        assert!(listing.id.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '-')), "{} is no address", listing.id);
        assert_eq!(
            [listing.title, listing.chapter, listing.summary],
            [&lesson.title, &lesson.chapter, &lesson.summary]
        );
    }
    assert!(ids.contains(OPENING));
}

#[test]
fn every_lesson_explains_claims_and_comments() {
    for lesson in lessons() {
        let id = &lesson.id;
        assert!(!lesson.prose.is_empty() && !lesson.claims.is_empty(), "{id} needs prose and claims");
        let defaults = lesson.default_sizes();
        assert!(lesson.scenarios.iter().any(|it| it.suits(lesson.settings, &defaults)), "{id} needs a scenario");
        for scenario in &lesson.scenarios {
            let mut comments = scenario.moments.iter().map(|moment| &moment.comment).chain([&scenario.opening]);
            assert!(comments.all(|comment| !comment.is_empty()), "{id}, {}: a moment has no comment", scenario.name);
        }
    }
}

#[test]
fn every_scenario_plays_at_every_size_that_it_is_meant_for() {
    let mut failures = Vec::new();
    for lesson in lessons() {
        for sizes in sizes_to_try(&lesson) {
            let compile = |settings| {
                Machine::compile(&lesson.source_with(&sizes), settings)
                    .unwrap_or_else(|errors| panic!("{} at {sizes:?}: {errors:?}", lesson.id))
            };
            compile(lesson.settings);
            for scenario in lesson.scenarios.iter().filter(|scenario| scenario.any_size || sizes == scenario.sizes) {
                let machine = compile(scenario.settings);
                match scenario.schedule(&machine).and_then(|schedule| schedule.replay(&machine, |_, _| {})) {
                    Ok(last) => assert_eq!(last.moment, scenario.moments.len() + 1),
                    Err(error) => failures.push(format!("{} at {sizes:?}, {}: {error}", lesson.id, scenario.name)),
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_opening_scenario_gives_the_m1_to_m8_table() {
    let lesson = lesson(OPENING).unwrap();
    let machine = Machine::compile(&lesson.source, lesson.settings).unwrap();
    let table = machine.table(&lesson.scenarios[0].schedule(&machine).unwrap().text(&machine)).unwrap();
    let quoted = |cell: &String| if cell.contains(',') { format!("\"{cell}\"") } else { cell.clone() };
    let csv: String = table.iter().map(|row| row.iter().map(quoted).collect::<Vec<_>>().join(",") + "\n").collect();
    assert_eq!(csv, include_str!("../../../tests/programs/semaphore-m1-m8.csv"));
}
