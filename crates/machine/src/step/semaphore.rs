use super::runner::{Executed, Flow, Runner};
use super::{ChoiceKind, Event, Signalled, Waited};
use crate::Semaphores;
use crate::program::Type;

impl Runner<'_, '_> {
    pub(super) fn wait(&mut self) -> Executed {
        let cell = self.peek(0) as u32;
        self.access_shared_state();
        let value = self.world.cell(cell);
        if value > 0 {
            self.pop();
            self.world.set_cell(cell, value - 1);
            self.report(Event::Waited { cell, result: Waited::Passed(value - 1) });
            self.worked = true;
            return Ok(Flow::Next);
        }
        self.refuse_to_block_the_parent()?;
        let flavour = self.machine.settings.semaphores;
        if flavour != Semaphores::Busy {
            // Under `any` the order means nothing, so one order stands for all.
            self.sleep_on(cell, flavour == Semaphores::Any);
        }
        let result = if flavour == Semaphores::Busy { Waited::Failed } else { Waited::Slept };
        self.report(Event::Waited { cell, result });
        Ok(Flow::Stay)
    }

    pub(super) fn signal(&mut self) -> Result<(), String> {
        let cell = self.pop() as u32;
        self.access_shared_state();
        let sleepers = self.sleepers(cell);
        if !sleepers.is_empty() {
            let last = if self.machine.settings.semaphores == Semaphores::Any { sleepers.len() as i32 - 1 } else { 0 };
            let woken = sleepers[self.world.choose(ChoiceKind::Wake(sleepers.clone()), 0, last) as usize];
            self.report(Event::Signalled { cell, result: Signalled::Woke(woken) });
            self.world.report(woken, Event::Waited { cell, result: Waited::Woken });
            self.wake(woken, 1);
            return Ok(());
        }
        let value = self.world.cell(cell);
        if value == 1 && *self.program.cell_type(cell) == (Type::Semaphore { binary: true }) {
            self.check_lost_signal(cell)?;
            self.report(Event::Signalled { cell, result: Signalled::Lost });
            return Ok(());
        }
        let raised = value.checked_add(1).ok_or("overflow: the semaphore does not fit in 32 bits")?;
        self.world.set_cell(cell, raised);
        self.report(Event::Signalled { cell, result: Signalled::Raised(raised) });
        Ok(())
    }
}
