//! Writes the processes in Pascal style. A line that uses shared variables more than once becomes `atomic`.

use super::{Line, Process, is_name};
use crate::Diagnostic;

/// Less could come from a longer label: `p10:` after `p9:`.
const LEAST_INDENT: usize = 2;
const MAX_DEPTH: usize = 20;
/// The private variable that takes the result of a test made in one step.
const TEST: &str = "test_result";

type Written<T = ()> = Result<T, Diagnostic>;

struct Writer<'a> {
    shared: &'a [&'a str],
    /// The lines still to write.
    lines: &'a [Line<'a>],
    text: String,
    depth: usize,
    /// The private variables that the rewriting needs.
    added: Vec<String>,
}

pub fn write(shared: &[Line], processes: &[Process]) -> Written<String> {
    let (mut text, mut names) = (String::new(), Vec::new());
    for line in shared {
        text += &match line.declares() {
            true => comment(line) + &variables(line, &mut names)?,
            false if line.text.is_empty() => comment(line),
            false => format!("// {}\n", line.text) + &comment(line),
        };
    }
    if shared.iter().any(|line| line.declares() && line.text.contains("semaphore")) {
        text += "// The book's semaphores wake any sleeper, as the setting `any` does.\n";
    }
    for Process { name, lines } in processes {
        let (private, lines) =
            lines.split_at(lines.iter().take_while(|line| line.declares() || line.text.is_empty()).count());
        let mut writer = Writer { shared: &names, lines, text: String::new(), depth: 0, added: Vec::new() };
        writer.block(None)?;
        if let Some(line) = writer.lines.first() {
            return line.refuse("this line belongs to no `repeat` or `if`", "check its indentation");
        }
        text += &format!("\nprocess {name};\n");
        for line in private {
            text += &comment(line);
            if line.declares() {
                text += &variables(line, &mut Vec::new())?;
            }
        }
        text.extend(writer.added);
        text += &format!("begin\n{}end;\n", writer.text);
    }
    Ok(text)
}

fn comment(line: &Line) -> String {
    line.comment.map(|comment| format!("// {comment}\n")).unwrap_or_default()
}

fn assignment(text: &str) -> Option<(&str, &str)> {
    ["←", ":=", "<-"].iter().find_map(|arrow| text.split_once(arrow)).map(|(name, value)| (name.trim(), value.trim()))
}

/// `boolean a ← false, b ← false`, or `binary semaphore S ← (1, ∅)`.
fn variables<'a>(line: &Line<'a>, names: &mut Vec<&'a str>) -> Written<String> {
    let length = line.text.find("semaphore").map_or(line.first_word().len(), |at| at + "semaphore".len());
    let (ty, list) = line.text.split_at(length);
    let mut text = String::new();
    // What follows a semaphore's number is its empty set of sleepers.
    for item in list.split(',').filter(|item| !item.trim().starts_with(['∅', 'Ø', 'ø'])) {
        let (name, value) = assignment(item).unwrap_or((item.trim(), ""));
        if !is_name(name) {
            return line
                .refuse("only single variables are read in pseudocode", "write this program in Pascal or C style");
        }
        names.push(name);
        let value = if ty.contains("semaphore") { value.trim_start_matches('(') } else { value };
        text += &format!("var {name}: {ty}{}{value};\n", if value.is_empty() { "" } else { " := " });
    }
    Ok(text)
}

fn is_deeper(line: &Line, than: &Line) -> bool {
    line.indent.zip(than.indent).is_some_and(|(indent, than)| indent >= than + LEAST_INDENT)
}

impl<'a> Writer<'a> {
    fn put(&mut self, text: &str) {
        self.text += &format!("{}{text}\n", "  ".repeat(self.depth));
    }

    fn declare(&mut self, name: &str, ty: &str) {
        let declaration = format!("var {name}: {ty};\n");
        if !self.added.contains(&declaration) {
            self.added.push(declaration);
        }
    }

