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
}

impl Default for Options {
    fn default() -> Self {
        let max_memory = if cfg!(target_family = "wasm") { 320 << 20 } else { 2000 << 20 };
        Self { only_safety: false, max_value: None, max_states: None, max_memory, unreduced: false }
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

#[derive(Clone, Debug, Default)]
pub(crate) struct Cuts {
    pub max_value: Option<i32>,
    /// What the limit applies to; without it, every shared number.
    pub only: Option<Growing>,
}

/// Why a run was not followed further.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cut {
    Value,
}

pub(crate) fn can_grow(ty: &Type) -> bool {
    matches!(ty.scalar(), Type::Integer | Type::Semaphore { binary: false })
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
    /// Whether what a move has just written to `slot` is out of bounds. `start` is a state at which runs begin.
    pub fn reason(&self, machine: &Machine, start: &State, state: &State, slot: Slot) -> Option<Cut> {
        let limit = self.max_value?.unsigned_abs();
        let passed = match slot {
            Slot::Cell(cell) => {
                let variables = &machine.program.variables;
                let index = variables.partition_point(|variable| variable.cells().end <= cell);
                let watched = variables.get(index).is_some_and(|variable| can_grow(&variable.ty) && !variable.hidden)
                    && self.only.as_ref().is_none_or(|only| only.variables.contains(&index));
                // A number that starts above the limit has not passed it by staying where it was.
                watched
                    && state.cells[cell as usize].unsigned_abs() > limit.max(start.cells[cell as usize].unsigned_abs())
            }
            Slot::Process(process) => self.only.as_ref().is_some_and(|only| {
                let mut numbers = private_numbers(machine, &state.processes[process as usize]);
                // A private copy may be one ahead of the shared number that it is about to be written to.
                numbers.any(|(local, value)| value.unsigned_abs() > limit + 1 && only.locals.contains(&local))
            }),
            Slot::Queue(_) => false,
        };
        passed.then_some(Cut::Value)
    }
}
