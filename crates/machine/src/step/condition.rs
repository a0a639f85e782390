//! Conditions, in a monitor or with a plain lock.

use super::Act;
use super::runner::{Executed, Flow, Runner};
use crate::Signalling;
use crate::program::Type;

impl Runner<'_, '_> {
    /// The lock of the condition's monitor, if it has one, which the process must be inside.
    fn enclosing_monitor(&mut self, condition: u32) -> Result<Option<u32>, String> {
        let Some(monitor) = self.program.monitor_of(condition) else { return Ok(None) };
        if self.owner(monitor.cells.start) != Some(self.id) {
            return Err(format!("`{}` can only be used inside its monitor", self.program.cell_name(condition)));
        }
        Ok(Some(monitor.cells.start))
    }

    pub(super) fn await_condition(&mut self) -> Executed {
        let (lock, condition) = (self.peek(1) as u32, self.peek(0) as u32);
        self.access_shared_state();
        if self.enclosing_monitor(condition)? != (*self.program.cell_type(lock) == Type::Monitor).then_some(lock) {
            let [condition, lock] = [condition, lock].map(|cell| self.program.cell_name(cell));
            return Err(format!("the condition `{condition}` does not belong to `{lock}`"));
        }
        self.check_owner(lock, "wait with")?;
        self.refuse_to_block_the_parent()?;
        self.sleep_on(condition, false);
        if self.program.ranks_waiters {
            self.rank_waiter(condition);
        }
        self.did(Act::Awaited, condition, None);
        self.hand_over(lock);
        Ok(Flow::Stay)
    }

    pub(super) fn notify(&mut self, all: bool) -> Executed {
        let condition = self.peek(0) as u32;
        self.access_shared_state();
        let hoare = !all && self.machine.settings.signal == Signalling::Hoare;
        let monitor = self.enclosing_monitor(condition)?.filter(|_| hoare);
        let waiters = self.sleepers(condition);
        if let (Some(lock), Some(&woken)) = (monitor, waiters.first()) {
            self.refuse_to_block_the_parent()?;
            self.sleep_on(lock + 1, false);
            self.did(Act::Yielded, condition, Some(woken));
            self.resume_waiter(woken, true);
            return Ok(Flow::Stay);
        }
        self.pop();
        if waiters.is_empty() {
            self.did(Act::Notified, condition, None);
        }
        for woken in waiters.into_iter().take(if all { usize::MAX } else { 1 }) {
            self.did(Act::Notified, condition, Some(woken));
            self.resume_waiter(woken, false);
        }
        Ok(Flow::Next)
    }

    /// Moves a waiter on to the `Acquire` after its wait, and through it if the lock is given to it or is free.
    fn resume_waiter(&mut self, id: usize, given: bool) {
        let mut process = self.rouse(id);
        process.stack.pop();
        let lock = process.stack.last().map_or(0, |lock| *lock as u32);
        if !given && self.owner(lock).is_some() {
            return self.requeue(id, process, lock);
        }
        self.grant(lock, id);
        process.stack.pop();
        process.pc += 1;
        self.send_on(id, process);
    }
}
