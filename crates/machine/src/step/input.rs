//! Input. Every value is a question of the move, so that a schedule holds it. A fixed input leaves only one answer.

use super::runner::Runner;
use super::{Choice, ChoiceKind, Event, Outcome};
use crate::program::{Reading, Type};

const MAX_WORD: usize = 255;

impl Choice {
    /// It asks for input that has not been fixed, so nobody but the user can answer it.
    pub fn needs_input(&self) -> bool {
        matches!(self.kind, ChoiceKind::Input(..)) && self.low < self.high
    }
}

impl Outcome {
    pub fn needs_input(&self) -> bool {
        self.choices.iter().any(Choice::needs_input)
    }
}

/// The value at the start of the text, and what is left after it.
pub(super) fn take(reading: Reading, text: &str) -> Option<(i32, &str)> {
    let text = if matches!(reading, Reading::Number | Reading::VisibleCharacter) { text.trim_start() } else { text };
    let first = text.chars().next()?;
    let after = &text[first.len_utf8()..];
    Some(match reading {
        Reading::Number => {
            let rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
            (text[..text.len() - rest.len()].parse().ok()?, rest)
        }
        Reading::AtLineEnd => (i32::from(first == '\n'), text),
        // Pascal reads the end of a line as a space. The blank that ends a word stays to be read.
        Reading::Word if first.is_whitespace() => (' ' as i32, text),
        _ => (if first == '\n' { ' ' } else { first } as i32, after),
    })
}

impl Runner<'_, '_> {
    pub(super) fn input(&mut self, reading: Reading) {
        (self.accessed, self.worked) = (true, true);
        let (value, ty) = match reading {
            Reading::Line => return self.skip_input(|rest| rest.split_once('\n').map_or("", |(_, after)| after)),
            Reading::Word => {
                self.skip_input(str::trim_start);
                let letters = std::iter::from_fn(|| char::from_u32(self.ask(reading) as u32).filter(|c| *c > ' '));
                let word: String = letters.take(MAX_WORD).collect();
                (self.program.texts.number(&word), Type::Text(self.program.texts.clone()))
            }
            Reading::Number => (self.ask(reading), Type::Integer),
            Reading::AtLineEnd => (self.ask(reading), Type::Boolean),
            _ => (self.ask(reading), Type::Character),
        };
        if reading != Reading::AtLineEnd {
            self.report(Event::Input(ty.show(value)));
        }
        self.push(value);
    }

    fn skip_input(&mut self, mut skip: impl FnMut(&str) -> &str) {
        let input = &self.machine.input;
        if let Some(cell) = self.program.input_cell.filter(|_| !input.is_empty()) {
            let rest = skip(&input[self.world.cell(cell) as usize..]);
            self.world.set_cell(cell, (input.len() - rest.len()) as i32);
        }
    }

    fn ask(&mut self, reading: Reading) -> i32 {
        let mut fixed = None;
        self.skip_input(|rest| {
            let taken = take(reading, rest);
            fixed = taken.map(|(value, _)| value);
            taken.map_or(rest, |(_, after)| after)
        });
        let (low, high, unanswered) = match (fixed, reading) {
            (Some(value), _) => (value, value, value),
            (_, Reading::Number) => (i32::MIN, i32::MAX, 1),
            (_, Reading::AtLineEnd) => (0, 1, 1),
            _ => (0, char::MAX as i32, ' ' as i32),
        };
        self.world.ask(ChoiceKind::Input(reading, self.instruction.span), low, high, unanswered)
    }
}
