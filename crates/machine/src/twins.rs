//! Which processes nothing can tell apart. Only the checker asks.

use crate::program::Op;
use crate::{Machine, Semaphores};

impl Machine {
    /// Sets of processes that can swap their places in any state, with no effect but on who takes which steps.
    /// That lasts until a later `cobegin` starts one of them again.
    #[doc(hidden)]
    pub fn twins(&self) -> Vec<Vec<u32>> {
        let has_own_slots = self.buffer_of(0).is_some() || self.activity_cell(0).is_some() || self.cpu_cells.is_some();
        let anonymous = self.program.code.iter().all(|instruction| self.is_anonymous(instruction.op));
        if has_own_slots || !anonymous || !self.owners.is_empty() {
            return Vec::new();
        }
        let call = |id: u32| (self.processes[id as usize].routine, &self.processes[id as usize].arguments);
        let mut sets: Vec<Vec<u32>> = Vec::new();
        for id in 0..self.ordinary as u32 {
            match sets.iter_mut().find(|set| call(set[0]) == call(id)) {
                Some(set) => set.push(id),
                None => sets.push(vec![id]),
            }
        }
        sets.retain(|set| set.len() > 1);
        sets
    }

    /// The instruction neither stores a process's number nor depends on one. Any that is not listed is taken to.
    fn is_anonymous(&self, op: Op) -> bool {
        use Op::*;
        match op {
            Begin | Nothing | Push(_) | Pop | Duplicate | Negate | Not | Binary(_) | Within(..) | Tested => true,
            LoadLocal(_) | StoreLocal(_) | FillLocal { .. } | LocalAddress { .. } => true,
            Index { .. } | IndexOpen { .. } | Load | Store | Fence => true,
            Jump(_) | JumpIf(..) | Again(..) | RoundEnd | Call(_) | Return | Spawn(_) | Join => true,
            Activity(_) | Request | Assert | Random | Arbitrary(..) | Print(_) => true,
            TestAndSet | Swap | CompareAndSwap | FetchAndAdd | Signal => true,
            // A sleeper's number goes into a queue.
            Wait => self.settings.semaphores == Semaphores::Busy,
            _ => false,
        }
    }
}
