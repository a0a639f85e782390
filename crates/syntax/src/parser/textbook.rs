//! What a listing says in comments, prints, prose and layout. Where the text does not settle the meaning, this asks.

use super::{Parsed, Parser, Reported};
use crate::lexer::{Kind, Token};
use crate::sections::{plain, section_named, section_said};
use crate::tree::{Expr, ExprKind, Name, Statement, StatementKind, Test, Unary};
use crate::{Diagnostic, Span, Style};

pub(super) const TAKING: &str = "wait p down semwait semwaitb acquire lock getmutex";
pub(super) const GIVING: &str = "signal v up semsignal semsignalb sempost release unlock releasemutex";
const PRINTING: &str = "printf cout write writeln print println puts";
const TYPE_WORDS: &str = "unsigned signed long short enum struct static typedef shared volatile extern register binary";

pub(super) fn among(word: &str, list: &str) -> bool {
    let word = plain(word);
    list.split(' ').any(|known| known == word)
}

pub(super) fn is_among(token: &Token, list: &str) -> bool {
    token.word().is_some_and(|word| among(word, list))
}

/// How a routine shows a section. Only its plainest way counts, so that one section is never entered twice.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) enum Shown {
    #[default]
    Comment,
    Print,
    Name,
}

/// For each routine, its first token, and how it shows the remainder and the critical section.
pub(super) fn survey(tokens: &[Token], style: Style) -> Vec<(usize, [Shown; 2])> {
    let (mut routines, mut depth) = (vec![(0, [Shown::Comment; 2])], 0);
    for (at, pair) in tokens.windows(2).enumerate() {
        let (token, next) = (&pair[0], &pair[1]);
        depth += i32::from(token.is_symbol("{")) - i32::from(token.is_symbol("}"));
        if (depth == 0 && token.is_symbol("}"))
            || (style == Style::Pascal && is_among(token, "procedure function process"))
        {
            routines.push((at, [Shown::Comment; 2]));
        }
        let stands_alone = next.starts_line
            || ["(", ";", ":", "{", "}"].iter().any(|symbol| next.is_symbol(symbol))
            || is_among(next, "begin end until forever");
        let (section, how) = match &token.kind {
            Kind::Word(word) if stands_alone => (section_named(word), Shown::Name),
            Kind::Text(text) => (section_said(text), Shown::Print),
            _ => continue,
        };
        if let (Some(critical), Some((_, shown))) = (section, routines.last_mut())
            && shown[usize::from(critical)] < how
        {
            shown[usize::from(critical)] = how;
        }
    }
    routines
}

fn title(critical: bool) -> &'static str {
    if critical { "critical section" } else { "remainder section" }
}

fn marker(critical: bool, span: Span) -> Name {
    Name { text: title(critical).replace(' ', "_"), span }
}

fn alone(name: Name) -> Statement {
    let span = name.span;
    Statement { kind: StatementKind::Evaluate(Expr { kind: ExprKind::Name(name), span }), span }
}

