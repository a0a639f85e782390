//! How far a search goes, and where it cuts a run.

use interleave_machine::Machine;
use interleave_machine::program::Type;
use interleave_machine::step::{Process, Slot, State};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Only exclusion, deadlock and assertions.
    pub only_safety: bool,
    /// Cut runs where a shared number passes this size. Without it, a limit is picked if the search outgrows its budget.
    pub max_value: Option<i32>,
    /// Without it, the memory decides.
    pub max_states: Option<usize>,
    /// Roughly, in bytes.
    pub max_memory: usize,
    /// Keep every state just as the machine gives it. This is slow, and is what the reductions are tested against.
    #[doc(hidden)]
    pub unreduced: bool,
    /// Pause a large search for all the verdicts to prove safety, for a caller that shows verdicts as they come.
    #[doc(hidden)]
    pub safety_first: bool,
    #[doc(hidden)]
    pub shortcuts: Shortcuts,
}

/// The ways to the safety verdicts that need no whole graph. Tests and benchmarks turn them off.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shortcuts {
    /// Try the search that keeps no edges. The other two are part of it.
    pub proof: bool,
    pub symmetry: bool,
    pub partial_order: bool,
}

impl Default for Options {
    fn default() -> Self {
        let max_memory = if cfg!(target_family = "wasm") { 320 << 20 } else { 2000 << 20 };
        let shortcuts = Shortcuts { proof: true, symmetry: true, partial_order: true };
        Self {
            only_safety: false,
            max_value: None,
            max_states: None,
            max_memory,
            unreduced: false,
            safety_first: false,
            shortcuts,
        }
    }
}

/// The numbers that a search has seen take many values, and that may therefore grow for ever.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Growing {
    pub variables: Vec<usize>,
    /// As (routine, slot).
    pub locals: Vec<(u32, u32)>,
}

impl Growing {
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty() && self.locals.is_empty()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Cuts {
    pub max_value: Option<i32>,
    /// The shared variables that the limit applies to; without this, all.
    pub variables: Option<Vec<usize>>,
    /// The private ones that it applies to, as (routine, slot).
    pub locals: Vec<(u32, u32)>,
    /// The most entries in a store buffer or an unbounded mailbox.
    pub max_queue: usize,
}

/// Why a run was not followed further.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cut {
    Value,
    /// A value, under a limit that the checker picked, in a step that only waits: how that wait ends is not seen.
    Wait,
    Queue,
}

pub(crate) fn can_grow(ty: &Type) -> bool {
    matches!(ty.scalar(), Type::Integer | Type::Semaphore { binary: false } | Type::Record(_))
}

/// A process's named integers, as ((routine, slot), value).
pub(crate) fn private_numbers(machine: &Machine, process: &Process) -> impl Iterator<Item = ((u32, u32), i32)> {
    process.frames.iter().flat_map(move |frame| {
        let locals = machine.program.routines[frame.routine as usize].locals.iter();
        let numbers = locals.filter(|local| local.ty == Type::Integer && !local.by_reference && !local.name.is_empty());
        numbers.map(move |local| ((frame.routine, local.slot), process.stack[(frame.base + local.slot) as usize]))
    })
}

impl Cuts {
    /// Those of the growing numbers that no limit holds down yet.
    pub fn still_free(&self, mut growing: Growing) -> Growing {
        if self.max_value.is_some() {
            growing.variables.retain(|variable| self.variables.as_ref().is_some_and(|held| !held.contains(variable)));
            growing.locals.retain(|local| !self.locals.contains(local));
        }
        growing
    }

    /// Whether what a move has just written to `slot` is out of bounds. `start` is a state at which runs begin.
    pub fn reason(&self, machine: &Machine, start: &State, state: &State, slot: Slot) -> Option<Cut> {
        let limit = self.max_value.map(i32::unsigned_abs);
        match slot {
            Slot::Cell(cell) => {
                let variables = &machine.program.variables;
                let index = variables.partition_point(|variable| variable.cells().end <= cell);
                let watched = variables
                    .get(index)
                    .is_some_and(|variable| can_grow(variable.ty.at(cell - variable.base)) && !variable.hidden)
                    && self.variables.as_ref().is_none_or(|only| only.contains(&index));
                // A number that starts above the limit has not passed it by staying where it was.
                let limit = limit?.max(start.cells[cell as usize].unsigned_abs());
                (watched && state.cells[cell as usize].unsigned_abs() > limit).then_some(Cut::Value)
            }
            Slot::Process(process) => {
                // A private copy may be one ahead of the shared number that it is about to be written to.
                let limit = limit.filter(|_| !self.locals.is_empty())? + 1;
                let mut numbers = private_numbers(machine, &state.processes[process as usize]);
                numbers
                    .any(|(local, value)| value.unsigned_abs() > limit && self.locals.contains(&local))
                    .then_some(Cut::Value)
            }
            Slot::Queue(queue) => {
                let entry = machine.queue_growth(queue as usize)?;
                let cap = (self.max_queue * entry).max(start.queues[queue as usize].len());
                (state.queues[queue as usize].len() > cap).then_some(Cut::Queue)
            }
        }
    }
}
