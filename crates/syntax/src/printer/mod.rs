//! Tree to text, in either style. What is printed takes the same steps as the original, so one schedule fits both.
//! A construct that the other style cannot say in the same steps is refused.

mod declarations;
mod expressions;
mod loops;
mod statements;

use std::collections::VecDeque;

use crate::tree::Program;
use crate::{Diagnostic, Span, Style, lexer};

type Printed<T = ()> = Result<T, Diagnostic>;

struct Printer<'a> {
    source: &'a str,
    /// The style being printed.
    pascal: bool,
    lines: Vec<String>,
    depth: usize,
    /// The next text goes on the end of the last line.
    continuing: bool,
    comments: VecDeque<Span>,
    /// The names of the shared variables.
    shared: Vec<&'a str>,
    /// The function being printed, whose name stands for its result in Pascal style.
    function: Option<&'a str>,
    in_routine: bool,
    /// That routine's parameters that are written with `*`.
    pointers: Vec<&'a str>,
    /// The names that Pascal style has given to array types.
    array_types: Vec<&'a str>,
    /// The constants before this place in the routine have been printed above its body.
    hoisted_up_to: u32,
    /// Enumerations without a name of their own, which Pascal style writes where they are used.
    inline_types: Vec<(&'a str, String)>,
}

pub fn print(source: &str, program: &Program, style: Style) -> Printed<String> {
    let mut printer = Printer {
        source,
        pascal: style == Style::Pascal,
        lines: Vec::new(),
        depth: 0,
        continuing: false,
        comments: lexer::comments(source, program.style).into(),
        shared: Vec::new(),
        function: None,
        in_routine: false,
        pointers: Vec::new(),
        array_types: Vec::new(),
        hoisted_up_to: 0,
        inline_types: Vec::new(),
    };
    let tokens = lexer::tokens(source, program.style, &mut Vec::new());
    if let Some(span) = crate::dialect::bound_to_its_style(&tokens, program.pascal_fc) {
        return printer.refuse(span, &format!("this `{}`", span.text(source)));
    }
    printer.program(program)?;
    printer.comments_before(u32::MAX);
    Ok(printer.lines.join("\n").trim().to_owned() + "\n")
}

impl Printer<'_> {
    fn refuse<T>(&self, span: Span, what: &str) -> Printed<T> {
        Err(Diagnostic::error(span, format!("{what} cannot be written in {} style", self.either("C", "Pascal"))))
    }

    fn either<'t>(&self, c: &'t str, pascal: &'t str) -> &'t str {
        if self.pascal { pascal } else { c }
    }

    fn line(&mut self, text: &str) {
        if std::mem::take(&mut self.continuing) {
            self.append(" ");
            self.append(text);
        } else {
            self.lines.push(format!("{}{text}", "    ".repeat(self.depth)));
        }
    }

    fn append(&mut self, text: &str) {
        self.lines.last_mut().into_iter().for_each(|line| line.push_str(text));
    }

    fn blank_line(&mut self) {
        if self.lines.last().is_some_and(|line| !line.is_empty()) {
            self.lines.push(String::new());
        }
    }

    fn indented(&mut self, print: impl FnOnce(&mut Self) -> Printed) -> Printed {
        self.depth += 1;
        let result = print(self);
        self.depth -= 1;
        result
    }

    fn on_one_line(&self, from: u32, to: u32) -> bool {
        !Span { start: from, end: to }.text(self.source).contains('\n')
    }

    fn follows_code(&self, comment: Span) -> bool {
        !self.source[..comment.start as usize].rsplit('\n').next().unwrap_or_default().trim().is_empty()
    }

    /// Prints the comments that stood at the end of a line before `place`, on the end of the last line.
    fn trailing_comments(&mut self, place: u32) {
        // After `do`, a comment could be read as the loop's whole body.
        let free = self.lines.last().is_some_and(|line| !line.is_empty() && !line.ends_with(" do"));
        if let Some(comment) =
            self.comments.front().copied().filter(|comment| comment.start < place && self.follows_code(*comment))
            && free
            && !self.continuing
        {
            self.comments.pop_front();
            self.append(&format!("  {}", self.comment(comment)));
        }
    }

    fn comments_before(&mut self, place: u32) {
        self.trailing_comments(place);
        while let Some(comment) =
            self.comments.front().copied().filter(|comment| comment.start < place && !self.continuing)
        {
            self.comments.pop_front();
            self.line(&self.comment(comment));
        }
    }

    fn comment(&self, span: Span) -> String {
        let text = span.text(self.source).trim_start_matches(['/', '*', '(', '{']);
        let text = text.strip_suffix("*/").or(text.strip_suffix("*)")).or(text.strip_suffix('}')).unwrap_or(text);
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        if self.pascal { format!("{{ {} }}", words.replace('{', "(").replace('}', ")")) } else { format!("// {words}") }
    }
}
