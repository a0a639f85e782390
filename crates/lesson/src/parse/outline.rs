//! The little Markdown that gives a lesson its shape: headings, fenced code and `- name: value` items.

use super::LessonError;

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
    /// Between two fences, where nothing is a heading.
    pub is_code: bool,
}

/// A `##` heading and what follows it. The first has the title for its heading.
pub struct Section<'a> {
    pub heading: Line<'a>,
    pub lines: Vec<Line<'a>>,
}

impl<'a> Line<'a> {
    pub fn error(&self, cause: impl Into<String>) -> LessonError {
        LessonError { line: self.number, cause: cause.into() }
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub fn item(&self) -> Option<(&'a str, &'a str)> {
        let (name, value) = self.text.strip_prefix("- ")?.split_once(':')?;
        Some((name.trim(), value.trim()))
    }
}

impl<'a> Section<'a> {
    /// For a section that holds nothing but items.
    pub fn items(&self) -> Result<Vec<(Line<'a>, &'a str, &'a str)>, LessonError> {
        let read = |line: &Line<'a>| match line.item() {
            Some((name, value)) if !value.is_empty() => Ok((*line, name, value)),
            _ => Err(line.error("each line here is written `- name: value`")),
        };
        self.lines.iter().filter(|line| !line.is_blank()).map(read).collect()
    }
}

/// How many backticks the line starts with.
pub fn ticks(line: &str) -> usize {
    line.bytes().take_while(|byte| *byte == b'`').count()
}

pub fn sections(text: &str) -> Result<Vec<Section<'_>>, LessonError> {
    let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
    let mut lines = lines.map(|(text, number)| Line { number, text, is_code: false }).skip_while(Line::is_blank);
    let first = lines.next().unwrap_or(Line { number: 1, text: "", is_code: false });
    let title = first.text.strip_prefix("# ").map(str::trim).filter(|title| !title.is_empty());
    let title = title.ok_or_else(|| first.error("a lesson starts with its title, as `# Title`"))?;

    let (mut done, mut current) = (Vec::new(), Section { heading: Line { text: title, ..first }, lines: Vec::new() });
    let mut open_fence: Option<(Line, usize)> = None;
    for mut line in lines {
        let ticks = ticks(line.text);
        match (open_fence, line.text.strip_prefix("## ")) {
            (Some((_, opened)), _) if ticks >= opened && line.text[ticks..].trim().is_empty() => open_fence = None,
            (Some(_), _) => line.is_code = true,
            (None, Some(heading)) => {
                let next = Section { heading: Line { text: heading.trim(), ..line }, lines: Vec::new() };
                done.push(std::mem::replace(&mut current, next));
                continue;
            }
            (None, None) if ticks >= 3 => open_fence = Some((line, ticks)),
            (None, None) => {}
        }
        current.lines.push(line);
    }
    if let Some((line, _)) = open_fence {
        return Err(line.error("this code block is never closed"));
    }
    done.push(current);
    Ok(done)
}
