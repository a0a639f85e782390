//! Runs programs, and reads the scenes that they give.
#![allow(dead_code)]

pub mod samples;

use interleave_lesson::Lesson;
use interleave_machine::run::{Policy, Schedule, Scheduler, Snapshot, Step};
use interleave_machine::step::Move;
use interleave_machine::{Machine, Settings};
use interleave_scene::{Element, Scene, View, draw};

pub struct Show {
    pub machine: Machine,
    pub kind: String,
    pub names: Vec<(String, String)>,
    pub narrow: bool,
}

pub fn settings(semaphores: &str) -> Settings {
    let mut settings = Settings::default();
    settings.set("semaphores", semaphores).unwrap();
    settings
}

pub fn lesson(id: &str) -> Lesson {
    interleave_lesson::lesson(id).unwrap()
}

/// The scenes along a lesson's first scenario: M1 is at index 1.
pub fn scenario(id: &str) -> Vec<Scene> {
    let lesson = lesson(id);
    let show = Show::of(&lesson, &lesson.source, lesson.scenarios[0].settings);
    let mut scenes = show.along(&lesson.scenarios[0].schedule(&show.machine).unwrap());
    scenes.insert(0, scenes[0].clone());
    scenes
}

impl Show {
    pub fn new(kind: &str, names: &[(&str, &str)], source: &str, semaphores: &str) -> Self {
        let names = names.iter().map(|(role, name)| ((*role).to_owned(), (*name).to_owned())).collect();
        let machine = Machine::compile(source, settings(semaphores)).unwrap();
        Self { machine, kind: kind.to_owned(), names, narrow: false }
    }

    pub fn of(lesson: &Lesson, source: &str, settings: Settings) -> Self {
        let machine = Machine::compile(source, settings).unwrap();
        Self { machine, kind: lesson.scene.kind.clone(), names: lesson.scene.names.clone(), narrow: false }
    }

    pub fn draw(&self, snapshot: &Snapshot, steps: &[Step]) -> Result<Scene, String> {
        let (machine, narrow) = (&self.machine, self.narrow);
        draw(&self.kind, &self.names, &View { machine, snapshot, steps, alarms: &snapshot.alarms(machine), narrow })
    }

    pub fn refusal(&self) -> String {
        self.draw(&Snapshot::start(&self.machine, &[]).unwrap(), &[]).unwrap_err()
    }

    pub fn along(&self, schedule: &Schedule) -> Vec<Scene> {
        let mut scenes = Vec::new();
        schedule.replay(&self.machine, |snapshot, steps| scenes.push(self.draw(snapshot, steps).unwrap())).unwrap();
        scenes
    }

    pub fn after(&self, schedule: &str) -> Scene {
        self.along(&Schedule::parse(&self.machine, schedule).unwrap()).pop().unwrap()
    }

    /// With `crash`, whoever moves three quarters of the way through crashes instead.
    pub fn at_random(&self, seed: u64, steps: usize, crash: bool) -> Vec<(Snapshot, Scene)> {
        let mut scheduler = Scheduler::new(Policy::Random, seed);
        let mut snapshot = Snapshot::start(&self.machine, &scheduler.start(&self.machine)).unwrap();
        let mut run = vec![(snapshot.clone(), self.draw(&snapshot, &[]).unwrap())];
        while let Some(chosen) = scheduler.pick(&self.machine, &snapshot).filter(|_| snapshot.steps < steps) {
            let crashed = chosen.process().map(Move::Crash).filter(|_| crash && snapshot.steps == steps * 3 / 4);
            let chosen = crashed.filter(|crash| snapshot.obstacle(&self.machine, crash).is_none()).unwrap_or(chosen);
            let step = snapshot.advance(&self.machine, &chosen, true).unwrap();
            run.push((snapshot.clone(), self.draw(&snapshot, &[step]).unwrap()));
        }
        run
    }
}

pub fn has(element: &Element, classes: &str) -> bool {
    classes.split(' ').all(|class| element.attribute("class").is_some_and(|own| own.split(' ').any(|own| own == class)))
}

/// Those at or below `root` that have all these classes.
pub fn all<'a>(root: &'a Element, classes: &str) -> Vec<&'a Element> {
    let below = root.children.iter().flat_map(|child| all(child, classes));
    Some(root).filter(|root| has(root, classes)).into_iter().chain(below).collect()
}

pub fn figure(scene: &Scene, process: usize) -> &Element {
    all(&scene.root, "figure")[process]
}

pub fn words(element: &Element) -> String {
    let parts: Vec<String> = element.text.clone().into_iter().chain(element.children.iter().map(words)).collect();
    parts.join(" ").trim().to_owned()
}

pub fn caption(scene: &Scene, process: usize) -> String {
    words(all(figure(scene, process), "caption")[0])
}

pub fn place(element: &Element) -> (i32, i32) {
    let mut numbers = element.attribute("style").unwrap().split(['(', ',', 'p']).filter_map(|part| part.parse().ok());
    (numbers.next().unwrap(), numbers.next().unwrap())
}

pub fn distance(a: &Element, b: &Element) -> i32 {
    let (a, b) = (place(a), place(b));
    ((a.0 - b.0).pow(2) + (a.1 - b.1).pow(2)).isqrt()
}

/// The heading of the room in which a process stands.
pub fn room_of(scene: &Scene, process: usize) -> String {
    let (x, y) = place(figure(scene, process));
    let around = |room: &&Element| {
        let [left, top, width, height] =
            ["x", "y", "width", "height"].map(|name| room.attribute(name).unwrap().parse::<i32>().unwrap());
        (left..left + width).contains(&x) && (top..top + height).contains(&y)
    };
    words(all(&scene.root, "heading")[all(&scene.root, "room").iter().rposition(around).unwrap()])
}
