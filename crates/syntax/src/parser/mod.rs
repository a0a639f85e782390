//! A recursive-descent parser. It always returns a tree, and every recovery consumes a token, so it cannot loop.

mod bodies;
mod c_declarations;
mod c_statements;
mod common;
mod courses;
mod expressions;
mod fragment;
mod headings;
mod messages;
mod monitors;
mod pascal_declarations;
mod pascal_statements;
mod textbook;

use crate::lexer::{Kind, Token};
use crate::tree::{Name, Program};
use crate::{Diagnostic, Span, Style};

const MAX_NESTING: usize = 200;
const MAX_ERRORS: usize = 20;

pub(crate) const C_KEYWORDS: [&str; 14] = [
    "if", "else", "while", "do", "for", "switch", "case", "default", "break", "continue", "return", "void", "const",
    "coend",
];
pub(crate) const PASCAL_KEYWORDS: [&str; 24] = [
    "begin",
    "end",
    "if",
    "then",
    "else",
    "while",
    "do",
    "for",
    "to",
    "downto",
    "repeat",
    "until",
    "forever",
    "case",
    "of",
    "var",
    "const",
    "procedure",
    "function",
    "and",
    "or",
    "cobegin",
    "coend",
    "parend",
];

/// The error has been recorded; the caller only has to unwind to a place where it can carry on.
struct Reported;
type Parsed<T> = Result<T, Reported>;

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<Token>,
    at: usize,
    style: Style,
    depth: usize,
    /// How many `select` statements are open.
    selects: usize,
    /// Headings whose bodies are still to come.
    announced: std::collections::HashMap<String, courses::Heading>,
    has_process_types: bool,
    /// The names that `typedef` has given to array types.
    array_types: std::collections::HashSet<String>,
    /// The C routine that is being read has a result.
    has_result: bool,
    told_of_long: bool,
    gave_up: bool,
    shown: Vec<(usize, [textbook::Shown; 2])>,
    /// Whether `remainder think;` and `critical eat;` have named those sections.
    marked: [bool; 2],
    /// The token before which the comments were last searched for sections.
    comments_read: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub fn program(source: &str, tokens: Vec<Token>, style: Style, diagnostics: &mut Vec<Diagnostic>) -> Program {
    let shown = textbook::survey(&tokens, style);
    let mut parser = Parser {
        shown,
        marked: [false; 2],
        comments_read: 0,
        source,
        tokens,
        at: 0,
        style,
        depth: 0,
        selects: 0,
        announced: Default::default(),
        has_process_types: false,
        array_types: Default::default(),
        has_result: false,
        told_of_long: false,
        gave_up: false,
        diagnostics,
    };
    let program = match style {
        Style::C => parser.c_program(),
        Style::Pascal => parser.pascal_program(),
    };
    // The lexer reports every stray character, and a file that is no program has thousands.
    let mut errors = 0..MAX_ERRORS;
    diagnostics.retain(|diagnostic| !diagnostic.is_error() || errors.next().is_some());
    program
}

