use std::collections::{BTreeSet, HashSet};

use interleave_machine::run::{Alarm, AlarmKind, Schedule, Snapshot, Step};
use interleave_machine::step::Section;
use interleave_machine::{Machine, Settings};

pub const MUTEX: &str = "semaphore s = 1;
    void P(int i) { while (true) { wait(s); critical_section(); signal(s); remainder_section(); } }
    void main() { cobegin { P(0); P(1); P(2); } }";

/// A run that a test drives by hand.
pub struct Run {
    pub machine: Machine,
    pub snapshot: Snapshot,
}

impl Run {
    pub fn new(source: &str) -> Self {
        Self::under("fifo", source)
    }

    pub fn under(semaphores: &str, source: &str) -> Self {
        Self::with(&[("semaphores", semaphores)], source)
    }

    pub fn with(pairs: &[(&str, &str)], source: &str) -> Self {
        let mut settings = Settings::default();
        pairs.iter().for_each(|(name, value)| settings.set(name, value).unwrap());
        let machine = Machine::compile(source, settings).unwrap_or_else(|errors| panic!("{source}\n{errors:#?}"));
        Self { snapshot: Snapshot::start(&machine, &[]).unwrap(), machine }
    }

    pub fn try_steps(&mut self, schedule: &str) -> Result<Vec<Step>, String> {
        let moves = Schedule::parse(&self.machine, schedule).map_err(|error| error.reason)?.moments.concat();
        moves.iter().map(|chosen| self.snapshot.advance(&self.machine, chosen, true)).collect()
    }

    #[track_caller]
    pub fn go(&mut self, schedule: &str) -> &mut Self {
        self.try_steps(schedule).unwrap();
        self
    }

    #[track_caller]
    pub fn refusal(&mut self, schedule: &str) -> String {
        self.try_steps(schedule).unwrap_err()
    }

    /// The narration of the last of these steps.
    #[track_caller]
    pub fn told(&mut self, schedule: &str) -> String {
        self.try_steps(schedule).unwrap().last().unwrap().narrate(&self.machine)
    }

    pub fn status(&self, process: &str) -> String {
        let (word, rest) = self.snapshot.status(&self.machine, self.id(process));
        format!("{word} {rest}")
    }

    /// Always moves the first process that can, until none can.
    pub fn finish(&mut self) -> &mut Self {
        while let Some(chosen) = self.snapshot.possible_moves(&self.machine).first() {
            self.snapshot.advance(&self.machine, chosen, true).unwrap();
            assert!(self.snapshot.steps < 10_000, "the run does not end");
        }
        self
    }

    pub fn value(&self, name: &str) -> i32 {
        self.values(name)[0]
    }

    pub fn values(&self, name: &str) -> Vec<i32> {
        let cells = self.machine.program.variable(name).unwrap().cells();
        cells.map(|cell| self.snapshot.state.cells[cell as usize]).collect()
    }

    pub fn id(&self, process: &str) -> usize {
        self.machine.process_named(process).unwrap()
    }

    pub fn section(&self, process: &str) -> Section {
        self.snapshot.state.processes[self.id(process)].section
    }

    pub fn has_requested(&self, process: &str) -> bool {
        self.snapshot.state.processes[self.id(process)].requested
    }

    pub fn alarms(&self) -> Vec<Alarm> {
        self.snapshot.alarms(&self.machine)
    }

    pub fn alarm_kinds(&self) -> Vec<AlarmKind> {
        self.alarms().iter().map(|alarm| alarm.kind).collect()
    }
}

/// The values that a variable can have once the program has ended, over every interleaving and choice.
pub fn outcomes(source: &str, variable: &str) -> Vec<i32> {
    let Run { machine, snapshot } = Run::new(source);
    let cell = machine.program.variable(variable).unwrap().base as usize;
    let (mut seen, mut pending, mut found) = (HashSet::new(), vec![snapshot.state], BTreeSet::new());
    while let Some(state) = pending.pop() {
        found.extend(state.is_finished().then_some(state.cells[cell]));
        for mover in machine.movers() {
            for (_, next, outcome) in machine.variants(&state, &mover) {
                assert_eq!(outcome.fault, None);
                pending.extend(seen.insert(next.clone()).then_some(next));
            }
        }
    }
    found.into_iter().collect()
}

/// The first error in a program, as `line:column: message (hint)`.
pub fn first_error(source: &str) -> String {
    let Err(diagnostics) = Machine::compile(source, Settings::default()) else { return "it compiles".to_owned() };
    let error = diagnostics.iter().find(|diagnostic| diagnostic.is_error()).unwrap();
    let (line, column) = error.span.line_and_column(source);
    format!("{line}:{column}: {} ({})", error.message, error.hint.as_deref().unwrap_or_default())
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in: {text}");
}
