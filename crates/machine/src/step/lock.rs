//! Locks, which have an owner. Entering and leaving a monitor or a region are the same two operations.

use super::runner::{Executed, Flow, Runner};
use super::{Act, Event};
use crate::program::Type;
use crate::{Dialect, Locks, Machine};

impl Machine {
    /// Whether the lock or monitor, once freed, goes to whoever gets there.
    pub(crate) fn allows_barging(&self, lock: u32) -> bool {
        self.settings.locks == Some(Locks::Any)
            && (self.has_mesa_monitors || *self.program.cell_type(lock) != Type::Monitor)
    }

    /// Whether the order in the queue of this lock, monitor or condition means nothing. It is then kept by process
    /// number, so that one order stands for all.
    #[doc(hidden)]
    pub fn is_unordered(&self, cell: u32) -> bool {
        // BACI's monitors are Hoare's, and yet it draws from each of their queues at random.
        self.settings.locks == Some(Locks::Any)
            && (self.program.dialect == Some(Dialect::Baci)
                || self.allows_barging(self.program.monitor_of(cell).map_or(cell, |monitor| monitor.cells.start)))
    }
}

impl Runner<'_, '_> {
    pub(super) fn owner(&mut self, lock: u32) -> Option<usize> {
        (self.world.cell(lock) as usize).checked_sub(1)
    }

    pub(super) fn acquire(&mut self) -> Executed {
        let lock = self.peek(0) as u32;
        self.access_shared_state();
        self.check_monitor_call(lock)?;
        let Some(owner) = self.owner(lock) else {
            self.pop();
            self.world.set_cell(lock, self.id as i32 + 1);
            self.did(Act::Acquired, lock, None);
            self.worked = true;
            return Ok(Flow::Next);
        };
        self.refuse_to_block_the_parent()?;
        self.sleep_on(lock, self.machine.is_unordered(lock));
        self.did(Act::Queued, lock, Some(owner));
        Ok(Flow::Stay)
    }

    pub(super) fn release(&mut self) -> Result<(), String> {
        let lock = self.pop() as u32;
        self.access_shared_state();
        self.check_owner(lock, "release")?;
        self.hand_over(lock, false);
        Ok(())
    }

    pub(super) fn check_owner(&mut self, lock: u32, verb: &str) -> Result<(), String> {
        let holder = match self.owner(lock) {
            Some(owner) if owner == self.id => return Ok(()),
            Some(owner) => self.machine.name(owner),
            None => "nobody",
        };
        Err(format!("only the owner of `{}` may {verb} it, and {holder} holds it", self.program.cell_name(lock)))
    }

    /// Passes the lock to a waiter, or frees it for all. In a monitor, signallers go before newcomers, except that
    /// BACI draws among both when the monitor is given up `at_a_wait`.
    pub(super) fn hand_over(&mut self, lock: u32, at_a_wait: bool) {
        let mut waiters =
            if *self.program.cell_type(lock) == Type::Monitor { self.sleepers(lock + 1) } else { Vec::new() };
        if waiters.is_empty() && self.machine.allows_barging(lock) {
            return self.free_for_all(lock);
        }
        let draws = self.machine.is_unordered(lock) && !self.machine.allows_barging(lock);
        if waiters.is_empty() || (draws && at_a_wait) {
            waiters.extend(self.sleepers(lock));
        }
        let next = if draws && waiters.len() > 1 { Some(self.choose_among(waiters)) } else { waiters.first().copied() };
        self.did(Act::Released, lock, next);
        match next {
            Some(next) => {
                self.grant(lock, next);
                self.wake(next, 1);
            }
            None => drop(self.world.set_cell(lock, 0)),
        }
    }

    /// Every waiter tries again with a step of its own, which a newcomer or the releaser may get in ahead of.
    /// Waking only one would allow the same orders of entry, at the cost of a choice and more states.
    fn free_for_all(&mut self, lock: u32) {
        self.did(Act::Released, lock, None);
        self.world.set_cell(lock, 0);
        for id in self.sleepers(lock) {
            let process = self.rouse(id);
            self.world.put_process(id, process);
            self.world.report(id, Event::Did { act: Act::Roused, cell: lock, other: Some(self.id) });
        }
    }

    pub(super) fn grant(&mut self, lock: u32, id: usize) {
        self.world.set_cell(lock, id as i32 + 1);
        self.world.report(id, Event::Did { act: Act::Acquired, cell: lock, other: None });
    }
}
