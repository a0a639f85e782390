//! Which run to make, and the making of it.

use interleave_lesson::Scenario;
use interleave_machine::Machine;
use interleave_machine::run::{Policy, Schedule, Scheduler, Snapshot, Step};
use interleave_machine::step::{Move, Outcome};

use super::{Arguments, Witness};
use crate::diagnostics::Problem;
use crate::input;
use crate::subject::Subject;

const DEFAULT_SEED: u64 = 1;
const DEFAULT_STEPS: usize = 1000;

pub struct Plan {
    moves: Moves,
    /// To the set-up's questions.
    answers: Vec<i32>,
    start: Snapshot,
    steps: Option<usize>,
}

enum Moves {
    /// Every move is known to be possible.
    Fixed(Schedule, Option<Scenario>),
    Random(u64),
}

pub fn numbered_scenario(subject: &Subject, number: usize) -> Result<&Scenario, String> {
    let scenarios = subject.lesson.as_ref().map_or(&[][..], |lesson| &lesson.scenarios);
    number.checked_sub(1).and_then(|index| scenarios.get(index)).ok_or_else(|| {
        let names: Vec<String> = scenarios.iter().zip(1..).map(|(it, n)| format!("{n} ({})", it.name)).collect();
        let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        format!("there is no scenario {number}; this has {known}")
    })
}

fn applies(scenario: &Scenario, subject: &Subject, machine: &Machine) -> bool {
    let (Some(lesson), source) = (&subject.lesson, &machine.program.source) else { return false };
    let sizes: Vec<i32> =
        lesson.sizes.iter().filter_map(|size| interleave_syntax::constant(source, &size.constant)).collect();
    let only_resized = lesson.source == *source || lesson.source_with(&sizes) == *source;
    only_resized && scenario.suits(machine.settings, &sizes)
}

fn chosen_scenario<'a>(
    number: Option<usize>,
    subject: &'a Subject,
    machine: &Machine,
) -> Result<Option<&'a Scenario>, String> {
    let fits = |scenario: &&Scenario| applies(scenario, subject, machine);
    match number {
        None => Ok(subject.lesson.iter().flat_map(|lesson| &lesson.scenarios).find(fits)),
        Some(number) => match Some(numbered_scenario(subject, number)?).filter(fits) {
            None => Err(format!("scenario {number} was written for other settings or constants than these flags give")),
            scenario => Ok(scenario),
        },
    }
}

impl Plan {
    pub fn new(arguments: &Arguments, subject: &Subject, machine: &Machine) -> Result<Self, String> {
        let mut moves = match (&arguments.schedule, arguments.seed) {
            (Some(text), _) => Moves::Fixed(Schedule::parse(machine, text).map_err(|error| error.to_string())?, None),
            (_, Some(seed)) => Moves::Random(seed),
            _ => match chosen_scenario(arguments.scenario, subject, machine)? {
                Some(it) => Moves::Fixed(it.schedule(machine).map_err(|error| error.to_string())?, Some(it.clone())),
                None => Moves::Random(DEFAULT_SEED),
            },
        };
        let answers = match &mut moves {
            Moves::Fixed(schedule, scenario) => {
                cut(schedule, scenario.as_mut(), arguments.steps.unwrap_or(usize::MAX));
                // A refusal must come before any of the table, or a script would keep half of one.
                schedule.replay(machine, |_, _| {}).map_err(|error| error.to_string())?;
                schedule.start.clone()
            }
            Moves::Random(seed) => Scheduler::new(Policy::Random, *seed).start(machine),
        };
        Ok(Self { moves, start: Snapshot::start(machine, &answers)?, answers, steps: arguments.steps })
    }

