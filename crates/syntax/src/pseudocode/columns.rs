//! Finds each process's lines, whether the processes stand side by side or one below the other.

use super::{Line, Process, is_name};
use crate::{Diagnostic, Span};

const TAB: usize = 8;

fn width(text: &str) -> usize {
    text.chars().fold(0, |column, c| if c == '\t' { (column / TAB + 1) * TAB } else { column + 1 })
}

/// The label that the text starts with, as in `p3:`.
fn label(text: &str) -> Option<&str> {
    let (label, rest) = text.split_once(':')?;
    let number = label.strip_prefix(|c: char| c.is_ascii_lowercase())?;
    (number.parse::<u8>().is_ok() && !rest.starts_with('=')).then_some(label)
}

/// The part of a line that lies between these bytes.
fn part(whole: &str, (from, to): (usize, usize), span: Span) -> Line<'_> {
    let (code, comment) = whole[from..to].split_once("//").map_or((&whole[from..to], None), |(a, b)| (a, Some(b)));
    let label = label(code.trim_start());
    let text = code.trim_start()[label.map_or(0, |label| label.len() + 1)..].trim_start();
    let indent = Some(width(&whole[..from + code.len() - text.len()]));
    Line { text: text.trim_end(), label, comment: comment.map(str::trim), indent, span }
}

impl Line<'_> {
    fn is_blank(&self) -> bool {
        self.text.is_empty() && self.comment.is_none()
    }
}

pub fn lines(source: &str) -> Vec<Line<'_>> {
    let mut start = 0;
    let line = |whole: &str| {
        let span = Span::new(start, start + whole.trim_end().len());
        start += whole.len();
        part(span.text(source), (0, span.range().len()), span)
    };
    source.split_inclusive(['\n', '\r']).map(line).filter(|line| !line.is_blank()).collect()
}

/// The byte at which each word starts.
fn word_starts(text: &str) -> impl Iterator<Item = usize> {
    text.split_whitespace().map(|word| word.as_ptr() as usize - text.as_ptr() as usize)
}

/// The lines above the processes' names, and the processes.
pub fn split<'a, 'b>(source: &'a str, lines: &'b [Line<'a>]) -> Result<(&'b [Line<'a>], Vec<Process<'a>>), Diagnostic> {
    let is_shared = |line: &&Line| line.declares() || line.text.is_empty() || line.first_word() == "Algorithm";
    let (shared, rest) = lines.split_at(lines.iter().take_while(is_shared).count().min(lines.len() - 1));
    let heading = rest[0];
    let processes = match names(&heading)[..] {
        [_] => stacked(rest),
        [left, right] => side_by_side(source, [left, right], &rest[1..])?,
        _ => {
            let hint = "declare the shared variables first, then put each process's name, such as `p`, on a line above its code";
            return heading.refuse("this pseudocode needs a variable or the name of a process here", hint);
        }
    };
    Ok((shared, processes))
}

/// The processes that the line names, as in `p`, `Process p:` or `p   q`, if it could be a heading.
fn names<'a>(line: &Line<'a>) -> Vec<&'a str> {
    let words = line.text.split_whitespace().filter(|word| !word.eq_ignore_ascii_case("process"));
    let names: Vec<&str> = words.map(|word| word.trim_end_matches(':')).collect();
    let is_heading = line.label.is_none() && !["loop", "repeat", "else"].contains(&line.first_word());
    if is_heading && names.iter().all(|name| is_name(name)) { names } else { Vec::new() }
}

fn stacked<'a>(lines: &[Line<'a>]) -> Vec<Process<'a>> {
    let opens =
        |line: &Line| line.declares() || line.text == "loop forever" || line.label.is_some_and(|it| &it[1..] == "1");
    let mut processes: Vec<Process> = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        let is_opened = || lines[at + 1..].iter().find(|next| !next.text.is_empty()).is_some_and(opens);
        match (&names(line)[..], processes.last_mut()) {
            (&[name], last)
                if last.is_none() || (line.indent <= lines[0].indent && (name.len() == 1 || is_opened())) =>
            {
                processes.push(Process { name, lines: Vec::new() });
            }
            (_, last) => last.into_iter().for_each(|process| process.lines.push(*line)),
        }
    }
    processes
}

fn side_by_side<'a>(source: &'a str, names: [&'a str; 2], lines: &[Line<'a>]) -> Result<Vec<Process<'a>>, Diagnostic> {
    let wholes = || lines.iter().map(|line| line.span.text(source));
    let left = lines.iter().find_map(|line| line.label).map_or("p", |label| &label[..1]);
    let right_label =
        |whole: &str| word_starts(whole).find(|at| label(&whole[*at..]).is_some_and(|it| !it.starts_with(left)));
    let mut columns = wholes().filter_map(|whole| Some(width(&whole[..right_label(whole)?])));
    let column = columns.next().filter(|first| columns.all(|column| column == *first));
    // The right-hand process starts in that column, or after a gap further on.
    let cut_at = |whole: &str, column| match word_starts(whole).find(|at| width(&whole[..*at]) >= column) {
        Some(at) => (width(&whole[..at]) > width(whole[..at].trim_end()) + 1).then_some(at),
        None => Some(whole.len()),
    };
    let aligned: Option<Vec<usize>> = column.and_then(|column| wholes().map(|whole| cut_at(whole, column)).collect());

    let mut processes = names.map(|name| Process { name, lines: Vec::new() });
    for (row, (line, whole)) in lines.iter().zip(wholes()).enumerate() {
        let middle = || {
            let starts: Vec<usize> = word_starts(whole).collect();
            let middle = starts[starts.len() / 2];
            (starts.len().is_multiple_of(2) && whole[middle..].starts_with(line.first_word())).then_some(middle)
        };
        let cut = match &aligned {
            Some(cuts) => Some(cuts[row]),
            None => right_label(whole).or(line.label.map(|_| whole.len())).or_else(middle),
        };
        let Some(cut) = cut else {
            return line
                .refuse("it is not clear which process this line belongs to", "put one process below the other");
        };
        for (process, range) in processes.iter_mut().zip([(0, cut), (cut, whole.len())]) {
            let part = part(whole, range, line.span);
            process.lines.extend(
                (!part.is_blank()).then_some(Line { indent: part.indent.filter(|_| aligned.is_some()), ..part }),
            );
        }
    }
    Ok(processes.into())
}
