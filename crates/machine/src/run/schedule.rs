//! Schedules as text: `P1 P2 | P1:0 | crash:P2`.

use std::fmt;

use super::{Snapshot, Step};
use crate::step::{Choice, ChoiceKind, Move};
use crate::{Machine, Wakeups};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Schedule {
    /// The answers to the set-up's choices, which belong to the first moment.
    pub start: Vec<i32>,
    /// The moments after the first. None is empty.
    pub moments: Vec<Vec<Move>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ScheduleError {
    /// Counts the schedule's words from 1, leaving out `|` and `init:`. An error in an `init:` has none.
    pub step: Option<usize>,
    pub word: String,
    pub reason: String,
}

impl fmt::Display for ScheduleError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.step {
            Some(step) => write!(f, "step {step} of the schedule, `{}`, cannot happen: {}", self.word, self.reason),
            None => write!(f, "the schedule cannot start with `{}`: {}", self.word, self.reason),
        }
    }
}

impl Schedule {
    pub fn parse(machine: &Machine, text: &str) -> Result<Self, ScheduleError> {
        let (mut moments, mut inits, mut steps) = (Vec::new(), Vec::new(), 0);
        for group in text.split('|') {
            let mut moves = Vec::new();
            for word in group.split_whitespace() {
                if steps == 0 && word.starts_with("init:") && word.contains('=') {
                    inits.push(word);
                    continue;
                }
                steps += 1;
                let error = |reason| ScheduleError { step: Some(steps), word: word.to_owned(), reason };
                moves.push(Move::parse(machine, word).map_err(error)?);
            }
            if text.contains('|') {
                moments.extend(Some(moves).filter(|moves| !moves.is_empty()));
            } else {
                moments.extend(moves.into_iter().map(|only| vec![only]));
            }
        }
        Ok(Self { start: start_choices(machine, inits)?, moments })
    }

    /// Each move as a moment of its own.
    pub fn of_moves(start: Vec<i32>, moves: impl IntoIterator<Item = Move>) -> Self {
        Self { start, moments: moves.into_iter().map(|only| vec![only]).collect() }
    }

    pub fn text(&self, machine: &Machine) -> String {
        let asked = if self.start.is_empty() { None } else { machine.start(&self.start).ok() };
        let asked = asked.into_iter().flat_map(|(_, outcome)| outcome.choices);
        let inits = asked
            .map(|choice| format!("init:{}={} ", init_name(machine, &choice), choice.answer(machine, choice.taken)));
        let words = |moves: &Vec<Move>| moves.iter().map(|chosen| chosen.text(machine)).collect::<Vec<_>>().join(" ");
        let joined = self.moments.iter().any(|moves| moves.len() > 1);
        let moments = self.moments.iter().map(words).collect::<Vec<_>>().join(if joined { " | " } else { " " });
        // Without a `|`, a lone moment of several steps would be read as several moments.
        let closing = if joined && self.moments.len() == 1 { " |" } else { "" };
        format!("{}{moments}{closing}", inits.collect::<String>()).trim_end().to_owned()
    }

    /// Runs the schedule, showing `each` every moment from the first. Returns the last.
    pub fn replay(
        &self,
        machine: &Machine,
        mut each: impl FnMut(&Snapshot, &[Step]),
    ) -> Result<Snapshot, ScheduleError> {
        let refused = |reason| ScheduleError { step: None, word: "init:".to_owned(), reason };
        let mut snapshot = Snapshot::start(machine, &self.start).map_err(refused)?;
        each(&snapshot, &[]);
        for moves in &self.moments {
            let steps = snapshot.advance_moment(machine, moves)?;
            each(&snapshot, &steps);
        }
        Ok(snapshot)
    }
}

impl Snapshot {
    /// Makes several moves as one new moment.
    pub fn advance_moment(&mut self, machine: &Machine, moves: &[Move]) -> Result<Vec<Step>, ScheduleError> {
        let advance = |(index, chosen): (usize, &Move)| {
            let step = Some(self.steps + 1);
            self.advance(machine, chosen, index == 0).map_err(|reason| ScheduleError {
                step,
                word: chosen.text(machine),
                reason,
            })
        };
        moves.iter().enumerate().map(advance).collect()
    }
}

