//! Recognises readers and writers: one team that counts itself in and out, and one that goes in alone.

use interleave_machine::Machine;
use interleave_machine::run::Snapshot;
use interleave_machine::step::Section;

use super::cast::{Cast, marks_agree, named_like};
use super::outline::{Action, Change, Node, Outline};
use super::turn::Turn;

pub struct Sharing {
    pub readers: Vec<usize>,
    pub writers: Vec<usize>,
    /// The semaphore that the first reader takes and the last gives back.
    pub gate: Option<u32>,
    turns: Vec<(usize, Turn)>,
}

impl Sharing {
    pub fn turn(&self, process: usize) -> Option<&Turn> {
        self.turns.iter().find(|(id, _)| *id == process).map(|(_, turn)| turn)
    }

    pub fn section(&self, snapshot: &Snapshot, process: usize) -> Option<Section> {
        self.turn(process).map(|turn| turn.section(snapshot, process))
    }
}

pub fn recognise(machine: &Machine, cast: &Cast) -> Option<Sharing> {
    by_protocol(machine, cast).or_else(|| by_marks(machine))
}

/// With marked sections and a rule for who may share them, any protocol can be drawn. Names tell the teams apart.
fn by_marks(machine: &Machine) -> Option<Sharing> {
    let team = |stems: &[&str]| -> Vec<usize> {
        (0..machine.parent()).filter(|id| machine.competes(*id) && named_like(machine, &[*id], stems)).collect()
    };
    let (readers, writers) = (team(&["read", "lect", "lese"]), team(&["writ", "scri", "ecri", "schreib"]));
    let are_teams = !readers.is_empty() && !writers.is_empty() && readers.iter().all(|id| !writers.contains(id));
    (are_teams && machine.program.has_exclusion_rule()).then_some(Sharing {
        readers,
        writers,
        gate: None,
        turns: Vec::new(),
    })
}

fn by_protocol(machine: &Machine, cast: &Cast) -> Option<Sharing> {
    cast.counters().into_iter().filter(|count| cast.initial(*count) == 0).find_map(|count| {
        let readers = cast.who(|it| it.any(|node| node.adds(count, 1)) && it.any(|node| node.adds(count, -1)));
        let gates = cast.awaited_cells().into_iter().filter(|gate| cast.admits_one(machine, *gate));
        let by_gate = gates.filter_map(|gate| with_gate(cast, count, &readers, gate));
        let by_flag = cast.stored_cells().into_iter().filter_map(|flag| with_flag(cast, count, &readers, flag));
        by_gate.chain(by_flag).find(|found| {
            let fits = |(id, turn): &(usize, Turn)| {
                !turn.core().is_empty() && marks_agree(machine, &cast.outlines[*id], turn.claimed())
            };
            !found.readers.is_empty() && !found.writers.is_empty() && found.turns.iter().all(fits)
        })
    })
}

/// Fails if readers cannot be inside together.
fn reading_turns(cast: &Cast, count: u32, readers: &[usize], gate: Option<u32>) -> Option<Vec<(usize, Turn)>> {
    let turn = |id: &usize| {
        let outline = &cast.outlines[*id];
        let [arrivals, departures] = [1, -1].map(|amount| outline.select(|node| node.adds(count, amount)));
        let is_gate = |node: &Node| node.action == Action::Await || gate.is_some_and(|gate| node.takes(gate));
        let turn = Turn::around(outline, outline.between(&arrivals, &departures), is_gate);
        let shares = turn.core().iter().any(|node| outline.nodes[node].held.iter().all(|cell| cast.initial(*cell) > 1));
        shares.then_some((*id, turn))
    };
    readers.iter().map(turn).collect()
}

/// Only the first of a team takes the gate, so none is sure to hold it when it comes to give it back.
fn gives_for_others(outline: &Outline, gate: u32) -> bool {
    outline.any(|node| node.gives(gate)) && !outline.any(|node| node.gives(gate) && node.held.contains(&gate))
}

fn with_gate(cast: &Cast, count: u32, readers: &[usize], gate: u32) -> Option<Sharing> {
    let uses = |outline: &Outline| outline.any(|node| node.takes(gate)) && outline.any(|node| node.gives(gate));
    let shares = |outline: &Outline| uses(outline) && gives_for_others(outline, gate);
    let mut turns = cast.all(readers, shares).then(|| reading_turns(cast, count, readers, Some(gate)))??;
    let writers: Vec<usize> = cast.who(uses).into_iter().filter(|id| !readers.contains(id)).collect();
    // Writers that have priority count themselves too, and then each takes the readers' gate for itself.
    let is_shared = |lock: &u32| writers.iter().any(|id| gives_for_others(&cast.outlines[*id], *lock));
    let locks_out = |(id, turn): &(usize, Turn)| {
        turn.core().iter().any(|node| cast.outlines[*id].nodes[node].held.iter().any(is_shared))
    };
    if is_shared(&gate) || turns.iter().any(locks_out) {
        return None;
    }
    for id in &writers {
        turns.push((*id, Turn::holding(&cast.outlines[*id], &[gate])));
    }
    Some(Sharing { readers: readers.to_vec(), writers, gate: Some(gate), turns })
}

/// A writer raises a flag, once it has seen that neither a reader nor another writer is inside.
fn with_flag(cast: &Cast, count: u32, readers: &[usize], flag: u32) -> Option<Sharing> {
    let raises = |node: &Node| matches!(node.change_of(flag), Some(Change::Add(1) | Change::Set(..=-1 | 1..)));
    let lowers = |node: &Node| node.sets(flag, 0) || node.adds(flag, -1);
    let mut writers = cast.who(|outline| outline.any(raises) && outline.any(lowers));
    writers.retain(|id| !readers.contains(id));
    if writers.is_empty() || cast.initial(flag) != 0 {
        return None;
    }
    let mut turns = reading_turns(cast, count, readers, None)?;
    let tests = |id: usize, turn: &Turn, cell: u32| {
        let outline = &cast.outlines[id];
        let updates = |site: u32| outline.any(|node| node.site == site && node.change_of(cell).is_some());
        turn.entry().iter().map(|node| &outline.nodes[node]).any(|node| node.loads(cell) && !updates(node.site))
    };
    // Readers who look at their own number on the way in are limited, like cars on a bridge.
    if !turns.iter().all(|(id, turn)| tests(*id, turn, flag) && (flag == count || !tests(*id, turn, count))) {
        return None;
    }
    for id in &writers {
        let outline = &cast.outlines[*id];
        let claimed = outline.between(&outline.select(raises), &outline.select(lowers));
        let turn = Turn::around(outline, claimed, |node| node.action == Action::Await);
        let is_free = turn.core().iter().any(|node| outline.nodes[node].held.is_empty());
        if !is_free || !tests(*id, &turn, flag) || !tests(*id, &turn, count) {
            return None;
        }
        turns.push((*id, turn));
    }
    Some(Sharing { readers: readers.to_vec(), writers, gate: None, turns })
}
