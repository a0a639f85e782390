//! What BACI or Pascal-FC stops a run for, though an ordinary program may do it.

use super::offers::Open;
use super::runner::Runner;
use crate::Dialect;
use crate::program::{Context, PRIVATE_BASE, Post, Type};

type Checked = Result<(), String>;

impl Runner<'_, '_> {
    fn is(&self, dialect: Dialect) -> bool {
        self.program.dialect == Some(dialect)
    }

    /// For a signal that finds a binary semaphore at 1.
    pub(super) fn check_lost_signal(&self, cell: u32) -> Checked {
        if !self.is(Dialect::Baci) {
            return Ok(());
        }
        let name = self.program.cell_name(cell);
        Err(format!("the binary semaphore `{name}` is signalled when it is 1 already, which is an error in BACI"))
    }

    pub(super) fn check_monitor_call(&self, lock: u32) -> Checked {
        if !self.is(Dialect::Baci) || *self.program.cell_type(lock) != Type::Monitor {
            return Ok(());
        }
        let callers =
            self.process.frames.iter().filter_map(|frame| self.program.routines[frame.routine as usize].monitor);
        match callers.map(|monitor| &self.program.monitors[monitor]).find(|outer| outer.cells.start != lock) {
            Some(outer) => Err(format!(
                "the monitor `{}` is called from inside the monitor `{}`, which is an error in BACI",
                self.program.cell_name(lock),
                outer.name
            )),
            None => Ok(()),
        }
    }

    pub(super) fn check_suspension(&self) -> Checked {
        if self.is(Dialect::Baci) && self.context.has(Context::ATOMIC) {
            return Err("a process suspends itself inside an `atomic` routine, which is an error in jBACI".to_owned());
        }
        Ok(())
    }

    /// Only `initial` stores to a semaphore.
    pub(super) fn check_store(&self, address: i32) -> Checked {
        if !self.is(Dialect::PascalFc)
            || address >= PRIVATE_BASE
            || !self.program.cell_type(address as u32).is_semaphore()
            || !self.machine.routine_of(self.id).modifiers.process
        {
            return Ok(());
        }
        let name = self.program.cell_name(address as u32);
        Err(format!("a process initialises the semaphore `{name}`, which Pascal-FC allows only the main program to do"))
    }

    /// Textbooks start one `process` with several arguments, in texts that look like Pascal-FC. So that is an error
    /// only where the file's name tells the dialect, or the process is a variable of a process type.
    pub(super) fn check_activation(&self, routine: u32) -> Checked {
        let started = &self.program.routines[routine as usize];
        let is_certain = self.machine.settings.dialect.is_some() || started.modifiers.is_type;
        if self.is(Dialect::PascalFc) && is_certain && self.listed.iter().any(|(other, _)| *other == routine) {
            return Err(format!("the process `{}` is started twice, which is an error in Pascal-FC", started.name));
        }
        Ok(())
    }

    /// A channel joins one sender to one receiver, and an entry exists only while its process does.
    pub(super) fn check_partners(&mut self, open: &Open) -> Checked {
        if !self.is(Dialect::PascalFc) {
            return Ok(());
        }
        let name = self.program.cell_name(open.cell);
        match self.program.cell_type(open.cell).post() {
            Some(Post::Entry) if self.machine.owner_of(open.cell).is_none() => {
                Err(format!("`{name}` is called, but its process was never started"))
            }
            Some(Post::Channel) => {
                let same_side = |other: &Open| other.cell == open.cell && other.offer.sends == open.offer.sends;
                let Some((rival, _)) = self.first_waiter(open.cell, &same_side) else { return Ok(()) };
                let (deed, side) = if open.offer.sends { ("send on", "sender") } else { ("receive from", "receiver") };
                let rival = self.machine.name(rival);
                Err(format!("{rival} is waiting to {deed} `{name}` too, and Pascal-FC allows one {side} at a time"))
            }
            _ => Ok(()),
        }
    }
}
