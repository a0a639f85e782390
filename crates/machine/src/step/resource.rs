//! Pascal-FC's resources, and BACI's waits with a priority: two more ways to queue in a monitor.

use super::Process;
use super::family::change_queue;
use super::runner::{Flow, Runner};
use crate::program::{Op, Program};

const DEFAULT_PRIORITY: i32 = 10;

/// For a process at an `Await`.
fn priority(process: &Process, program: &Program) -> i32 {
    let given = program.code[process.pc as usize + 2].op == Op::Ranked;
    if given { process.stack[process.stack.len() - 3] } else { DEFAULT_PRIORITY }
}

impl Runner<'_, '_> {
    fn priority_of(&mut self, id: usize) -> i32 {
        priority(if id == self.id { &self.process } else { self.world.process(id) }, self.program)
    }

    /// Sorts the queue, which the process has just joined, with the smallest numbers first.
    pub(super) fn rank_waiter(&mut self, condition: u32) {
        let mut waiters = self.sleepers(condition);
        if self.machine.is_unordered(condition) {
            waiters.sort_unstable();
        }
        waiters.sort_by_cached_key(|id| self.priority_of(*id));
        change_queue(self.machine, self.world, condition, |queue| {
            *queue = waiters.iter().map(|id| *id as i32).collect()
        });
    }

    /// Of a ranked queue, keeps those who share the first place.
    pub(super) fn keep_most_urgent(&mut self, waiters: &mut Vec<usize>) {
        let best = self.priority_of(waiters[0]);
        waiters.retain(|id| self.priority_of(*id) == best);
    }

    /// Puts the oldest waiter at one of the open guards where signallers wait, so that it goes before newcomers.
    pub(super) fn admit(&mut self, guards: u32) {
        let cells = self.process.stack.split_off(self.process.stack.len() - guards as usize);
        let oldest = |cell: i32| self.sleepers(u32::try_from(cell).ok()?).first().copied();
        let candidates: Vec<usize> = cells.into_iter().filter_map(oldest).collect();
        if !candidates.is_empty() {
            let id = self.choose_among(candidates);
            let mut process = self.rouse(id);
            process.stack.pop();
            let lock = process.stack.last().map_or(0, |lock| *lock as u32);
            self.requeue(id, process, lock + 1);
        }
    }

    pub(super) fn replace_call(&mut self, routine: u32) -> Flow {
        let (callee, stack) = (&self.program.routines[routine as usize], &mut self.process.stack);
        if let Some(frame) = self.process.frames.last_mut() {
            stack.drain(frame.base as usize..stack.len() - callee.parameter_cells() as usize);
            stack.resize((frame.base + callee.frame_size) as usize, 0);
            frame.routine = routine;
        }
        Flow::Jump(callee.code.start)
    }
}
