//! Which locals still matter at each instruction. States that differ only in the others behave alike.

use crate::program::{Op, Program};

pub(super) fn mark(program: &mut Program) {
    for routine in &program.routines {
        let bit = |slot: u32| {
            let index = routine.locals.partition_point(|local| local.slot <= slot) - 1;
            if index < 64 && !routine.locals[index].addressed { 1u64 << index } else { 0 }
        };
        let always = routine.locals.iter().take(64).enumerate().filter(|(_, local)| local.addressed);
        let always = always.fold(0, |mask, (index, _)| mask | 1 << index);
        let range = routine.code.start as usize..routine.code.end as usize;
        program.code[range.clone()].iter_mut().for_each(|instruction| instruction.live = always);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for pc in range.clone().rev() {
                let at = |pc: usize| program.code[pc].live;
                let live = match program.code[pc].op {
                    Op::Return => always,
                    Op::Jump(target) | Op::Again(target, _) => at(target as usize),
                    Op::JumpIf(_, target) => at(target as usize) | at(pc + 1),
                    Op::LoadLocal(slot) => at(pc + 1) | bit(slot),
                    Op::StoreLocal(slot) | Op::FillLocal { slot, .. } => at(pc + 1) & !bit(slot),
                    _ => at(pc + 1),
                };
                changed |= live != at(pc);
                program.code[pc].live = live;
            }
        }
    }
}
