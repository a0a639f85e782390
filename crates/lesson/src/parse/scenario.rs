use super::LessonError;
use super::outline::{Line, Section};
use super::settings::Variant;
use crate::{Lesson, Moment, Scenario};

const MOMENT_FORM: &str = "a moment starts with `- `, then its moves between backticks, then its comment";

pub fn read(name: &str, section: &Section, lesson: &Lesson) -> Result<Scenario, LessonError> {
    if name.is_empty() {
        return Err(section.heading.error("a scenario needs a name, as in `## Scenario: Both get in`"));
    }
    let (mut variant, mut any_size) = (Variant::of(lesson), false);
    let (mut opening, mut moments) = (String::new(), Vec::new());
    for line in section.lines.iter().filter(|line| !line.is_blank()) {
        if let Some(rest) = line.text.strip_prefix("- `") {
            moments.push(moment(line, rest)?);
            continue;
        }
        match line.item() {
            Some(("with", changes)) => variant = variant.changed(changes, lesson, *line)?,
            Some(("any size", answer @ ("yes" | "no"))) => any_size = answer == "yes",
            Some(("any size", _)) => return Err(line.error("`any size` is yes or no")),
            _ if line.text.starts_with("- ") => {
                return Err(line.error(format!("this is not `with`, `any size` or a moment; {MOMENT_FORM}")));
            }
            _ => {
                let comment = moments.last_mut().map_or(&mut opening, |moment| &mut moment.comment);
                if !comment.is_empty() {
                    comment.push(' ');
                }
                comment.push_str(line.text.trim());
            }
        }
    }
    if moments.is_empty() {
        return Err(section.heading.error(format!("this scenario has no moments; {MOMENT_FORM}")));
    }
    let Variant { settings, sizes } = variant;
    if any_size && sizes != lesson.default_sizes() {
        return Err(section.heading.error("this scenario names a size in `with`, so it is not for `any size`"));
    }
    Ok(Scenario { name: name.to_owned(), settings, sizes, any_size, opening, moments })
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
