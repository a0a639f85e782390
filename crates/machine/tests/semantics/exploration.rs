//! Visits every state of a small program, and holds each move to what the checker relies on.

use std::collections::{BTreeSet, HashMap};

use interleave_machine::Machine;
use interleave_machine::run::{Deadlock, Schedule, Snapshot, inspect};
use interleave_machine::step::{Move, Outcome, Slot, State, Touch};

#[derive(Debug, Default, PartialEq)]
pub struct Found {
    pub faults: BTreeSet<String>,
    pub broken_rule: bool,
    pub deadlock: bool,
}

fn value(state: &State, slot: Slot) -> String {
    match slot {
        Slot::Cell(cell) => format!("{slot:?}={}", state.cells[cell as usize]),
        Slot::Queue(queue) => format!("{slot:?}={:?}", state.queues[queue as usize]),
        Slot::Process(process) => format!("{slot:?}={:?}", state.processes[process as usize]),
    }
}

/// What a move read before writing it, and what it wrote. Nothing else may have changed.
fn footprint(before: &State, after: Option<&State>, outcome: &Outcome) -> (Vec<String>, Option<Vec<String>>) {
    let (mut reads, mut written, mut rebuilt) = (Vec::new(), Vec::new(), before.clone());
    for (slot, touch) in &outcome.touches {
        match touch {
            Touch::Write => written.push(*slot),
            Touch::Read if !written.contains(slot) => reads.push(value(before, *slot)),
            Touch::Read => {}
        }
    }
    let Some(after) = after else { return (reads, None) };
    for slot in &written {
        match *slot {
            Slot::Cell(at) => rebuilt.cells[at as usize] = after.cells[at as usize],
            Slot::Queue(at) => rebuilt.queues[at as usize].clone_from(&after.queues[at as usize]),
            Slot::Process(at) => rebuilt.processes[at as usize].clone_from(&after.processes[at as usize]),
        }
    }
    assert_eq!(rebuilt, *after, "a write was not logged");
    (reads, Some(written.into_iter().map(|slot| value(after, slot)).collect()))
}

pub fn describe(machine: &Machine, snapshot: &Snapshot) {
    assert!((0..machine.parent()).all(|id| !snapshot.status(machine, id).0.is_empty()));
    assert_eq!(inspect::monitors(machine, snapshot).len(), machine.program.monitors.len());
    assert_eq!(inspect::cpus(machine, snapshot).len(), machine.cpus());
    for mailbox in inspect::mailboxes(machine, snapshot) {
        assert!(mailbox.capacity.is_none_or(|capacity| mailbox.messages.len() <= capacity as usize));
    }
}

pub fn explore(machine: &Machine) -> Found {
    let mut snapshots = vec![Snapshot::start(machine, &[]).unwrap()];
    assert_eq!(snapshots[0].fault, None);
    let mut numbers = HashMap::from([(snapshots[0].state.clone(), 0)]);
    let (mut found, mut remembered, mut edges, mut at) = (Found::default(), HashMap::new(), Vec::new(), 0);
    while let Some(snapshot) = snapshots.get(at).cloned() {
        let state = &snapshot.state;
        assert!(at < 20_000, "the program is too large to explore");
        found.broken_rule |= !machine.breaches(state).is_empty();
        describe(machine, &snapshot);
        for mover in machine.movers() {
            let (next, outcome) = machine.attempt(state, &mover);
            assert_eq!(next.is_none(), machine.obstacle(state, &mover).is_some(), "{mover:?}");
            let (reads, writes) = footprint(state, next.as_ref(), &outcome);
            let earlier = remembered.entry((mover.text(machine), reads)).or_insert(writes.clone());
            assert_eq!(*earlier, writes, "a read was not logged");
            for (chosen, _, outcome) in machine.variants(state, &mover) {
                let mut next = snapshot.clone();
                let sentence = next.advance(machine, &chosen, true).unwrap().narrate(machine);
                assert!(sentence.ends_with('.') && !sentence.contains(" ."), "{sentence}");
                assert_eq!(Schedule::parse(machine, &chosen.text(machine)).unwrap().moments, [[Move::clone(&chosen)]]);
                if let Some(fault) = outcome.fault {
                    found.faults.insert(fault.message);
                    edges.push((at, at, u64::MAX));
                    continue;
                }
                next.state.processes.iter_mut().for_each(|process| process.forget_dead_locals(&machine.program));
                let number = *numbers.entry(next.state.clone()).or_insert(snapshots.len());
                snapshots.extend((number == snapshots.len()).then_some(next));
                edges.push((at, number, outcome.worked));
            }
        }
        at += 1;
    }
    found.deadlock = has_deadlock(machine, &snapshots, &edges);
    found
}

/// Works out exactly who is stuck where, and checks that the quick test never says more than that.
fn has_deadlock(machine: &Machine, snapshots: &[Snapshot], edges: &[(usize, usize, u64)]) -> bool {
    let not_waiting = |snapshot: &Snapshot| {
        let processes = snapshot.state.processes[..machine.parent()].iter().enumerate();
        let waiting = processes
            .filter(|(id, process)| process.at_waiting_point(&machine.program) && !machine.is_resting(*id, process));
        waiting.fold(u64::MAX, |free, (id, _)| free & !(1 << id))
    };
    let mut free: Vec<u64> = snapshots.iter().map(not_waiting).collect();
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for (from, to, worked) in edges.iter().rev() {
            let more = free[*from] | free[*to] | worked;
            grew |= std::mem::replace(&mut free[*from], more) != more;
        }
    }
    for (snapshot, free) in snapshots.iter().zip(&free) {
        let stuck = Deadlock::find(machine, snapshot).into_iter().flat_map(|deadlock| deadlock.waits);
        stuck.for_each(|(id, _)| assert_eq!(free >> id & 1, 0, "{} is falsely said to be stuck", machine.name(id)));
    }
    free.iter().any(|free| *free != u64::MAX)
}