impl Parser<'_> {
    pub(super) fn previous(&self) -> &Token {
        &self.tokens[self.at.saturating_sub(1)]
    }

    pub(super) fn after_previous(&self) -> Span {
        Span { start: self.previous().span.end, ..self.previous().span }
    }

    /// The comments between the last token taken and the next.
    pub(super) fn comments(&self) -> Vec<Span> {
        let end = if self.at_end() { self.source.len() } else { self.token().span.start as usize };
        let (mut at, mut comments) = (if self.at == 0 { 0 } else { self.previous().span.end as usize }, Vec::new());
        while let Some(rest) = self.source.get(at..end).filter(|rest| !rest.is_empty()) {
            let kinds = [("//", "\n"), ("/*", "*/"), ("(*", "*)"), ("{", "}")];
            let Some((open, close)) = kinds.into_iter().find(|(open, _)| rest.starts_with(open)) else {
                at += rest.ceil_char_boundary(1);
                continue;
            };
            let length = rest[open.len()..].find(close).map_or(rest.len(), |inner| open.len() + inner + close.len());
            comments.push(Span::new(at, at + rest[..length].trim_end().len()));
            at += length;
        }
        comments
    }

    fn is_shown_by(&self, how: Shown, critical: bool) -> bool {
        let routine = self.shown.partition_point(|(first, _)| *first <= self.at.saturating_sub(1)) - 1;
        self.shown[routine].1[usize::from(critical)] <= how && !self.marked[usize::from(critical)]
    }

    pub(super) fn section_comments(&self) -> Vec<(Span, bool)> {
        self.comments().into_iter().filter_map(|span| Some((span, section_said(span.text(self.source))?))).collect()
    }

    fn note_section(&mut self, span: Span, what: &str, critical: bool) {
        self.diagnostics.push(Diagnostic::note(span, format!("this {what} is read as the {}", title(critical))));
    }

    /// Between statements, a comment that only names a section is that section.
    pub(super) fn commented_sections(&mut self, statements: &mut Vec<Statement>) {
        if std::mem::replace(&mut self.comments_read, self.at) == self.at {
            return;
        }
        for (span, critical) in self.section_comments() {
            if !self.is_shown_by(Shown::Comment, critical) {
                let message = format!("this is only a comment, because the {} is marked elsewhere", title(critical));
                self.diagnostics.push(Diagnostic::note(span, message));
            } else if self.may_describe_code(span, critical, statements) {
                let message =
                    format!("does this comment stand for the {}, or describe the code by it?", title(critical));
                let name = marker(critical, span).text;
                let label = name.trim_end_matches("_section");
                let hint =
                    format!("write `{name};` in its place, or `{label}:` before the statement that it describes");
                let text = if self.previous().is_symbol(";") || statements.is_empty() { "" } else { "; " };
                let error = Diagnostic::error(span, message).with_hint(hint);
                self.report(error.with_fix(format!("Write `{name};` here"), span, format!("{text}{name};")));
            } else {
                self.note_section(span, "comment", critical);
                statements.push(alone(marker(critical, span)));
            }
        }
    }

    /// Whether the section could lie elsewhere than at the comment: as under a heading, or beside a remark.
    fn may_describe_code(&self, comment: Span, critical: bool, before: &[Statement]) -> bool {
        let gap = Span { start: self.previous().span.end, end: comment.start }.text(self.source);
        let trails = !gap.contains('\n') && self.token().starts_line;
        let call = |statement: &Statement, list| match &statement.kind {
            StatementKind::Evaluate(call) => call.as_call().is_some_and(|(name, _)| among(&name.text, list)),
            _ => false,
        };
        let ends_block = self.at_end() || self.is_any(&[";", "}", "end", "until", "forever", "..."]);
        match before.last() {
            Some(last) if trails && !matches!(last.kind, StatementKind::Evaluate(_)) => true,
            Some(last) if trails && critical && call(last, GIVING) => true,
            None | Some(Statement { kind: StatementKind::Declare(_), .. }) => critical && !ends_block,
            _ => critical && (self.is("while") || (is_among(self.token(), TAKING) && self.is_ahead(1, "("))),
        }
    }

    /// A print that only names a section is that section.
    #[inline(never)]
    pub(super) fn printed_section(&mut self, first: usize, statement: Statement) -> Statement {
        if !matches!(statement.kind, StatementKind::Evaluate(_) | StatementKind::Print { .. })
            || !is_among(&self.tokens[first], PRINTING)
        {
            return statement;
        }
        let texts = self.tokens[first..self.at].iter();
        let text: String =
            texts.flat_map(|it| if let Kind::Text(text) = &it.kind { [text, " "] } else { [""; 2] }).collect();
        let Some(critical) = section_said(&text).filter(|critical| self.is_shown_by(Shown::Print, *critical)) else {
            return statement;
        };
        let span = statement.span;
        self.note_section(span, "print", critical);
        Statement { kind: StatementKind::Labelled(marker(critical, span), Box::new(statement)), span }
    }

    /// Where one statement is due, as after `if (…)`, a comment may stand for it or hide it.
    #[inline(never)]
    pub(super) fn commented_body(&mut self) -> Option<Box<Statement>> {
        self.refuse_braced_statements();
        let (span, critical) = *self.section_comments().first()?;
        if !self.is_shown_by(Shown::Comment, critical) {
            return None;
        }
        if !self.is_any(&[";", "}", "else", "end"]) {
            let error = Diagnostic::error(span, format!("is the next statement the {}?", title(critical)));
            let label = marker(critical, span).text.replace("_section", ":");
            let hint = format!("if so, write `{label}` for the comment; if not, a `;` is missing before or after it");
            self.report(error.with_hint(hint));
            return None;
        }
        self.note_section(span, "comment", critical);
        self.comments_read = self.at;
        if self.style == Style::C {
            self.take(";");
        }
        Some(Box::new(alone(marker(critical, span))))
    }

    /// `await e`, or a line of prose.
    #[inline(never)]
    pub(super) fn textbook_statement(&mut self) -> Parsed<Option<StatementKind>> {
        if !self.is_name_ahead(0) || self.ahead(1).starts_line {
            return Ok(None);
        }
        if self.is("await") && (self.is_name_ahead(1) || self.is_ahead(1, "!")) {
            let start = self.advance();
            let wanted = Box::new(self.expression()?);
            let heading = self.since(start);
            let condition = Expr { span: wanted.span, kind: ExprKind::Unary(Unary::Not, wanted) };
            self.warn_of_assignment(&condition);
            let body = Box::new(Statement { kind: StatementKind::Empty, span: heading });
            let test = Some(Test { condition, heading });
            return self.end_simple(StatementKind::Loop { start: None, test, next: Vec::new(), body }).map(Some);
        }
        let in_sentence = |(at, token): &(usize, &Token)| {
            token.word().is_some()
                && (*at == 0 || !token.starts_line)
                && !is_among(token, "end else until forever or coend parend")
        };
        let words = self.tokens[self.at..].iter().enumerate().take(20).take_while(in_sentence).count();
        let declares =
            self.style == Style::C && (words < 3 || is_among(self.token(), TYPE_WORDS) || self.at_mailbox_type());
        if words < 2 || declares || !(self.ahead(words).starts_line || self.is_ahead(words, ";")) {
            return Ok(None);
        }
        Err(self.refuse_prose(words))
    }

    fn refuse_prose(&mut self, words: usize) -> Reported {
        let span = self.token().span.to(self.ahead(words - 1).span);
        let name = (0..words).filter_map(|at| self.ahead(at).word()).collect::<Vec<_>>().join("_");
        let error = Diagnostic::error(span, "this line is a description, not a statement").with_hint(
            "write it as code, or join its words into an activity, which is a step that changes no variable",
        );
        self.report(error.with_fix("Make it an activity", span, name))
    }

    /// Skips a book's account of what `wait` or `signal` does, which works on a semaphore as if it were a number.
    pub(super) fn refuse_semaphore_definition(&mut self) -> bool {
        let name = usize::from(self.is("void"));
        let typed = is_among(self.ahead(name + 2), "semaphore binarysemaphore");
        let operation = is_among(self.ahead(name), TAKING) || is_among(self.ahead(name), GIVING);
        let Some(open) = (name + 4..name + 7).find(|at| self.is_ahead(*at, "{") && self.is_ahead(at - 1, ")")) else {
            return false;
        };
        let Some(parameter) = self.ahead(open - 2).word().filter(|word| *word != "void") else { return false };
        if !operation || !self.is_ahead(name + 1, "(") || !(typed || open == name + 4) {
            return false;
        }
        let (mut end, mut depth, mut counts) = (open, 1, false);
        while depth > 0 && end < 200 {
            end += 1;
            depth += i32::from(self.is_ahead(end, "{")) - i32::from(self.is_ahead(end, "}"));
            counts |= self.is_ahead(end, parameter)
                && ["++", "--", "-", "+", "."].iter().any(|it| self.is_ahead(end + 1, it));
        }
        if depth > 0 || !counts {
            return false;
        }
        let (written, whole) = (self.ahead(name).span, self.token().span.to(self.ahead(end).span));
        let message = format!("this describes `{}`, which is built in as one atomic step", written.text(self.source));
        let error = Diagnostic::error(written, message).with_hint("remove it; a setting says how waiters are woken");
        self.at += end + 1;
        self.diagnostics.push(error.with_fix("Remove this definition", whole, ""));
        true
    }
}
