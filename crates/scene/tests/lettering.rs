//! Every word in a scene is whole, legible, in sight and clear of the others.

mod common;

use std::collections::BTreeMap;

use common::samples::{FILES, moments, samples};
use common::*;
use interleave_scene::{Element, Scene, choices};

struct Words {
    text: String,
    size: f64,
    /// Left, top, right and bottom.
    edges: [f64; 4],
}

/// The sizes that the style sheet gives, in the order in which its rules win.
fn size_of(text: &Element, parent: &Element) -> f64 {
    let fitted =
        text.attribute("class").unwrap().split(' ').find_map(|class| class.strip_prefix("size-")?.parse().ok());
    let named = [("initials", 13.0), ("rank", 10.0), ("engraved", 11.0), ("title", 11.0), ("heading", 13.0)];
    let named = named.into_iter().find(|(class, _)| has(text, class) || has(parent, class));
    fitted.or(named.map(|(_, size)| size)).unwrap_or(12.0)
}

fn collect(parent: &Element, origin: (f64, f64), scale: f64, found: &mut Vec<Words>) {
    for element in parent.children.iter().filter(|child| !has(child, "gone")) {
        let style = element.attribute("style").unwrap_or("0 0 0 1");
        let pose: Vec<f64> = style.split(['(', ')', ',', 'p', 'd', ' ']).filter_map(|part| part.parse().ok()).collect();
        let (origin, scale) = ((origin.0 + pose[0] * scale, origin.1 + pose[1] * scale), scale * pose[3]);
        collect(element, origin, scale, found);
        let Some(text) = element.text.clone().filter(|text| element.tag == "text" && !text.is_empty()) else {
            continue;
        };
        let number = |name| element.attribute(name).map(|value| value.parse::<f64>().unwrap());
        let size = size_of(element, parent) * scale;
        let is_code = has(element, "code") || has(parent, "label") || has(parent, "token");
        let weight = if has(element, "heading") || has(parent, "pointer") { 1.15 } else { 1.0 };
        let letters = text.chars().map(|letter| if !is_code && "iljtfr[]():,. ".contains(letter) { 0.33 } else { 0.6 });
        let width = number("textLength").map_or(letters.sum::<f64>() * size * weight, |length| length * scale);
        let (x, y) = (origin.0 + number("x").unwrap() * scale, origin.1 + number("y").unwrap() * scale);
        let left = x - width
            * if has(element, "left") {
                0.0
            } else if has(element, "right") {
                1.0
            } else {
                0.5
            };
        found.push(Words { text, size, edges: [left, y - size * 0.4, left + width, y + size * 0.4] });
    }
}

/// Each fault once, with where it was first seen.
#[derive(Default)]
struct Faults(BTreeMap<String, String>);

impl Faults {
    fn inspect(&mut self, scene: &Scene, context: &str, moment: usize) {
        let mut found = Vec::new();
        collect(&scene.root, (0.0, 0.0), 1.0, &mut found);
        let depth: f64 = scene.root.attribute("viewBox").unwrap().rsplit(' ').next().unwrap().parse().unwrap();
        let mut note = |fault: &str, words: String| {
            self.0.entry(format!("{context}: {fault}")).or_insert(format!("M{moment} {words}"));
        };
        for (index, Words { text, size, edges }) in found.iter().enumerate() {
            if text.contains('…') {
                note("cut short", text.clone());
            }
            if *size < 9.95 {
                note("too small", format!("{text} at {size:.1}"));
            }
            if edges[0] < 0.0 || edges[1] < 0.0 || edges[2] > f64::from(scene.width) || edges[3] > depth {
                note("out of sight", text.clone());
            }
            let touches = |other: &&Words| {
                (0..2).all(|axis| edges[axis] < other.edges[axis + 2] && other.edges[axis] < edges[axis + 2])
            };
            if let Some(other) = found[..index].iter().find(touches) {
                note("overlap", format!("{text} and {}", other.text));
            }
        }
    }

    fn inspect_run(&mut self, show: &Show, seed: u64, length: usize, context: &str) {
        for (snapshot, steps) in moments(&show.machine, seed, length) {
            self.inspect(&show.draw(&snapshot, &steps).unwrap(), context, snapshot.moment);
        }
    }

    fn assert_none(self) {
        let lines: Vec<String> = self.0.iter().map(|(fault, example)| format!("{fault}: {example}")).collect();
        assert!(lines.is_empty(), "\n{}", lines.join("\n"));
    }
}

#[test]
fn in_every_lesson() {
    let mut faults = Faults::default();
    for listing in interleave_lesson::catalogue() {
        let lesson = lesson(listing.id);
        for (narrow, seed) in [(false, 1), (true, 2)] {
            let context = format!("{}, {}", lesson.id, if narrow { "narrow" } else { "wide" });
            for scenario in &lesson.scenarios {
                let show =
                    Show { narrow, ..Show::of(&lesson, &lesson.source_with(&scenario.sizes), scenario.settings) };
                for (index, scene) in show.along(&scenario.schedule(&show.machine).unwrap()).iter().enumerate() {
                    faults.inspect(scene, &context, index + 1);
                }
            }
            faults.inspect_run(
                &Show { narrow, ..Show::of(&lesson, &lesson.source, lesson.settings) },
                seed,
                120,
                &context,
            );
        }
    }
    faults.assert_none();
}

#[test]
fn at_the_greatest_sizes_nothing_is_cut_short() {
    for listing in interleave_lesson::catalogue() {
        let lesson = lesson(listing.id);
        let sizes: Vec<i32> = lesson.sizes.iter().map(|size| size.most).collect();
        for narrow in [false, true].into_iter().filter(|_| !sizes.is_empty()) {
            let show = Show { narrow, ..Show::of(&lesson, &lesson.source_with(&sizes), lesson.settings) };
            for (snapshot, scene) in show.at_random(3, 60, false) {
                assert!(
                    !words(&scene.root).contains('…'),
                    "{}, M{}: {}",
                    lesson.id,
                    snapshot.moment,
                    words(&scene.root)
                );
            }
        }
    }
}

#[test]
fn in_every_scene_that_is_offered_for_a_users_program() {
    let mut faults = Faults::default();
    for sample in FILES.into_iter().flat_map(samples) {
        for (choice, narrow) in choices(&sample.machine).into_iter().flat_map(|it| [(it.clone(), false), (it, true)]) {
            let context = format!("{} {}, {}", choice.kind, if narrow { "narrow" } else { "wide" }, sample.title);
            let show =
                Show { machine: sample.machine.clone(), kind: choice.kind.to_owned(), names: choice.names, narrow };
            faults.inspect_run(&show, u64::from(narrow), 50, &context);
        }
    }
    faults.assert_none();
}
