//! Statements outside any routine: a book's "structure of process Pi". The fix builds a program round them.

use std::collections::{HashMap, HashSet};

use super::Parser;
use super::headings::Heading;
use super::textbook::{GIVING, TAKING, among, is_among};
use crate::lexer::{Kind, Token};
use crate::sections::section_said;
use crate::tree::StatementKind;
use crate::{Diagnostic, Fix, Span, Style};

const NOT_VARIABLES: &str = "true false not and or mod div int bool boolean char await cout endl atomic critical";
const PRIVATE: &str = "j k key keyi other item temp tmp local nextp nextc nextproduced nextconsumed";

fn is_private(name: &str) -> bool {
    among(name, PRIVATE) || ["my", "local"].iter().any(|start| name.starts_with(start))
}

/// Each process's number: that of its heading, if all have different ones, and otherwise its place.
fn numbers(headings: &[Heading], processes: usize) -> Vec<i32> {
    let given: Vec<i32> = headings.iter().filter_map(|heading| heading.number).collect();
    let is_whole = headings.len() == processes && given.iter().collect::<HashSet<_>>().len() == processes;
    if is_whole && processes > 1 { given } else { (0..processes as i32).collect() }
}

/// How the fragment uses a name that it does not declare.
#[derive(Default)]
struct Usage<'a> {
    name: &'a str,
    array: bool,
    boolean: bool,
    assigned: bool,
    private: bool,
    lock: bool,
    /// The processes that first wait on it and first signal it.
    taken: Option<usize>,
    given: Option<usize>,
}

