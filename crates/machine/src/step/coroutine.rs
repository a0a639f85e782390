//! Coroutines: each runs in the place of a process that the parent started, and hands that place on by name.

use super::interrupt::{Register, SERVING};
use super::runner::{Executed, Flow, Mode, Runner};
use super::world::World;
use super::{Event, Process, Status};
use crate::Machine;
use crate::program::PRIVATE_BASE;

fn set_running(machine: &Machine, world: &mut World, seat: usize, id: usize) {
    world.set_cell(machine.register(seat, Register::Deputy), id as i32 - seat as i32);
}

/// The interrupt that ends an `iotransfer`. Returns the driver, ready to go on; its CPU; and whom it suspended.
pub(super) fn pre_empt(machine: &Machine, world: &mut World, id: usize) -> Option<(Process, usize, usize)> {
    let seat = machine.seat(id, &mut |cell| world.cell(cell));
    let cpu = seat % machine.cpus();
    let running = (seat as i32 + world.cell(machine.register(seat, Register::Deputy))) as usize;
    if world.cell(machine.cpu_cell(cpu)) != 0 || world.process(running).status != Status::Ready {
        return None;
    }
    let stopped = Process { status: Status::Suspended, ..world.take_process(running) };
    world.put_process(running, stopped);
    set_running(machine, world, seat, id);
    let mut driver = world.take_process(id);
    (driver.status, driver.pc) = (Status::Ready, driver.pc + 1);
    match driver.stack.pop().unwrap_or(0) {
        address @ PRIVATE_BASE.. => driver.stack[(address - PRIVATE_BASE) as usize] = running as i32,
        cell => drop(world.set_cell(cell as u32, running as i32)),
    }
    world.credit_work(id);
    Some((driver, cpu, running))
}

impl Runner<'_, '_> {
    pub(super) fn new_process(&mut self, extra: u32) -> Result<(), String> {
        let id = self.machine.ordinary + extra as usize;
        if self.mode != Mode::Discover {
            if id == self.id || !matches!(self.world.process(id).status, Status::Unborn | Status::Ended) {
                return Err(format!(
                    "{} exists already: each `newprocess` in the text makes one coroutine",
                    self.machine.name(id)
                ));
            }
            let process = self.machine.newborn(id, self.machine.processes[id].arguments.clone());
            self.world.put_process(id, Process { status: Status::Suspended, ..process });
            self.open_mailboxes(id);
            self.report(Event::Created(id));
        }
        self.push(id as i32);
        Ok(())
    }

    pub(super) fn transfer(&mut self, io: bool) -> Executed {
        let machine = self.machine;
        if self.mode != Mode::Step || machine.is_handler(self.id) {
            return Err(
                "only a process or a coroutine can transfer: not a handler, nor a main program that starts processes"
                    .to_owned(),
            );
        }
        let number = self.pop();
        let to = self.numbered(number)?;
        self.access_shared_state();
        if to == self.id && !io {
            return Ok(Flow::Next);
        }
        let seat = machine.seat(self.id, &mut |cell| self.world.cell(cell));
        if self.world.process(to).status != Status::Suspended {
            return Err(format!("{} is not a suspended coroutine, so it cannot be resumed", machine.name(to)));
        }
        if to < machine.ordinary && to != seat {
            return Err(format!("only its own coroutines can resume the process {}", machine.name(to)));
        }
        self.report(Event::Transferred { to, io });
        self.change_mask(!SERVING, 0);
        self.process.status = if io { Status::Idle } else { Status::Suspended };
        self.process.pc += u32::from(!io);
        set_running(machine, self.world, seat, to);
        if to != seat {
            self.world.set_cell(machine.register(to, Register::Seat), seat as i32);
        }
        let masked = self.world.cell(machine.register(to, Register::Mask)) != 0;
        self.world.set_cell(machine.cpu_cell(seat % machine.cpus()), if masked { to as i32 + 1 } else { 0 });
        let resumed = Process { status: Status::Ready, ..self.world.take_process(to) };
        self.settle(to, resumed);
        Ok(Flow::End)
    }
}
