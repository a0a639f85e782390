//! Recognises the sleeping barber: customers who count the chairs, announce themselves and wait to be called.

use std::collections::BTreeSet;
use std::rc::Rc;

use interleave_machine::Machine;
use interleave_machine::program::Role;
use interleave_machine::run::Snapshot;

use super::cast::{Cast, upper_bound};
use super::outline::{Action, Node, Nodes, Outline};

const MOST_CHAIRS: i32 = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Whereabouts {
    Street,
    Door,
    Waiting,
    Chair,
    Trimmed,
    TurnedAway,
}

pub struct Shop {
    pub barbers: Vec<usize>,
    pub customers: Vec<usize>,
    pub chairs: usize,
    /// The semaphore on which a barber sleeps.
    pub bell: u32,
    /// The statements with which a barber cuts hair.
    cutting: Vec<u32>,
    /// One for each customer.
    visits: Vec<Visit>,
}

/// The parts of a customer's code. The lists hold statements that run only in that part.
struct Visit {
    outline: Rc<Outline>,
    door: Nodes,
    waiting: Nodes,
    chair: Nodes,
    haircut: Vec<u32>,
    served: Vec<u32>,
    refused: Vec<u32>,
}

impl Shop {
    pub fn is_cutting(&self, snapshot: &Snapshot, barber: usize) -> bool {
        snapshot.watches[barber].site.is_some_and(|site| self.cutting.contains(&site))
    }

    pub fn whereabouts(&self, snapshot: &Snapshot, customer: usize) -> Whereabouts {
        let Some(index) = self.customers.iter().position(|id| *id == customer) else { return Whereabouts::Street };
        let (visit, process) = (&self.visits[index], &snapshot.state.processes[customer]);
        let node = visit.outline.position(process);
        let is_in = |part: &Nodes| node.is_some_and(|node| part.has(node));
        let just_ran = |sites: &[u32]| snapshot.watches[customer].site.is_some_and(|site| sites.contains(&site));
        match () {
            () if is_in(&visit.waiting) => Whereabouts::Waiting,
            () if is_in(&visit.chair) || (just_ran(&visit.haircut) && process.is_alive()) => Whereabouts::Chair,
            () if just_ran(&visit.served) => Whereabouts::Trimmed,
            () if is_in(&visit.door) || snapshot.is_waiting(customer) => Whereabouts::Door,
            () if just_ran(&visit.refused) => Whereabouts::TurnedAway,
            () => Whereabouts::Street,
        }
    }
}

pub fn recognise(machine: &Machine, cast: &Cast) -> Option<Shop> {
    let signals: Vec<u32> = cast.awaited_cells().into_iter().filter(|cell| cast.initial(*cell) == 0).collect();
    signals.iter().find_map(|&bell| {
        let barbers = cast.who_only(|node| node.takes(bell), |node| node.gives(bell));
        let customers = cast.who_only(|node| node.gives(bell), |node| node.takes(bell));
        let first = &cast.outlines[*barbers.first().and(customers.first())?];
        // The call is what a customer waits for next after ringing.
        let waits = first.select(|node| signals.iter().any(|cell| node.takes(*cell)));
        let next = first.after(&first.select(|node| node.gives(bell)), &waits).and(&waits);
        let call = *signals.iter().find(|cell| next.iter().any(|node| first.nodes[node].takes(**cell)))?;
        if !cast.all(&barbers, |outline| outline.any(|node| node.gives(call))) {
            return None;
        }
        cast.counters().into_iter().find_map(|count| {
            let counts_up = cast.initial(count) == 0;
            let step = if counts_up { 1 } else { -1 };
            let limit = if counts_up { upper_bound(first, count)? } else { cast.initial(count) };
            let visit = |id: &usize| visit(machine, &cast.outlines[*id], count, step, [bell, call]);
            let visits: Vec<Visit> = customers.iter().map(visit).collect::<Option<_>>()?;
            let frees = |node: &Node| node.adds(count, -step);
            // A count that falls only after the haircut takes in whoever is in a barber's chair.
            let late = first.any(frees) && !first.select(frees).meets(&visits[0].chair.or(&visits[0].waiting));
            let chairs = limit - if late { barbers.len() as i32 } else { 0 };
            let cutting =
                barbers.iter().flat_map(|id| first_work(machine, &cast.outlines[*id], bell, &signals)).collect();
            let is_freed = first.any(frees) || cast.all(&barbers, |outline| outline.any(frees));
            (is_freed && (0..=MOST_CHAIRS).contains(&chairs)).then(|| Shop {
                barbers: barbers.clone(),
                customers: customers.clone(),
                chairs: chairs as usize,
                bell,
                cutting,
                visits,
            })
        })
    })
}

