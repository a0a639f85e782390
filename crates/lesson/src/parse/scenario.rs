use interleave_machine::Settings;

use super::outline::{Line, Section};
use super::{LessonError, settings};
use crate::{Moment, Scenario};

const MOMENT_FORM: &str = "a moment starts with `- `, then its moves between backticks, then its comment";

pub fn read(name: &str, section: &Section, settings: Settings) -> Result<Scenario, LessonError> {
    if name.is_empty() {
        return Err(section.heading.error("a scenario needs a name, as in `## Scenario: Both get in`"));
    }
    let mut scenario =
        Scenario { name: name.to_owned(), settings, any_size: false, opening: String::new(), moments: Vec::new() };
    for line in section.lines.iter().filter(|line| !line.is_blank()) {
        if let Some(rest) = line.text.strip_prefix("- `") {
            scenario.moments.push(moment(line, rest)?);
            continue;
        }
        match line.item() {
            Some(("with", changes)) => scenario.settings = settings::changed(scenario.settings, changes, *line)?,
            Some(("any size", answer @ ("yes" | "no"))) => scenario.any_size = answer == "yes",
            Some(("any size", _)) => return Err(line.error("`any size` is yes or no")),
            _ if line.text.starts_with("- ") => {
                return Err(line.error(format!("this is not `with`, `any size` or a moment; {MOMENT_FORM}")));
            }
            _ => {
                let comment = scenario.moments.last_mut().map_or(&mut scenario.opening, |moment| &mut moment.comment);
                if !comment.is_empty() {
                    comment.push(' ');
                }
                comment.push_str(line.text.trim());
            }
        }
    }
    if scenario.moments.is_empty() {
        return Err(section.heading.error(format!("this scenario has no moments; {MOMENT_FORM}")));
    }
    Ok(scenario)
}

fn moment(line: &Line, text: &str) -> Result<Moment, LessonError> {
    let (schedule, comment) = text.split_once('`').ok_or_else(|| line.error(MOMENT_FORM))?;
    if schedule.contains('|') {
        return Err(line.error("each moment has a line of its own, so there is no `|` in it"));
    }
    if schedule.split_whitespace().all(|word| word.starts_with("init:")) {
        return Err(line.error("a moment needs at least one step"));
    }
    Ok(Moment { schedule: schedule.trim().to_owned(), comment: comment.trim().to_owned() })
}
