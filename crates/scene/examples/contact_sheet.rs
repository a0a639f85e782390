//! Prints an HTML page of scenes, to look at while working on them.
//!
//!     cargo run -p interleave-scene --example contact_sheet -- wide smokers:3,5 sleeping-barber:9 > sheet.html
//!
//! `LESSON:3,5` is M3 and M5 of its first scenario. `LESSON:most,40` is M40 of a random run at its greatest size,
//! and `least` is its smallest. `LESSON@KIND:3` draws another kind of scene. A lesson is an id, a file, or a
//! file with only a program.

use std::error::Error;

use interleave_machine::Machine;
use interleave_machine::run::{Policy, Scheduler, Snapshot, Step};
use interleave_scene::{View, draw};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let narrow = arguments.next().is_some_and(|width| width == "narrow");
    let style =
        |name| std::fs::read_to_string(format!("{}/../../static/styles/{name}.css", env!("CARGO_MANIFEST_DIR")));
    let styles = [style("tokens")?, style("scenes")?];
    println!("<!doctype html><meta charset=utf-8><style>{}", styles.concat());
    println!("body {{ display: flex; flex-wrap: wrap; gap: 6px; background: var(--bg); font: 11px var(--sans) }}");
    // As on the page, a scene that is too tall is shrunk.
    println!(".scene {{ max-height: {}px }}", if narrow { 240 } else { 250 });
    println!("div {{ background: var(--card); padding: 6px }}</style>");
    for argument in arguments {
        let (id, wanted) = argument.split_once(':').ok_or("expected LESSON:MOMENTS")?;
        let (id, kind) = id.split_once('@').unwrap_or((id, ""));
        let mut lesson = match std::fs::read_to_string(id) {
            Ok(text) if !id.ends_with(".md") => {
                let text = format!("# A program\n- format: 1\n\n## Program\n```\n{text}\n```\n");
                interleave_lesson::Lesson::parse(id, &text).map_err(|why| why.to_string())?
            }
            Ok(text) => interleave_lesson::Lesson::parse(id, &text).map_err(|why| why.to_string())?,
            Err(_) => interleave_lesson::lesson(id).ok_or("no such lesson")?,
        };
        if !kind.is_empty() {
            (lesson.scene.kind, lesson.scene.names) = (kind.to_owned(), Vec::new());
        }
        let (most, least) = (wanted.starts_with("most"), wanted.starts_with("least"));
        let sizes: Vec<i32> = lesson
            .sizes
            .iter()
            .map(|size| {
                if most {
                    size.most
                } else if least {
                    size.least
                } else {
                    size.default
                }
            })
            .collect();
        let scenario = lesson.scenarios.first().filter(|_| !most && !least);
        let settings = scenario.map_or(lesson.settings, |scenario| scenario.settings);
        let machine = Machine::compile(&lesson.source_with(&sizes), settings).map_err(|_| "it does not compile")?;
        let show = |snapshot: &Snapshot, steps: &[Step]| {
            if wanted.split(',').any(|moment| moment == snapshot.moment.to_string()) {
                let view = View { machine: &machine, snapshot, steps, alarms: &snapshot.alarms(&machine), narrow };
                let svg = draw(&lesson.scene.kind, &lesson.scene.names, &view).map(|scene| scene.root.to_svg());
                let width = if narrow { 350 } else { 600 };
                println!(
                    "<div style='width:{width}px'>{id} M{}{}</div>",
                    snapshot.moment,
                    svg.unwrap_or_else(|why| why)
                );
            }
        };
        if let Some(scenario) = scenario {
            scenario.schedule(&machine).and_then(|run| run.replay(&machine, show)).map_err(|why| why.to_string())?;
            continue;
        }
        let (mut scheduler, mut snapshot) = (Scheduler::new(Policy::Random, 1), Snapshot::start(&machine, &[])?);
        while let Some(chosen) = scheduler.pick(&machine, &snapshot).filter(|_| snapshot.moment < 1000) {
            let step = snapshot.advance(&machine, &chosen, true)?;
            show(&snapshot, &[step]);
        }
    }
    Ok(())
}