impl Parser<'_> {
    pub(super) fn at_fragment(&self) -> bool {
        let operation = is_among(self.token(), TAKING) || is_among(self.token(), GIVING);
        let call = || (2..12).find(|at| self.is_ahead(*at, ")")).is_some_and(|close| self.is_ahead(close + 1, ";"));
        let target =
            if self.is_ahead(1, "[") { (2..12).find(|at| self.is_ahead(*at, "]")).unwrap_or(0) + 1 } else { 1 };
        let assigns = [":=", "++", "--"].iter().any(|it| self.is_ahead(target, it))
            || (self.style == Style::C && self.is_ahead(target, "="));
        self.is_any(&["do", "while", "for", "repeat"])
            || self.heading_length() > 0
            || (self.is_name_ahead(0) && (assigns || (self.is_ahead(1, ".") && self.is_ahead(3, "("))))
            || (operation
                && self.is_ahead(1, "(")
                && !is_among(self.ahead(2), "int void semaphore")
                && self.ahead(3).word().is_none()
                && !self.is_ahead(2, ")")
                && call())
    }

    /// Reads the statements, and reports them.
    pub(super) fn fragment(&mut self) {
        let (first, start) = (self.at, self.token().span);
        let errors = self.diagnostics.len();
        // A heading or an endless loop ends a process. A process is its heading, its first token, and the end of its last.
        let (mut processes, mut open, mut set_up) = (Vec::new(), None::<(Span, usize)>, None);
        let mut headings: Vec<Heading> = Vec::new();
        while !self.at_end() && !self.at_next_routine() && !self.is_any(&["begin", "cobegin", "parbegin"]) {
            if self.take_any(&[";", "."]) {
                continue;
            }
            let (heading, from) = (self.token().span, self.at);
            // Plain assignments before the first process give the shared variables their first values.
            let personal = |token: &Token| is_among(token, "i int") || token.is_symbol("(");
            let sets_up = |at: usize| at < from && !self.tokens[at..from].iter().any(personal);
            let mut sets_up = processes.is_empty() && headings.is_empty() && open.is_some_and(|(_, at)| sets_up(at));
            if let Some(next) = self.heading() {
                match open.take() {
                    Some((opening, _)) if sets_up => set_up = Some(opening),
                    Some((opening, at)) => processes.push((opening, at, next.start)),
                    None => {}
                }
                headings.push(next);
                sets_up = false;
            }
            self.at += self.heading_length();
            let (heading, body) = (Span { end: self.token().span.start, ..heading }, self.at);
            let Some(statement) = self.recovering(Self::statement) else { continue };
            if self.at == from {
                self.advance();
            }
            self.take_any(&[";", "."]);
            let endless = match &statement.kind {
                StatementKind::Loop { test: Some(test), .. } | StatementKind::Repeat { test, .. } => {
                    among(test.condition.span.text(self.source).trim_matches(['(', ')']), "true false 1")
                }
                kind => matches!(kind, StatementKind::Loop { .. }),
            };
            let (opening, at) = *open.get_or_insert((heading, body));
            if endless {
                set_up = set_up.or(sets_up.then_some(opening));
                processes.push(if sets_up {
                    (heading, body, self.after_previous())
                } else {
                    (opening, at, self.after_previous())
                });
                open = None;
            }
        }
        // A last comment may be the remainder.
        let end = Span::new(self.source.trim_end().len(), self.source.trim_end().len());
        processes.extend(open.map(|(heading, at)| (heading, at, end)));
        self.diagnostics.truncate(errors);
        let mut error = Diagnostic::error(start, "these statements are outside any process");
        error = error.with_hint("put them in a routine, declare their variables, and start it with `cobegin`");
        let numbers = numbers(&headings, processes.len());
        let uses_j = self.tokens[first..].windows(2).any(|it| it[0].is_symbol("[") && it[1].word() == Some("j"));
        let is_general = headings.iter().any(|it| it.is_general) || (uses_j && numbers.iter().any(|it| *it > 1));
        if processes.len() == 1 && open.is_some() && self.may_be_several(first) {
            error = error.with_hint("if they are several processes, put a line such as `// Process 0` above each");
        } else if !headings.is_empty() && self.has_heading_before(first) {
            error = error.with_hint("make each process a routine, with its own declarations inside it");
        } else if processes.len() > 1 && !headings.is_empty() && is_general {
            error = error.with_hint("keep only the code of process `i`, or write numbers for `i` and `j`");
        } else if self.at_end() && !self.gave_up && (1..=8).contains(&processes.len()) {
            let edits = self.completion(first, set_up, &processes, &numbers);
            error.fix = Some(Fix { label: "Add the declarations and the processes".to_owned(), edits });
        }
        self.diagnostics.push(error);
        // The error stands for any others in the same text.
        self.give_up();
    }

    /// Code with two critical sections, or with a comment after a gap and no `i`, may have headings that were not understood.
    fn may_be_several(&self, first: usize) -> bool {
        let lines: Vec<&str> = self.source[self.tokens[first].span.start as usize..].lines().map(str::trim).collect();
        let is_section = |line: &str| section_said(line).is_some();
        let has_break = lines.windows(2).any(|it| it[0].is_empty() && it[1].starts_with('/') && !is_section(it[1]));
        lines.iter().filter(|line| section_said(line) == Some(true)).count() > 1
            || (has_break && self.tokens[first..].iter().all(|token| token.word() != Some("i")))
    }

    fn usages(&self, first: usize, processes: &[(Span, usize, Span)]) -> Vec<Usage<'_>> {
        let mut declared: HashSet<String> =
            self.tokens[..first].iter().filter_map(|it| Some(self.key(it.word()?))).collect();
        declared.retain(|name| !among(name, PRIVATE));
        let (mut usages, mut known) = (Vec::<Usage>::new(), HashMap::new());
        for at in first..self.tokens.len() {
            let near = |offset: isize| &self.tokens[at.saturating_add_signed(offset).min(self.tokens.len() - 1)];
            let (Some(name), before, next) = (near(0).word(), near(-1), near(1)) else { continue };
            if is_among(before, "int bool boolean char") {
                declared.insert(self.key(name));
            }
            let opens = near(0).starts_line
                || [";", "{", "}", ")", ":"].iter().any(|it| before.is_symbol(it))
                || is_among(before, "do then else begin repeat");
            let closes =
                next.starts_line || next.word().is_some() || [";", "}", ":"].iter().any(|it| next.is_symbol(it));
            let in_prose = before.word().is_some()
                && !near(0).starts_line
                && closes
                && !self.is_keyword(before)
                && !is_among(before, NOT_VARIABLES);
            let in_heading =
                processes.iter().any(|(heading, ..)| heading.range().contains(&(near(0).span.start as usize)));
            if (opens && closes)
                || in_prose
                || in_heading
                || next.is_symbol("(")
                || self.is_keyword(near(0))
                || among(name, NOT_VARIABLES)
                || among(name, "i n")
                || declared.contains(&self.key(name))
            {
                continue;
            }
            let index = *known.entry(self.key(name)).or_insert(usages.len());
            if index == usages.len() {
                usages.push(Usage { name, private: is_private(name), ..Usage::default() });
            }
            let usage = &mut usages[index];
            usage.array |= next.is_symbol("[");
            let after =
                if next.is_symbol("[") { (2..20).find(|it| near(*it).is_symbol("]")).unwrap_or(0) + 1 } else { 1 };
            let gives = |symbol: &&str| near(after).is_symbol(symbol) && (*symbol != "=" || self.style == Style::C);
            usage.assigned |= [":=", "=", "++", "--", "+=", "-="].iter().any(gives);
            usage.boolean |=
                is_among(near(after + 1), "true false") && matches!(near(after).kind, Kind::Symbol("=" | ":=" | "=="));
            usage.private |= is_among(before, "for") || is_among(near(-2), "for");
            let bracket = if before.is_symbol("&") { -2 } else { -1 };
            if near(bracket).is_symbol("(") {
                let (operation, process) = (near(bracket - 1), processes.partition_point(|(_, body, _)| *body <= at));
                usage.lock |= is_among(operation, "acquire lock getmutex");
                usage.taken = usage.taken.or(is_among(operation, TAKING).then_some(process));
                usage.given = usage.given.or(is_among(operation, GIVING).then_some(process));
            }
        }
        usages
    }

    fn key(&self, name: &str) -> String {
        if self.style == Style::C { name.to_owned() } else { name.to_lowercase() }
    }

    fn is_keyword(&self, token: &Token) -> bool {
        let keywords: &[&str] = if self.style == Style::C { &super::C_KEYWORDS } else { &super::PASCAL_KEYWORDS };
        token.word().is_some_and(|word| keywords.contains(&self.key(word).as_str()))
    }

    fn completion(
        &self,
        first: usize,
        set_up: Option<Span>,
        processes: &[(Span, usize, Span)],
        numbers: &[i32],
    ) -> Vec<(Span, String)> {
        let c = self.style == Style::C;
        let usages = self.usages(first, processes);
        let is_other = |usage: &Usage| usage.name == "j" && !usage.assigned;
        let number_after = |tokens: &[Token], sign: fn(&[Token]) -> bool| {
            tokens.windows(3).find_map(|it| {
                if let (true, Kind::Integer(n @ 2..=64)) = (sign(it), &it[2].kind) { Some(*n) } else { None }
            })
        };
        let given = number_after(&self.tokens[..first], |it| is_among(&it[0], "n") && it[1].is_symbol("="))
            .or(number_after(&self.tokens[..first], |it| is_among(&it[0], "define") && is_among(&it[1], "n")));
        let size = self.tokens.iter().filter_map(Token::word).find(|word| among(word, "n"));
        let modulus = number_after(&self.tokens, |it| it[1].is_symbol("%") || is_among(&it[1], "mod"));
        let count =
            if usages.iter().any(is_other) { 2 } else { given.or(modulus).unwrap_or(2 + i32::from(size.is_some())) };

        let length = numbers.iter().fold(count, |length, number| length.max(number + 1));
        let constant = |name: &str, value: &str| format!("const {}{name} = {value};\n", if c { "int " } else { "" });
        let (mut shared, mut private) = (String::new(), String::new());
        for usage @ Usage { name, .. } in &usages {
            let (ty, initial) = match (usage.taken, usage.given) {
                _ if is_other(usage) => {
                    private += &format!("    {}", constant(name, "1 - i"));
                    continue;
                }
                _ if usage.lock => ("lock", None),
                (None, None)
                    if !usage.assigned && !usage.array && name.len() > 1 && !name.contains(char::is_lowercase) =>
                {
                    shared += &constant(name, &count.to_string());
                    continue;
                }
                (None, None) => (
                    if usage.boolean {
                        "boolean"
                    } else if c {
                        "int"
                    } else {
                        "integer"
                    },
                    None,
                ),
                _ if among(name, "empty") => ("semaphore", Some(count)),
                _ if name.to_lowercase().contains("mutex") => ("semaphore", Some(1)),
                (taken, given) => ("semaphore", Some(i32::from(taken == given))),
            };
            let initial = initial.map(|value| format!(" {} {value}", if c { "=" } else { ":=" })).unwrap_or_default();
            let line = match (c, usage.array) {
                (true, true) => format!("{ty} {name}[{length}]{initial};\n"),
                (true, false) => format!("{ty} {name}{initial};\n"),
                (false, true) => format!("var {name}: array[0..{}] of {ty}{initial};\n", length - 1),
                (false, false) => format!("var {name}: {ty}{initial};\n"),
            };
            if usage.private { private += &format!("    {line}") } else { shared += &line }
        }

        let mut edits = Vec::new();
        if let (Some(size), None) = (size, given) {
            let declares = |it: &&[Token]| is_among(&it[0], "int") && is_among(&it[1], "n") && it[2].is_symbol(";");
            let declaration = self.tokens[..first].windows(3).find(declares).map(|it| it[0].span.to(it[2].span));
            edits.push((declaration.unwrap_or_default(), constant(size, &count.to_string())));
        }
        let (begin, end) = if c { ("{\n", "\n}\n") } else { ("begin\n", "\nend;\n") };
        let warning =
            if shared.is_empty() { "" } else { "// Guessed: check that these are shared, and their first values.\n" };
        let mut before = format!("{warning}{shared}\n");
        if let Some(start) = set_up {
            let heading = if c { "void set_up() " } else { "procedure set_up;\n" };
            edits.push((start, std::mem::replace(&mut before, format!("{}\n", &end[1..])) + heading + begin));
        }
        let (mut calls, copies) = (String::new(), if processes.len() == 1 { count } else { 1 });
        for (index, (heading, _, last)) in numbers.iter().zip(processes) {
            // A routine `P` would hide the operation of that name.
            let hides = self.tokens.iter().any(|token| is_among(token, "p"));
            let name = if copies > 1 { if hides { "Pi" } else { "P" }.to_owned() } else { format!("P{index}") };
            (0..copies).for_each(|copy| calls += &format!(" {name}({});", index + copy));
            let opening = if c {
                format!("void {name}(int i) {{\n{private}")
            } else {
                format!("procedure {name}(i: integer);\n{private}begin\n")
            };
            edits.extend([(*heading, std::mem::take(&mut before) + &opening), (*last, end.to_owned())]);
        }
        let first = if set_up.is_some() { "    set_up();\n" } else { "" };
        let main = if c {
            format!("\nvoid main() {{\n{first}    cobegin {{{calls} }}\n}}\n")
        } else {
            format!("\nbegin\n{first}    cobegin{calls} coend\nend.\n")
        };
        edits.push((Span::new(self.source.len(), self.source.len()), main));
        edits
    }
}
