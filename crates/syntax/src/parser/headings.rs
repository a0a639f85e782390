//! What separates the processes of a fragment: `P0:`, `Thread A:`, or a comment such as `// Producer code`.

use super::Parser;
use super::textbook::{among, is_among};
use crate::{Span, Style};

const TITLES: &str = "process thread producer consumer reader writer";
const FILLERS: &str = "code for of the structure first second third one two pi pj";

#[derive(Clone, Copy)]
pub(super) struct Heading {
    /// Where the process before it ends.
    pub start: Span,
    pub number: Option<i32>,
    /// It says `i` or `j`, so the code under it stands for any process.
    pub is_general: bool,
}

/// The number in `1`, `p1` or `t1`.
fn number(word: &str) -> Option<i32> {
    word.trim_start_matches(['p', 't']).parse::<u8>().ok().map(i32::from)
}

/// The heading that the text is, if it says no more than which process follows.
fn heading(text: &str, start: Span) -> Option<Heading> {
    let text = text.to_lowercase();
    let words = || text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_title = |word: &str| among(word, TITLES) || (word.starts_with(['p', 't']) && number(word).is_some());
    let belongs = |word: &str| is_title(word) || among(word, FILLERS) || word.len() == 1 || number(word).is_some();
    let is_general = words().any(|word| among(word, "i j pi pj"));
    (words().any(is_title) && words().all(belongs)).then(|| Heading {
        start,
        number: words().find_map(number),
        is_general,
    })
}

impl Parser<'_> {
    /// The number of tokens in `Process Pi:`, `Process Pi` or `P0:`.
    pub(super) fn heading_length(&self) -> usize {
        let titled = is_among(self.token(), "process thread") && self.is_name_ahead(1);
        let words = 1 + usize::from(titled || (is_among(self.token(), "process thread") && self.is_ahead(2, ":")));
        let colon = self.is_ahead(words, ":") || (titled && self.is_ahead(1, "Pi") && self.is_ahead(2, ";"));
        let length = words + usize::from(colon);
        let heads = colon || (titled && (self.style == Style::C || self.is_ahead(1, "Pi")));
        let stands_alone = colon && self.ahead(length).starts_line && self.heading_of(length).is_some();
        let opens = stands_alone || is_among(self.ahead(length), "do while repeat");
        if heads && self.is_name_ahead(0) && opens { length } else { 0 }
    }

    fn heading_of(&self, length: usize) -> Option<Heading> {
        heading(self.token().span.to(self.ahead(length - 1).span).text(self.source), self.after_previous())
    }

    /// The heading that comes next, in a comment on a line of its own or in the code.
    pub(super) fn heading(&self) -> Option<Heading> {
        let in_comment = |comment: Span| {
            let found = heading(comment.text(self.source), Span { end: comment.start, ..comment })?;
            self.source[..comment.start as usize].rsplit('\n').next()?.trim().is_empty().then_some(found)
        };
        let in_code = |length| {
            self.heading_of(length).unwrap_or(Heading { start: self.after_previous(), number: None, is_general: false })
        };
        let length = Some(self.heading_length()).filter(|length| *length > 0);
        self.comments().into_iter().find_map(in_comment).or(length.map(in_code))
    }

    /// Whether a heading stands above declarations that end at this token, which may then be one process's own.
    pub(super) fn has_heading_before(&self, end: usize) -> bool {
        let before = Span { start: 0, end: self.tokens[end.saturating_sub(1)].span.start }.text(self.source);
        end > 0 && before.lines().any(|line| line.trim().starts_with('/') && heading(line, Span::default()).is_some())
    }
}