impl Parser<'_> {
    fn ahead(&self, distance: usize) -> &Token {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    fn token(&self) -> &Token {
        self.ahead(0)
    }

    fn at_end(&self) -> bool {
        self.token().kind == Kind::End
    }

    fn advance(&mut self) -> Span {
        let span = self.token().span;
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    fn is_ahead(&self, distance: usize, text: &str) -> bool {
        match &self.ahead(distance).kind {
            Kind::Symbol(symbol) => *symbol == text,
            Kind::Word(word) if self.style == Style::Pascal => word.eq_ignore_ascii_case(text),
            Kind::Word(word) => word == text,
            _ => false,
        }
    }

    fn is(&self, text: &str) -> bool {
        self.is_ahead(0, text)
    }

    fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    fn take(&mut self, text: &str) -> bool {
        self.take_any(&[text])
    }

    fn take_any(&mut self, texts: &[&str]) -> bool {
        let found = self.is_any(texts);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn is_name_ahead(&self, distance: usize) -> bool {
        let keywords: &[&str] = if self.style == Style::C { &C_KEYWORDS } else { &PASCAL_KEYWORDS };
        self.ahead(distance).word().is_some() && !keywords.iter().any(|keyword| self.is_ahead(distance, keyword))
    }

    fn name(&mut self) -> Parsed<Name> {
        match self.token().word() {
            Some(word) if self.is_name_ahead(0) => Ok(Name { text: word.to_owned(), span: self.advance() }),
            _ => Err(self.expected("a name")),
        }
    }

    fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A semicolon may be left out at the end of a line or a block.
    fn end_of_statement(&mut self) -> Parsed<()> {
        if self.take(";") || self.at_statement_end() { Ok(()) } else { Err(self.expected("`;`")) }
    }

    fn at_statement_end(&self) -> bool {
        self.token().starts_line
            || self.is_any(&[";", "}", "end", "until", "forever", "coend", "parend", "else", "or"])
            || (self.is("while") && self.previous().is_symbol(")"))
    }

    #[inline(never)]
    fn expected(&mut self, what: &str) -> Reported {
        let token = self.token();
        let previous = self.tokens[self.at.saturating_sub(1)].span;
        let after_previous = Span { start: previous.end, end: previous.end };
        let found = token.span.text(self.source);
        let (span, message) = match token.kind {
            Kind::Invalid => return Reported,
            Kind::End => (after_previous, format!("expected {what}, but the program ends here")),
            _ if token.starts_line && what.starts_with('`') => (after_previous, format!("expected {what} here")),
            _ => (token.span, format!("expected {what}, but found `{found}`")),
        };
        let error = Diagnostic::error(span, message);
        let error = match what.trim_matches('`') {
            word @ ("then" | "do" | "of") => error.with_fix(format!("Add {what}"), after_previous, format!(" {word}")),
            ";" if self.token().word().is_none() => error,
            symbol @ (";" | ")" | "]") => error.with_fix(format!("Add {what}"), after_previous, symbol),
            ":=" if self.is("=") => error.with_fix("Write `:=`", span, ":="),
            "a value" if self.is(";") && previous.to(span).text(self.source).contains("/*") => {
                let gap = Span { start: previous.end, end: span.start };
                error.with_hint("the listing leaves this value to you").with_fix("Use 3", gap, " 3")
            }
            _ => error,
        };
        self.report(error)
    }

    fn report(&mut self, error: Diagnostic) -> Reported {
        // Whatever is still open at the end of the text is most likely the echo of an earlier error.
        let echo = self.at_end() && self.diagnostics.iter().any(Diagnostic::is_error);
        if !self.gave_up && !echo {
            self.diagnostics.push(error);
        }
        if self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).nth(MAX_ERRORS - 1).is_some() {
            self.give_up();
        }
        Reported
    }

    fn give_up(&mut self) {
        self.gave_up = true;
        self.at = self.tokens.len() - 1;
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = format!("this is nested more than {MAX_NESTING} deep, which is the limit");
            self.report(Diagnostic::error(self.token().span, message));
            self.give_up();
            return Err(Reported);
        }
        Ok(())
    }

    /// Counts towards the nesting limit, which keeps every later walk of the tree within a small stack.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        let result = self.deepen().and_then(|()| parse(self));
        self.depth = depth;
        result
    }

    /// Parses one item. After an error it skips to where the next one is likely to start.
    fn recovering<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let start = self.at;
        let parsed = parse(self).ok();
        if parsed.is_none() {
            self.skip_broken_item(start);
        }
        parsed
    }

    fn skip_broken_item(&mut self, start: usize) {
        const OPENERS: [&str; 2] = ["{", "begin"];
        const CLOSERS: [&str; 2] = ["}", "end"];
        let mut open = 0usize;
        while !self.at_end() {
            let boundary = self.is_any(&CLOSERS)
                || self.is_any(&["until", "forever"])
                || (self.token().starts_line && !self.is_any(&OPENERS));
            if open == 0 && self.at > start && boundary && !self.is("else") {
                return;
            }
            open = (open + usize::from(self.is_any(&OPENERS))).saturating_sub(usize::from(self.is_any(&CLOSERS)));
            self.advance();
        }
    }
}
