//! Finds the waiting points, the rounds, and where each server waits for work.

use std::ops::Range;

use interleave_syntax::tree::Binary;

use super::{Facts, Loop, Source};
use crate::program::{Context, Instruction, Op, Program, Role, Round, Set};

impl Loop {
    fn code(&self) -> Range<usize> {
        self.top as usize..self.again as usize + 1
    }
}

pub(super) fn mark(program: &mut Program, facts: &Facts, changing: &Set) {
    for candidate in &facts.loops {
        if !holds_critical_section(program, candidate) && ends_by_shared_state(program, facts, changing, candidate) {
            add_context(program, candidate.code(), Context::WAITING);
        }
    }
    mark_rounds(program, facts);
    for routine in
        facts.started.iter().filter(|routine| program.routines[*routine].modifiers.server).collect::<Vec<_>>()
    {
        mark_wait_for_work(program, facts, routine);
    }
}

fn add_context(program: &mut Program, code: Range<usize>, context: Context) {
    program.code[code].iter_mut().for_each(|instruction| instruction.context = instruction.context | context);
}

fn holds_critical_section(program: &Program, candidate: &Loop) -> bool {
    program.code[candidate.code()].iter().any(|instruction| match instruction.op {
        Op::Activity(activity) => program.activities[activity as usize].role == Role::Critical,
        Op::Call(routine) => program.routines[routine as usize].effects.critical,
        _ => false,
    })
}

/// Whether one of the loop's ways out tests a local that the loop steps up or down by a fixed amount.
fn has_counter(program: &Program, candidate: &Loop) -> bool {
    let statements = || program.code[candidate.code()].chunk_by(|a, b| a.site == b.site);
    let mut counters = Set::default();
    for code in statements().flat_map(|statement| statement.windows(4)) {
        if let [Op::LoadLocal(from), Op::Push(_), Op::Binary(Binary::Add | Binary::Subtract), Op::StoreLocal(to)] =
            [code[0].op, code[1].op, code[2].op, code[3].op]
            && from == to
        {
            counters.insert(to as usize);
        }
    }
    let leaves =
        |instruction: &Instruction| matches!(instruction.op, Op::JumpIf(_, target) if target > candidate.again);
    let mut tests = statements().filter(|statement| statement.iter().any(leaves)).flatten();
    tests.any(|instruction| matches!(instruction.op, Op::LoadLocal(slot) if counters.contains(slot as usize)))
}

/// Follows the flows inside the loop. As the end of a count, a variable that no process changes is a constant;
/// in any other loop it is something to wait on in vain.
fn ends_by_shared_state(program: &Program, facts: &Facts, changing: &Set, candidate: &Loop) -> bool {
    let first = facts.flows.partition_point(|flow| flow.pc < candidate.top);
    let flows = &facts.flows[first..facts.flows.partition_point(|flow| flow.pc <= candidate.again)];
    let counts = has_counter(program, candidate);
    let mut dependent = Set::default();
    let mut grew = true;
    while std::mem::take(&mut grew) && !dependent.contains(candidate.ends as usize) {
        for flow in flows {
            let depends = match flow.from {
                Source::Node(node) => dependent.contains(node as usize),
                Source::Shared(variable) => !counts || changing.contains(variable),
                Source::Reference => true,
                Source::Call(routine) => {
                    let reads = &program.routines[routine as usize].effects.reads;
                    if counts { reads.meets(changing) } else { !reads.is_empty() }
                }
            };
            grew |= depends && dependent.insert(flow.to as usize);
        }
    }
    dependent.contains(candidate.ends as usize)
}

/// The waiting points in some code and in what it calls, in the order of a first pass through it.
fn waiting_points(program: &Program, code: Range<usize>) -> impl Iterator<Item = usize> {
    let mut pending = vec![code];
    let mut visited = Set::default();
    std::iter::from_fn(move || {
        loop {
            let Some(pc) = pending.last_mut()?.next() else {
                pending.pop();
                continue;
            };
            let instruction = &program.code[pc];
            if instruction.op.blocks() || instruction.context.has(Context::WAITING) {
                return Some(pc);
            }
            if let Op::Call(routine) = instruction.op
                && visited.insert(routine as usize)
            {
                let code = &program.routines[routine as usize].code;
                pending.push(code.start as usize..code.end as usize);
            }
        }
    })
}

fn mark_rounds(program: &mut Program, facts: &Facts) {
    for candidate in &facts.loops {
        if !holds_critical_section(program, candidate) {
            continue;
        }
        let main_loop = candidate.outermost && facts.started.contains(candidate.routine as usize);
        let whole = main_loop || waiting_points(program, candidate.code()).next().is_some();
        program.code[candidate.again as usize].op =
            Op::Again(candidate.top, if whole { Round::Whole } else { Round::Retry });
        if whole {
            program.code[candidate.round_end as usize].op = Op::RoundEnd;
        }
    }
}

/// A server waits for work at the first waiting point of its main loop, passing over semaphores that it uses as locks.
fn mark_wait_for_work(program: &mut Program, facts: &Facts, routine: usize) {
    let server = &program.routines[routine];
    let own_loops = facts.loops.iter().filter(|candidate| candidate.routine as usize == routine && candidate.outermost);
    let whole = server.code.start as usize..server.code.end as usize;
    let is_lock = |pc: &usize| {
        let wait = facts.waits.binary_search_by_key(pc, |wait| wait.pc as usize).ok().map(|at| &facts.waits[at]);
        wait.and_then(|wait| wait.variable).is_some_and(|variable| server.effects.signals.contains(variable))
    };
    let found = own_loops.map(Loop::code).chain([whole]).find_map(|code| {
        let for_a_turn = |op: Op| op.blocks() && !program.awaits_work(op);
        let points: Vec<usize> = waiting_points(program, code).filter(|pc| !for_a_turn(program.code[*pc].op)).collect();
        let blocking = points.iter().filter(|pc| program.code[**pc].op.blocks()).find(|pc| !is_lock(pc));
        // A main loop such as `while (open)` is a waiting loop itself, but the work arrives at the wait inside it.
        let first = points.iter().find(|pc| !is_lock(pc)).or(points.first())?;
        let around =
            facts.loops.iter().rfind(|candidate| candidate.code().contains(first) && candidate.top as usize == *first);
        match (blocking, around) {
            (Some(pc), Some(around)) if around.code().contains(pc) => Some(*pc..*pc + 1),
            (_, Some(around)) if program.code[*first].context.has(Context::WAITING) => Some(around.code()),
            _ => Some(*first..*first + 1),
        }
    });
    if let Some(code) = found {
        add_context(program, code, Context::RESTING);
    }
}
