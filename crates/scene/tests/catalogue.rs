//! What the page relies on, for every lesson's scene.

mod common;

use common::*;
use interleave_scene::{Element, Scene, badge, choices};

const GENERAL: [&str; 9] =
    ["auto", "sections", "resources", "memory", "monitor", "messages", "cpus", "coroutines", "states"];

fn keys(parent: &Element) -> Vec<&str> {
    parent.children.iter().filter_map(|child| child.key.as_deref()).collect()
}

fn check_keys(parent: &Element, context: &str) {
    let mut keys = keys(parent);
    keys.sort_unstable();
    keys.dedup();
    assert!(keys.is_empty() || keys.len() == parent.children.len(), "{context}: keys are missing or repeated");
    parent.children.iter().for_each(|child| check_keys(child, context));
}

fn check_run(show: &Show, scenes: &[Scene], context: &str) {
    for scene in scenes {
        assert_eq!((scene.width, scene.height), (if show.narrow { 350 } else { 640 }, scenes[0].height), "{context}");
        assert!(!scene.description.is_empty(), "{context}");
        assert_eq!(scene.words.len(), show.machine.processes.len(), "{context}");
        assert!(scene.words.iter().all(|words| words.split(' ').count() <= 3), "{context}");
        check_keys(&scene.root, context);
        let figures = all(&scene.root, "figure");
        assert_eq!(figures.len(), show.machine.processes.len(), "{context}");
        for (index, figure) in figures.iter().enumerate() {
            assert!(figures[..index].iter().all(|other| distance(figure, other) >= 12), "{context}: one hides another");
        }
        assert!(show.narrow || scene.height <= 300, "{context}");
        let depth = scene.root.attribute("viewBox").unwrap().rsplit(' ').next().unwrap().parse().unwrap();
        for (x, y) in scene.root.children[1..3].iter().flat_map(|layer| &layer.children).map(place) {
            assert!((0..scene.width as i32).contains(&x) && (0..depth).contains(&y), "{context}: {x},{y}");
        }
    }
    for pair in scenes.windows(2) {
        for (before, after) in pair[0].root.children.iter().zip(&pair[1].root.children) {
            let shared = |one, other| keys(one).into_iter().filter(|key| keys(other).contains(key)).collect::<Vec<_>>();
            assert_eq!(shared(before, after), shared(after, before), "{context}: keyed children changed places");
        }
    }
}

fn check_random_run(show: &Show, seed: u64, steps: usize, context: &str) {
    let scenes: Vec<Scene> = show.at_random(seed, steps, true).into_iter().map(|(_, scene)| scene).collect();
    check_run(show, &scenes, &format!("{context}, {}, seed {seed}", show.kind));
}

fn lessons() -> impl Iterator<Item = interleave_lesson::Lesson> {
    interleave_lesson::catalogue().iter().map(|listing| lesson(listing.id))
}

#[test]
fn every_scenario_draws() {
    for lesson in lessons() {
        for (scenario, narrow) in lesson.scenarios.iter().flat_map(|scenario| [(scenario, false), (scenario, true)]) {
            let show = Show { narrow, ..Show::of(&lesson, &lesson.source_with(&scenario.sizes), scenario.settings) };
            check_run(&show, &show.along(&scenario.schedule(&show.machine).unwrap()), &lesson.id);
        }
    }
}

#[test]
fn random_runs_draw_at_the_least_and_greatest_sizes() {
    for lesson in lessons() {
        let runs = [(false, "fifo", false), (false, "any", true), (true, "busy", false), (true, "fifo", true)];
        for (seed, (most, semaphores, narrow)) in runs.into_iter().enumerate() {
            let sizes: Vec<i32> = lesson.sizes.iter().map(|size| if most { size.most } else { size.least }).collect();
            let mut settings = lesson.settings;
            settings.set("semaphores", semaphores).unwrap();
            let show = Show { narrow, ..Show::of(&lesson, &lesson.source_with(&sizes), settings) };
            check_random_run(&show, seed as u64, 60, &lesson.id);
        }
    }
}

