//! Finds the tallies: integers that are counted, copied and printed, and on which no step's course depends.
//!
//! One pass follows what is on the stack. Whatever meets an instruction that it does not know is taken to matter.

use std::collections::{BTreeMap, BTreeSet};

use interleave_syntax::tree::Binary;

use super::Facts;
use crate::program::{Context, Op, Program, Type};

/// A tally that took larger steps would soon overflow.
const LARGEST_STEP: u32 = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Number {
    Shared(usize),
    Local { routine: usize, slot: u32 },
}

#[derive(Default)]
enum Operand {
    #[default]
    Other,
    Step,
    Address(Number),
    /// The number's value, after the additions at these places in the code.
    Value(Number, Vec<usize>),
}

#[derive(Default)]
struct Uses {
    stack: Vec<Operand>,
    matter: BTreeSet<Number>,
    /// For each number, those whose values are stored in it, and the additions on the way.
    stored: BTreeMap<Number, Vec<(Number, Vec<usize>)>>,
}

pub(super) fn mark(program: &mut Program, facts: &Facts) {
    let mut routines = vec![None; program.code.len()];
    for (index, routine) in program.routines.iter().enumerate() {
        routines[routine.code.start as usize..routine.code.end as usize].fill(Some(index));
    }
    let mut uses = Uses::default();
    for (pc, instruction) in program.code.iter().enumerate() {
        let local = |slot| routines[pc].map(|routine| Number::Local { routine, slot });
        let shared = facts.addresses.get(&(pc as u32)).copied().map(Number::Shared);
        uses.follow(pc, instruction.op, local, shared);
    }
    let unfit = uses.stored.keys().filter(|number| !can_be_tally(program, **number));
    let mut mattering: Vec<Number> = unfit.chain(&uses.matter).copied().collect();
    while let Some(number) = mattering.pop() {
        mattering.extend(uses.stored.remove(&number).into_iter().flatten().map(|(source, _)| source));
    }
    for pc in uses.stored.into_values().flatten().flat_map(|(_, additions)| additions) {
        program.code[pc].context = program.code[pc].context | Context::TALLY;
    }
}

/// The machine itself reads parameters, results and its own variables, with no instruction to show it.
fn can_be_tally(program: &Program, number: Number) -> bool {
    match number {
        Number::Shared(index) => {
            *program.variables[index].ty.scalar() == Type::Integer && !program.variables[index].hidden
        }
        Number::Local { routine, slot } => {
            let routine = &program.routines[routine];
            let mut own = routine.locals.iter().skip(routine.parameters + usize::from(routine.result.is_some()));
            own.any(|it| it.slot == slot && it.ty == Type::Integer && !it.addressed && !it.name.is_empty())
        }
    }
}

impl Uses {
    fn pop(&mut self) -> Operand {
        self.stack.pop().unwrap_or_default()
    }

    fn matters(&mut self, operand: Operand) {
        if let Operand::Address(number) | Operand::Value(number, _) = operand {
            self.matter.insert(number);
        }
    }

    fn store(&mut self, target: Option<Number>, value: Operand) {
        match (target, value) {
            (Some(target), Operand::Value(source, additions)) => {
                self.stored.entry(target).or_default().push((source, additions));
            }
            (_, value) => self.matters(value),
        }
    }

    /// The variable that the address on top lies in, if that is known.
    fn pop_address(&mut self) -> Option<Number> {
        match self.pop() {
            Operand::Address(number) => return Some(number),
            other => self.matters(other),
        }
        None
    }

    /// `address` is the shared variable whose address the instruction pushes.
    fn follow(&mut self, pc: usize, op: Op, local: impl Fn(u32) -> Option<Number>, address: Option<Number>) {
        let value = |number: Option<Number>| number.map_or(Operand::Other, |number| Operand::Value(number, Vec::new()));
        let result = match (op, &mut self.stack[..]) {
            (Op::Push(number), _) => match address {
                Some(variable) => Operand::Address(variable),
                None if number.unsigned_abs() <= LARGEST_STEP => Operand::Step,
                None => Operand::Other,
            },
            (Op::Duplicate, [.., Operand::Address(number)]) => Operand::Address(*number),
            (Op::LoadLocal(slot), _) => value(local(slot)),
            (Op::Load, _) => value(self.pop_address()),
            (
                Op::Binary(Binary::Add | Binary::Subtract),
                [.., Operand::Value(number, additions), Operand::Step]
                | [.., Operand::Step, Operand::Value(number, additions)],
            ) => {
                let sum = Operand::Value(*number, [&additions[..], &[pc]].concat());
                self.stack.truncate(self.stack.len() - 2);
                sum
            }
            (Op::Index { .. }, [.., Operand::Address(_), _]) => {
                let index = self.pop();
                return self.matters(index);
            }
            (Op::Store | Op::StoreLocal(_), _) => {
                let value = self.pop();
                let target = if let Op::StoreLocal(slot) = op { local(slot) } else { self.pop_address() };
                return self.store(target, value);
            }
            // A print is a statement, so all that is on the stack is printed.
            (Op::Print(_), _) => return self.stack.clear(),
            _ => return std::mem::take(&mut self.stack).into_iter().for_each(|operand| self.matters(operand)),
        };
        self.stack.push(result);
    }
}