    /// Makes the run in advance, so that no row is ever shown that rests on a guessed value.
    pub fn missing_input(&self, subject: &Subject, machine: &Machine) -> Option<Problem> {
        if !machine.program.reads_input() {
            return None;
        }
        let missing = |outcome: &Outcome, answers: usize| {
            input::missing(subject, machine, outcome, if let Moves::Fixed(..) = self.moves { answers } else { 0 })
        };
        let (mut player, mut witness) = (self.player(machine), Witness::default());
        let mut found = missing(&machine.start(&self.answers).ok()?.1, self.answers.len());
        while found.is_none() {
            let (moment, steps) = (player.snapshot.moment, player.next_moment(&mut witness)?);
            found = steps.iter().enumerate().find_map(|(index, step)| {
                let Moves::Fixed(schedule, _) = &self.moves else { return missing(&step.outcome, 0) };
                let Move::Step { choices, .. } = &schedule.moments[moment - 1][index] else { return None };
                missing(&step.outcome, choices.len())
            });
        }
        found
    }

    pub fn caption(&self, machine: &Machine) -> String {
        let run = match &self.moves {
            Moves::Fixed(_, Some(scenario)) => format!("Scenario “{}”", scenario.name),
            Moves::Fixed(_, None) => "Your schedule".to_owned(),
            Moves::Random(seed) => format!("A random run, seed {seed}"),
        };
        format!("{run} ({})", crate::options::describe(machine.settings))
    }

    /// What the scenario says, by moment.
    pub fn comments(&self) -> Vec<(usize, &str)> {
        let Moves::Fixed(_, Some(scenario)) = &self.moves else { return Vec::new() };
        let comments = [&scenario.opening].into_iter().chain(scenario.moments.iter().map(|moment| &moment.comment));
        (1..).zip(comments.map(String::as_str)).filter(|(_, comment)| !comment.is_empty()).collect()
    }

    pub fn player<'a>(&'a self, machine: &'a Machine) -> Player<'a> {
        Player { plan: self, machine, snapshot: self.start.clone(), has_begun: false }
    }
}

/// Keeps the first steps. A comment on a moment that loses some might no longer be true, so it goes too.
fn cut(schedule: &mut Schedule, scenario: Option<&mut Scenario>, mut steps: usize) {
    let mut whole = 0;
    schedule.moments.retain_mut(|moves| {
        whole += usize::from(moves.len() <= steps);
        moves.truncate(steps);
        steps -= moves.len();
        !moves.is_empty()
    });
    if let Some(scenario) = scenario {
        scenario.moments.truncate(whole);
    }
}

pub struct Player<'a> {
    plan: &'a Plan,
    machine: &'a Machine,
    pub snapshot: Snapshot,
    has_begun: bool,
}

impl Player<'_> {
    /// Moves on to the next row, from M1, and returns its steps. The witness sees each of them.
    pub fn next_moment(&mut self, witness: &mut Witness) -> Option<Vec<Step>> {
        if !std::mem::replace(&mut self.has_begun, true) {
            witness.see_start(self.machine, &self.snapshot);
            return Some(Vec::new());
        }
        let moves = match &self.plan.moves {
            Moves::Fixed(schedule, _) => schedule.moments.get(self.snapshot.moment - 1)?.clone(),
            Moves::Random(_) if self.snapshot.steps >= self.plan.steps.unwrap_or(DEFAULT_STEPS) => return None,
            Moves::Random(_) if self.plan.steps.is_none() && witness.is_alarmed() => return None,
            Moves::Random(seed) => vec![Scheduler::new(Policy::Random, *seed).pick(self.machine, &self.snapshot)?],
        };
        let make = |(index, chosen)| {
            let step = self.snapshot.advance(self.machine, chosen, index == 0).ok()?;
            witness.see_step(self.machine, &self.snapshot, &step);
            Some(step)
        };
        moves.iter().enumerate().map(make).collect()
    }

    /// It met a limit that the user did not set.
    pub fn was_cut_short(&self) -> bool {
        let has_default_limit = matches!(self.plan.moves, Moves::Random(_)) && self.plan.steps.is_none();
        has_default_limit && self.snapshot.steps == DEFAULT_STEPS && !self.snapshot.state.is_finished()
    }
}