/// The activities in this part of the code, or else its pauses.
fn activities(machine: &Machine, outline: &Outline, part: &Nodes) -> Nodes {
    let role = |node: &Node| match node.action {
        Action::Activity(id) => Some(machine.program.activities[id as usize].role),
        _ => None,
    };
    let work = outline.select(|node| matches!(role(node), Some(Role::Work | Role::Critical))).and(part);
    if work.is_empty() { outline.select(|node| role(node) == Some(Role::Idle)).and(part) } else { work }
}

/// The barber's first activity after waking that is no part of his bookkeeping.
fn first_work(machine: &Machine, outline: &Outline, bell: u32, signals: &[u32]) -> Vec<u32> {
    let woken = outline.select(|node| node.takes(bell));
    let round = outline.after(&woken, &woken.or(&outline.select(|node| node.action == Action::Repeat)));
    let called = outline.after_within(&outline.select(|node| signals.iter().any(|cell| node.gives(*cell))), &round);
    let free = round.keep(|node| outline.nodes[node].held.is_empty());
    let serving = free.and(&called);
    let parts = [&serving, &free, &round].map(|part| activities(machine, outline, part));
    // Many programs only print that the haircut happens.
    let mut parts = parts.into_iter().chain([outline.select(Node::is_work).and(&serving)]);
    let work = parts.find(|work| !work.is_empty()).unwrap_or_default();
    outline.after(&woken, &work).and(&work).iter().map(|node| outline.nodes[node].site).collect()
}

fn visit(machine: &Machine, outline: &Rc<Outline>, count: u32, step: i32, [bell, call]: [u32; 2]) -> Option<Visit> {
    let sits = outline.select(|node| node.adds(count, step));
    let (rings, called) = (outline.select(|node| node.gives(bell)), outline.select(|node| node.takes(call)));
    let compares = outline.select(|node| matches!(node.action, Action::Compare(cell, ..) if cell == count));
    let tests = outline.until(&compares.or(&sits)).and(&compares);
    let waiting = outline.between(&sits, &called);
    if tests.is_empty() || waiting.is_empty() || !called.without(&waiting).is_empty() {
        return None;
    }
    let after_test = outline.after(&tests, &sits.or(&tests));
    let to_seat = outline.before_within(&sits, &after_test.without(&tests));
    let refused = after_test.without(&to_seat).without(&outline.after(&sits, &tests)).without(&outline.until(&tests));
    let served = outline.after(&called, &tests).without(&after_test).without(&outline.until(&tests));
    // One who can ring without having sat down is not turned away.
    if refused.meets(&rings) {
        return None;
    }
    let round = outline.after_within(&called, &outline.select(|node| node.action != Action::Repeat)).and(&served);
    let work = Some(activities(machine, outline, &round)).filter(|work| !work.is_empty());
    let work = work.unwrap_or_else(|| outline.select(Node::is_work).and(&round));
    let haircut = outline.after(&called, &work).and(&work);
    // It stays in the chair for as long as it has yet to wait for the barber.
    let is_kept = |node: &Node| node.next.iter().all(|next| outline.nodes[*next].held.len() == node.held.len());
    let stays = outline.select(|node| matches!(node.action, Action::Take(_)) && is_kept(node)).and(&round);
    let chair = outline.before_within(&haircut.or(&stays), &round);
    let sites = |part: &Nodes| {
        let elsewhere: BTreeSet<u32> = outline
            .select(|node| node.action != Action::Nothing)
            .without(part)
            .iter()
            .map(|node| outline.nodes[node].site)
            .collect();
        part.iter().map(|node| outline.nodes[node].site).filter(|site| !elsewhere.contains(site)).collect::<Vec<u32>>()
    };
    let call_sites: Vec<u32> = called.iter().map(|node| outline.nodes[node].site).collect();
    let door = outline.select(|node| !node.held.is_empty()).without(&served).or(&to_seat);
    // With nothing to do in the chair, it sits there until its next step.
    let haircut = if chair.is_empty() { call_sites.clone() } else { sites(&haircut) };
    let served = sites(&served).into_iter().chain(call_sites).collect();
    Some(Visit { outline: outline.clone(), door, waiting, chair, haircut, served, refused: sites(&refused) })
}