    fn take(&mut self, wanted: impl Fn(&Line) -> bool) -> Option<Line<'a>> {
        let (line, rest) = self.lines.split_first().filter(|(line, _)| wanted(line))?;
        self.lines = rest;
        if line.comment.is_some() {
            self.put(comment(line).trim_end());
        }
        Some(*line)
    }

    /// The lines that are indented under the `opener`, or else all up to an `until`.
    fn block(&mut self, opener: Option<&Line>) -> Written {
        let is_inside = |line: &Line| {
            let closes = ["until", "else"].contains(&line.first_word());
            line.text.is_empty() || (!closes && opener.is_none_or(|opener| is_deeper(line, opener)))
        };
        let mut previous: Option<Line> = None;
        self.depth += 1;
        while let Some(line) = self.take(is_inside) {
            if line.text.is_empty() {
                continue;
            }
            let is_stray = previous.is_some_and(|it| is_deeper(&line, &it) || is_deeper(&it, &line));
            if is_stray || self.depth > MAX_DEPTH {
                return line.refuse("it is not clear which block this line is in", "check its indentation");
            }
            // These have no label, and are often set further out than the lines that do.
            previous = Some(line).filter(|line| line.label.is_some() || line.text != "repeat").or(previous);
            self.statement(&line)?;
        }
        self.depth -= 1;
        Ok(())
    }

    fn body(&mut self, opener: &Line, heading: &str) -> Written {
        if !self.lines.iter().find(|line| !line.text.is_empty()).is_some_and(|line| is_deeper(line, opener)) {
            let hint = "put one process below the other, and indent those lines by two spaces or more";
            return opener.refuse("nothing shows which lines belong to this one", hint);
        }
        self.put(&format!("{heading} begin"));
        self.block(Some(opener))
    }

    fn is_one_access(&self, text: &str) -> bool {
        text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| self.shared.contains(word)).count() <= 1
    }

    /// What to test for the condition, after any statement that this needs has been written.
    fn test<'b>(&mut self, condition: &'b str) -> &'b str {
        if self.is_one_access(condition) {
            return condition;
        }
        self.declare(TEST, "boolean");
        self.put(&format!("atomic begin {TEST} := {condition} end;"));
        TEST
    }

    /// The same, as the last line of a block.
    fn test_within<'b>(&mut self, condition: &'b str) -> &'b str {
        self.depth += 1;
        let test = self.test(condition);
        self.depth -= 1;
        test
    }

    fn statement(&mut self, line: &Line<'a>) -> Written {
        let rest = line.text[line.first_word().len()..].trim().trim_end_matches(" then").trim_end_matches(" do");
        match line.first_word() {
            "loop" if rest == "forever" && self.depth == 1 => {
                self.put("repeat");
                self.block(None)?;
                self.put("forever");
            }
            "repeat" if rest.is_empty() => {
                self.put("repeat");
                self.block(None)?;
                let Some(until) = self.take(|line| line.first_word() == "until") else {
                    return line.refuse("this `repeat` has no `until`", "check its indentation");
                };
                let test = self.test_within(until.text["until".len()..].trim());
                self.put(&format!("until {test};"));
            }
            "await" if !self.is_one_access(rest) => {
                self.put("repeat");
                let test = self.test_within(rest);
                self.put(&format!("until {test};"));
            }
            "while" => {
                let test = self.test(rest);
                self.body(line, &format!("while {test} do"))?;
                self.test_within(rest);
                self.put("end;");
            }
            "do" if rest.ends_with(" times") => {
                let counter = format!("round_{}", self.depth);
                self.declare(&counter, "integer");
                self.body(line, &format!("for {counter} := 1 to {} do", rest.trim_end_matches(" times")))?;
                self.put("end;");
            }
            "if" if line.label.is_some()
                && self
                    .lines
                    .first()
                    .is_some_and(|next| next.label.is_none() && !["", "repeat"].contains(&next.first_word())) =>
            {
                self.one_step_choice(line, rest)?
            }
            "if" => self.choice(line, rest)?,
            "loop" | "repeat" | "do" | "for" | "either" | "or" => {
                return line.refuse("this line is not read in pseudocode", "write this program in Pascal or C style");
            }
            _ => self.simple(line.text),
        }
        Ok(())
    }

    /// Lines with no label, under an `if` that has one, belong to its step.
    fn one_step_choice(&mut self, line: &Line<'a>, condition: &str) -> Written {
        let (before, shared) = (self.lines, std::mem::take(&mut self.shared));
        self.put("atomic begin");
        self.depth += 1;
        self.choice(line, condition)?;
        self.depth -= 1;
        self.put("end;");
        self.shared = shared;
        match before[..before.len() - self.lines.len()].iter().find(|line| line.label.is_some()) {
            Some(line) => line.refuse("it is not clear which lines of this `if` are one step", "label all or none"),
            None => Ok(()),
        }
    }

    fn choice(&mut self, line: &Line<'a>, condition: &str) -> Written {
        let test = self.test(condition);
        self.body(line, &format!("if {test} then"))?;
        let is_its_else = |next: &Line| next.first_word() == "else" && !is_deeper(line, next) && !is_deeper(next, line);
        match self.take(is_its_else).map(|other| (other, other.text["else".len()..].trim())) {
            None => {}
            Some((other, "")) => self.body(&other, "end else")?,
            Some((other, text)) if self.depth < MAX_DEPTH => {
                self.put("end else begin");
                self.depth += 1;
                self.statement(&Line { text, ..other })?;
                self.depth -= 1;
            }
            Some((other, _)) => {
                return other.refuse("this is nested too deeply", "write this program in Pascal or C style");
            }
        }
        self.put("end;");
        Ok(())
    }

    fn simple(&mut self, text: &str) {
        let arguments = |name| text.strip_prefix(name)?.trim().strip_prefix('(')?.strip_suffix(')')?.split_once(',');
        let text = if let Some((common, local)) = arguments("test-and-set") {
            format!("{} := test_and_set({})", local.trim(), common.trim())
        } else if let Some((one, other)) = arguments("exchange") {
            format!("swap({one},{other})")
        } else if let Some((name, sign)) = ["++", "--"].iter().find_map(|it| Some((text.strip_suffix(it)?, &it[..1]))) {
            return self.simple(&format!("{name} := {name} {sign} 1"));
        } else if let Some((name, value)) = assignment(text) {
            let (begin, end) = if self.is_one_access(text) { ("", "") } else { ("atomic begin ", " end") };
            format!("{begin}{name} := {value}{end}")
        } else {
            text.to_owned()
        };
        self.put(&(text + ";"));
    }
}