#[test]
fn the_general_scenes_draw_every_lesson() {
    for (seed, lesson) in lessons().enumerate() {
        for kind in GENERAL {
            let own = Show::of(&lesson, &lesson.source, lesson.settings);
            let show = Show { kind: kind.to_owned(), names: Vec::new(), narrow: seed % 2 == 0, ..own };
            check_random_run(&show, seed as u64, 24, &lesson.id);
        }
    }
}

#[test]
fn the_general_scenes_draw_extreme_programs() {
    let programs = [
        "int a[5000]; semaphore s[500] = 2000000000;
         void p(int i) { wait(s[i]); a[i] = a[i] - 2000000000; critical_section(); signal(s[i]); }
         void main() { cobegin { for (int i = 0; i < 63; i++) p(i); } }",
        "int a[2], x; void p() { int k = 7; x = x + a[k]; } void main() { cobegin { p(); p(); } }",
        "void p() { work(); } void main() { cobegin { p(); } cobegin { p(); } }",
        "semaphore s = 1; void p() { wait(s); wait(s); signal(s); } void main() { cobegin { p(); } }",
    ];
    for source in programs {
        for (kind, narrow) in GENERAL.into_iter().flat_map(|k| [(k, false), (k, true)]) {
            let show = Show { narrow, ..Show::new(kind, &[], source, "fifo") };
            for (_, scene) in show.at_random(1, 8, false) {
                assert_eq!(all(&scene.root, "figure").len(), show.machine.processes.len());
                assert!(scene.height <= 420, "{kind} is {} high", scene.height);
            }
        }
    }
}

#[test]
fn every_choice_draws_every_lesson() {
    for (seed, lesson) in lessons().enumerate() {
        let machine = Show::of(&lesson, &lesson.source, lesson.settings).machine;
        let choices = choices(&machine);
        assert!(!choices.is_empty(), "{}", lesson.id);
        for (index, choice) in choices.iter().enumerate() {
            assert!(choices[..index].iter().all(|other| other.title != choice.title), "{}", lesson.id);
            let (kind, names) = (choice.kind.to_owned(), choice.names.clone());
            check_random_run(
                &Show { machine: machine.clone(), kind, names, narrow: seed % 2 == 1 },
                seed as u64,
                40,
                &lesson.id,
            );
        }
    }
}

#[test]
fn code_too_large_to_follow_still_gets_a_general_scene() {
    // Written out, the calls would come to four to the twelfth.
    let routines: String =
        (1..=12).map(|k| format!("void f{k}(int i) {{ {} }}", format!("f{}(i);", k - 1).repeat(4))).collect();
    let source = format!(
        "semaphore s[63] = 1; void f0(int i) {{ wait(s[i]); wait(s[(i + 1) % 63]); signal(s[i]); signal(s[(i + 1) % 63]); }}
         {routines} void main() {{ cobegin {{ for (int i = 0; i < 63; i++) f12(i); }} }}"
    );
    let show = Show::new("auto", &[], &source, "fifo");
    assert_eq!(choices(&show.machine)[0].kind, "resources");
    assert_eq!(show.at_random(1, 4, false).len(), 5);
}

#[test]
fn badges_are_short_and_unique() {
    let source = "void P1() { a(); } void adder() { a(); } void reader(int i) { a(); } void rider(int i) { a(); }
        void żuk() { a(); } void _() { a(); }
        void main() { cobegin { P1(); adder(); adder(); reader(0); rider(0); reader(1000); żuk(); _(); } }";
    let machine = Show::new("auto", &[], source, "fifo").machine;
    let badges: Vec<String> = (0..8).map(|process| badge(&machine, process)).collect();
    assert_eq!(badges, ["P1", "A1", "A2", "Re0", "Ri0", "#6", "ż", "#8"]);
}
