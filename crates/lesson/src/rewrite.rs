//! Puts another program into a lesson file, and leaves the rest as it was written.

use crate::parse::outline::{self, Line, Section, ticks};
use crate::write::fence;
use crate::{Lesson, LessonError};

/// A scenario or a claim that names no size is about the program's own value. Where the new program has another, they
/// come to name the old one.
pub fn with_program(file: &str, program: &str) -> Result<String, LessonError> {
    let (lesson, plain) = (Lesson::parse("", file)?, file.replace('\u{a0}', " "));
    let mut lines: Vec<String> = file.split('\n').map(str::to_owned).collect();
    let is_changed =
        |size: &&crate::Size| interleave_syntax::constant(program, &size.constant).is_some_and(|it| it != size.default);
    let changed: Vec<_> = lesson.sizes.iter().filter(is_changed).map(|it| (it.constant.as_str(), it.default)).collect();
    // From the last, so that the lines before keep their numbers.
    for section in outline::sections(&plain)?.iter().skip(1).rev() {
        let (heading, at) = (section.heading.text, section.heading.number - 1);
        let pins = |named: &dyn Fn(&str) -> bool| -> Vec<String> {
            changed.iter().filter(|(name, _)| !named(name)).map(|(name, value)| format!("{name} {value}")).collect()
        };
        if heading == "Program" {
            replace_code(&mut lines, section, program);
        } else if heading.starts_with("Claims") {
            let changes = heading.strip_prefix("Claims with ");
            let pins = pins(&|name| changes.is_some_and(|changes| names(changes, name))).join(", ");
            if !pins.is_empty() {
                lines[at] = format!("{}{} {pins}", lines[at].trim_end(), if changes.is_some() { "," } else { " with" });
            }
        } else if heading.starts_with("Scenario:") {
            let items = || section.lines.iter().filter_map(Line::item);
            let named =
                |name: &str| items().any(|it| it == ("any size", "yes") || (it.0 == "with" && names(it.1, name)));
            lines.splice(at + 1..at + 1, pins(&named).iter().map(|pin| format!("- with: {pin}")));
        }
    }
    Ok(lines.join("\n"))
}

fn names(changes: &str, name: &str) -> bool {
    changes.split(',').any(|change| change.split_whitespace().next() == Some(name))
}

fn replace_code(lines: &mut Vec<String>, section: &Section, program: &str) {
    let mut fences = section.lines.iter().filter(|line| !line.is_code && !line.is_blank());
    let (Some(open), Some(close)) = (fences.next(), fences.next()) else { return };
    let (old, language) = open.text.split_at(ticks(open.text));
    let fence = fence(program).max(old.to_owned());
    let code = program.strip_suffix('\n').unwrap_or(program).to_owned();
    lines.splice(open.number - 1..close.number, [format!("{fence}{language}"), code, fence]);
}