impl Move {
    fn parse(machine: &Machine, word: &str) -> Result<Self, String> {
        let process = |name: &str| {
            machine.process_named(name).ok_or_else(|| {
                let all: Vec<usize> = (0..machine.processes.len()).collect();
                format!("there is no process called `{name}`; this program has {}", machine.names(&all))
            })
        };
        let (head, tail) = word.split_once(':').unwrap_or((word, ""));
        let choices: Result<Vec<i32>, _> = tail.split_terminator(':').map(str::parse).collect();
        match (head, choices) {
            (_, Ok(choices)) => Ok(Self::Step { process: process(head)?, choices }),
            ("crash", _) => process(tail).map(Self::Crash),
            ("drain", _) if machine.buffer_of(0).is_none() => {
                Err("there are store buffers only under `tso`".to_owned())
            }
            ("drain", _) => process(tail).map(Self::Drain),
            ("irq", _) => process(tail).map(Self::Interrupt),
            ("spurious", _) if machine.settings.wakeups == Wakeups::Exact => {
                Err("a wait ends unsignalled only with `wakeups` at `spurious`".to_owned())
            }
            ("spurious", _) => process(tail).map(Self::Spurious),
            ("init", _) => Err("an initial value is written `init:NAME=VALUE`, before the first step".to_owned()),
            _ => Err("a choice is a number, as in `P:1`".to_owned()),
        }
    }

    pub fn text(&self, machine: &Machine) -> String {
        match self {
            Self::Step { process, choices } => {
                choices.iter().fold(machine.name(*process).to_owned(), |text, choice| format!("{text}:{choice}"))
            }
            Self::Drain(process) => format!("drain:{}", machine.name(*process)),
            Self::Interrupt(process) => format!("irq:{}", machine.name(*process)),
            Self::Spurious(process) => format!("spurious:{}", machine.name(*process)),
            Self::Crash(process) => format!("crash:{}", machine.name(*process)),
        }
    }
}

fn init_name(machine: &Machine, choice: &Choice) -> String {
    match choice.kind {
        ChoiceKind::Value(Some(cell)) => machine.program.cell_name(cell),
        ChoiceKind::Input(..) => "input".to_owned(),
        _ => "random".to_owned(),
    }
}

/// Matches `init:NAME=VALUE` words to the set-up's choices. An answer can change which questions follow it.
fn start_choices(machine: &Machine, mut inits: Vec<&str>) -> Result<Vec<i32>, ScheduleError> {
    let error = |word: &str, reason| ScheduleError { step: None, word: word.to_owned(), reason };
    let parts = |word: &'_ str| {
        word["init:".len()..]
            .split_once('=')
            .map(|(name, value)| (name.to_owned(), value.to_owned()))
            .unwrap_or_default()
    };
    let mut answers = Vec::new();
    while let Some(first) = inits.first() {
        let asked = machine.start(&answers).map_err(|reason| error(first, reason))?.1.choices;
        let found = asked.iter().enumerate().skip(answers.len()).find_map(|(index, choice)| {
            let name = init_name(machine, choice);
            Some((index, inits.iter().position(|word| machine.program.same_name(&parts(word).0, &name))?))
        });
        let Some((index, position)) = found else {
            return Err(error(first, format!("`{}` has no arbitrary initial value to choose", parts(first).0)));
        };
        let (word, choice) = (inits.remove(position), &asked[index]);
        let value = match choice.kind {
            ChoiceKind::Value(Some(cell)) => machine.program.cell_type(cell).read(&parts(word).1),
            _ => parts(word).1.parse().ok(),
        };
        let range = || {
            format!(
                "the value goes from {} to {}",
                choice.answer(machine, choice.low),
                choice.answer(machine, choice.high)
            )
        };
        answers = asked[..index].iter().map(|choice| choice.taken).collect();
        answers.push(
            value.filter(|value| (choice.low..=choice.high).contains(value)).ok_or_else(|| error(word, range()))?,
        );
    }
    Ok(answers)
}
