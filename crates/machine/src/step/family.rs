//! The life of a process: being started, sleeping and waking, ending and crashing.

use interleave_syntax::Diagnostic;

use super::runner::{Executed, Flow, Mode, Runner};
use super::world::World;
use super::{Event, Fault, Process, Section, State, Status};
use crate::Machine;
use crate::program::PRIVATE_BASE;

const MAX_PROCESSES: usize = 64;
const TOO_MANY: &str = "this starts more than 64 processes, which is the limit";

/// The routine and arguments of every process that the parent starts, found by running it without them.
pub(crate) fn discover_processes(machine: &Machine) -> Result<Vec<(u32, Vec<i32>)>, Diagnostic> {
    let mut state = State::before_set_up(machine);
    let mut world = World::new(&mut state, &[]);
    let parent = world.take_process(machine.parent());
    let mut runner = Runner::new(machine, &mut world, machine.parent(), parent, Mode::Discover);
    let mut found: Vec<(u32, Vec<i32>)> = Vec::new();
    while runner.process.status != Status::Ended {
        match runner.go() {
            Err(fault) if fault.message == TOO_MANY => return Err(Diagnostic::error(fault.span, fault.message)),
            // A real run meets the same fault, and reports it in its place.
            Err(_) => break,
            Ok(()) => runner.process.pc += 1,
        }
        let mut free = found.clone();
        for call in std::mem::take(&mut runner.listed) {
            match free.iter().position(|earlier| *earlier == call) {
                Some(earlier) => drop(free.swap_remove(earlier)),
                None => found.push(call),
            }
        }
        if found.len() > MAX_PROCESSES {
            return Err(Diagnostic::error(runner.instruction.span, TOO_MANY));
        }
    }
    Ok(found)
}

fn all_ended(machine: &Machine, world: &mut World) -> bool {
    (0..machine.parent()).all(|process| matches!(world.process(process).status, Status::Ended | Status::Unborn))
}

/// Whatever follows `cobegin` runs, in one go, as part of the step that ends its last process.
pub(super) fn resume_parent(machine: &Machine, world: &mut World) -> Result<(), Fault> {
    if !all_ended(machine, world) {
        return Ok(());
    }
    let mut parent = world.take_process(machine.parent());
    parent.pc += 1;
    Runner::new(machine, world, machine.parent(), parent, Mode::Parent).go_and_put_back()
}

fn leave_queue(machine: &Machine, world: &mut World, id: usize, process: &Process) {
    if let Some(queue) = if let Status::Asleep(cell) = process.status { machine.queue_of(cell) } else { None } {
        world.queue_mut(queue).retain(|sleeper| *sleeper != id as i32);
    }
}

/// The process stops where it is and keeps whatever it holds, but a signal is not wasted on it.
pub(super) fn crash(machine: &Machine, world: &mut World, id: usize) -> Result<(), Fault> {
    let mut process = world.take_process(id);
    leave_queue(machine, world, id, &process);
    process.status = Status::Crashed;
    world.put_process(id, process);
    world.report(id, Event::Crashed);
    Ok(())
}

impl Runner<'_, '_> {
    pub(super) fn list_process(&mut self, routine: u32) -> Result<(), String> {
        let callee = &self.program.routines[routine as usize];
        let arguments = self.process.stack.split_off(self.process.stack.len() - callee.parameter_cells() as usize);
        let mut parameters = callee.locals[..callee.parameters].iter();
        if parameters.any(|parameter| parameter.by_reference && arguments[parameter.slot as usize] >= PRIVATE_BASE) {
            return Err("a process can only be given a shared variable by reference".to_owned());
        }
        self.listed.push((routine, arguments));
        if self.listed.len() > MAX_PROCESSES { Err(TOO_MANY.to_owned()) } else { Ok(()) }
    }

    pub(super) fn join(&mut self) -> Executed {
        if self.mode == Mode::Discover {
            return Ok(Flow::Stay);
        }
        let mut taken = vec![false; self.machine.processes.len()];
        for (routine, arguments) in std::mem::take(&mut self.listed) {
            let free = || {
                self.machine.processes.iter().enumerate().filter(|(id, info)| !taken[*id] && info.routine == routine)
            };
            let (id, _) = free()
                .find(|(_, info)| info.arguments == arguments)
                .or(free().next())
                .ok_or("which processes start here depends on the run, and they must be known before it begins")?;
            taken[id] = true;
            let mut process = Process::starting(self.program, routine, arguments);
            if self.machine.competes(id) {
                process.section = Section::Remainder;
            }
            self.world.report(id, Event::Started);
            self.settle(id, process);
        }
        Ok(if all_ended(self.machine, self.world) { Flow::Next } else { Flow::Stay })
    }

    fn settle(&mut self, id: usize, process: Process) {
        let result = Runner::new(self.machine, self.world, id, process, Mode::Settle).go_and_put_back();
        self.passed_on = self.passed_on.take().or(result.err());
    }

    pub(super) fn end(&mut self) {
        let section = if self.machine.competes(self.id) { Section::Remainder } else { Section::Outside };
        self.process = Process { status: Status::Ended, section, ..Process::default() };
        self.worked = true;
        self.leave_activity();
        self.report(Event::Ended);
    }

    pub(super) fn refuse_to_block_the_parent(&self) -> Result<(), String> {
        match self.mode {
            Mode::Step => Ok(()),
            _ => Err("the main program would wait here for ever, because no process is running".to_owned()),
        }
    }

    pub(super) fn sleepers(&mut self, cell: u32) -> Vec<usize> {
        let queue = self.machine.queue_of(cell).map_or(&[][..], |queue| self.world.queue(queue));
        queue.iter().map(|sleeper| *sleeper as usize).collect()
    }

    pub(super) fn sleep_on(&mut self, cell: u32, by_number: bool) {
        self.process.status = Status::Asleep(cell);
        if let Some(queue) = self.machine.queue_of(cell) {
            let queue = self.world.queue_mut(queue);
            let place = if by_number { queue.partition_point(|other| *other < self.id as i32) } else { queue.len() };
            queue.insert(place, self.id as i32);
        }
    }

    /// Completes the operation that a sleeper is blocked at, which has this many operands, with no further step.
    pub(super) fn wake(&mut self, id: usize, operands: usize) {
        let mut process = self.world.take_process(id);
        leave_queue(self.machine, self.world, id, &process);
        process.status = Status::Ready;
        process.stack.truncate(process.stack.len() - operands);
        process.pc += 1;
        self.world.credit_work(id);
        self.settle(id, process);
    }
}
