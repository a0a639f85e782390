//! `block` and `wakeup`, and the numbers by which processes know each other.

use super::Act;
use super::runner::{Executed, Flow, Mode, Runner};

impl Runner<'_, '_> {
    pub(super) fn block(&mut self) -> Executed {
        let queue = self.peek(0) as u32;
        self.access_shared_state();
        self.check_suspension()?;
        self.refuse_to_block_the_parent()?;
        self.sleep_on(queue, true);
        self.did(Act::Blocked, queue, None);
        Ok(Flow::Stay)
    }

    pub(super) fn wakeup(&mut self) -> Result<(), String> {
        let (queue, number) = (self.pop() as u32, self.pop());
        self.access_shared_state();
        let id = self.numbered(number)?;
        let blocked = self.sleepers(queue).contains(&id);
        self.did(if blocked { Act::Woke } else { Act::WakeupLost }, queue, Some(id));
        if blocked {
            self.wake(id, 1);
        }
        Ok(())
    }

    pub(super) fn numbered(&self, number: i32) -> Result<usize, String> {
        match number {
            _ if (number as usize) < self.machine.parent() || self.mode == Mode::Discover => Ok(number as usize),
            -1 => Err("this names nobody: no process has been stored in it".to_owned()),
            _ => Err(format!("there is no process number {number}")),
        }
    }

    pub(super) fn named_process(&mut self, name: u32, arguments: u32) -> Result<(), String> {
        let first = self.process.stack.len() - arguments as usize;
        let id = match self.mode {
            Mode::Discover => 0,
            _ => self.machine.find_process(name, &self.process.stack[first..])?,
        };
        self.process.stack.truncate(first);
        self.push(id as i32);
        Ok(())
    }
}
