//! Total store order: stores wait in their CPU's queue before they reach memory.
//!
//! The state has a queue for each process. A CPU uses that of the first process on it, the CPU's keeper.

use super::interrupt::Read;
use super::runner::{Mode, Runner};
use super::world::World;
use super::{Event, Fault, family};
use crate::Machine;
use crate::program::{Context, Op};

impl Machine {
    /// The process whose queue holds this one's stores. A handler on a CPU with no process has only its own.
    pub(crate) fn buffer_keeper(&self, process: usize, read: Read) -> usize {
        Some(self.cpu_of(process, read)).filter(|cpu| *cpu < self.ordinary).unwrap_or(process)
    }

    pub(super) fn cpu_buffer(&self, process: usize, read: Read) -> Option<usize> {
        self.buffer_of(process)?;
        self.buffer_of(self.buffer_keeper(process, read))
    }

    /// The processes whose queues can hold stores.
    pub(crate) fn buffer_keepers(&self) -> impl Iterator<Item = usize> {
        let keeps =
            |id: &usize| *id < self.cpus().min(self.ordinary) || (self.is_handler(*id) && self.cpus() > self.ordinary);
        (0..self.parent()).filter(|id| self.buffer_of(*id).is_some()).filter(keeps)
    }

    /// The CPU of this one of the parent's processes, if others among them share it, and so its store buffer.
    #[doc(hidden)]
    pub fn shared_cpu(&self, process: usize) -> Option<usize> {
        Some(process % self.cpus()).filter(|cpu| process < self.ordinary && cpu + self.cpus() < self.ordinary)
    }

    /// Whose store buffer a process uses: its own name, or `CPU 0`.
    #[doc(hidden)]
    pub fn buffer_name(&self, process: usize) -> String {
        self.shared_cpu(process).map_or_else(|| self.name(process).to_owned(), |cpu| format!("CPU {cpu}"))
    }
}

/// Moves the oldest store to memory. Returns whether any are left, or `None` if there was none.
fn drain_oldest(world: &mut World, id: usize, buffer: usize) -> Option<bool> {
    let [cell, new, ref rest @ ..] = *world.queue(buffer) else { return None };
    let (cell, more) = (cell as u32, !rest.is_empty());
    world.queue_mut(buffer).drain(..2);
    let old = world.set_cell(cell, new);
    world.report(id, Event::Drained { cell, old, new });
    Some(more)
}

pub(super) fn drain(machine: &Machine, world: &mut World, id: usize) -> Option<Result<(), Fault>> {
    let buffer = machine.cpu_buffer(id, &mut |cell| world.cell(cell))?;
    let more = drain_oldest(world, id, buffer)?;
    let last = !more && world.process(id).is_done(&machine.program);
    Some(if last { family::resume_parent(machine, world) } else { Ok(()) })
}

impl Runner<'_, '_> {
    fn store_buffer(&mut self) -> Option<usize> {
        if self.mode != Mode::Step {
            return None;
        }
        self.machine.cpu_buffer(self.id, &mut |cell| self.world.cell(cell))
    }

    /// The latest store to the cell from the process's CPU, if that has not drained yet.
    pub(super) fn buffered(&mut self, cell: u32) -> Option<i32> {
        let buffer = self.store_buffer()?;
        self.world.queue(buffer).chunks(2).rfind(|store| store[0] == cell as i32).map(|store| store[1])
    }

    /// Returns false if the store has to go straight to memory.
    pub(super) fn buffer_store(&mut self, cell: u32, value: i32) -> bool {
        let Some(buffer) = self.store_buffer() else { return false };
        let plain = self.instruction.op == Op::Store && !self.context.has(Context::ATOMIC);
        if !plain || self.program.cell_type(cell).is_semaphore() {
            self.empty_store_buffer();
            return false;
        }
        self.world.queue_mut(buffer).extend([cell as i32, value]);
        self.fenced = false;
        self.report(Event::Buffered { cell, value, span: self.instruction.span });
        true
    }

    pub(super) fn empty_store_buffer(&mut self) {
        if let Some(buffer) = self.store_buffer().filter(|_| !self.fenced) {
            self.fenced = true;
            while drain_oldest(self.world, self.id, buffer) == Some(true) {}
        }
    }

    /// Like every synchronising instruction, it finds the buffer emptied for it.
    pub(super) fn fence(&mut self) {
        self.accessed = true;
        self.report(Event::Fenced);
    }
}
