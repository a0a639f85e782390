//! The fast search: packed states, and moves looked up in a memo. The machine is only asked what is new.

use std::ops::Range;

use interleave_machine::step::{Slot, State, Status, Touch};
use interleave_syntax::tree::RuleKind;
use rustc_hash::FxHashSet;

use super::States;
use super::dictionary::Dictionaries;
use super::memo::Memo;
use super::store::Store;
use super::successors::{Ending, Rules};
use crate::graph::{CUT, Edge, FAULT, Graph, Id, Stop, mark, standing, standing_of};
use crate::limits::Growing;

/// What the label with the same index does to a state.
enum Effect {
    /// A range of [`Packed::changes`].
    Changes(Range<u32>),
    Ends(Id),
}

pub(super) struct Packed {
    rules: Rules,
    dictionaries: Dictionaries,
    store: Store,
    /// For each mover, answers with an index into `label_ranges`.
    moves: Memo,
    label_ranges: Vec<Range<u32>>,
    effects: Vec<Effect>,
    /// As (slot, code).
    changes: Vec<(u32, u32)>,
    /// For each of the program's rules, answers 1 if it holds.
    truths: Memo,
    /// For each process, by its code.
    standings: Vec<Vec<u8>>,
    /// How often the machine was asked.
    questions: usize,
}

/// The slots' numbers, each once, in the order in which they first came.
fn first_reads(dictionaries: &Dictionaries, slots: impl IntoIterator<Item = Slot>) -> Vec<u32> {
    let mut seen = FxHashSet::default();
    slots.into_iter().map(|slot| dictionaries.number(slot)).filter(|slot| seen.insert(*slot)).collect()
}

impl Packed {
    pub fn new(rules: Rules) -> Self {
        let dictionaries = Dictionaries::new(&rules.start);
        Self {
            store: Store::new(dictionaries.slots().count()),
            dictionaries,
            moves: Memo::new(rules.machine.movers().len()),
            label_ranges: Vec::new(),
            effects: Vec::new(),
            changes: Vec::new(),
            truths: Memo::new(rules.machine.program.rules.len()),
            standings: vec![Vec::new(); rules.machine.processes.len()],
            questions: 0,
            rules,
        }
    }

    fn learn_move(&mut self, id: Id, mover: usize, graph: &mut Graph) -> Result<u32, Stop> {
        let (state, chosen) = (self.state(id), graph.movers[mover].clone());
        let (first, mut read) = (graph.labels.len() as u32, Vec::new());
        let Self { rules, dictionaries, store, effects, changes, questions, .. } = self;
        rules.successors(&state, (mover, &chosen), &mut |slot| read.push(slot), &mut |successor| {
            *questions += successor.label.moves.len();
            effects.push(match successor.ending {
                Ending::Fault => Effect::Ends(FAULT),
                Ending::Cut(cut) => {
                    graph.note_cut(cut);
                    Effect::Ends(CUT)
                }
                Ending::State => {
                    let start = changes.len() as u32;
                    changes.extend(encode(dictionaries, store, &successor.state, successor.written));
                    Effect::Changes(start..changes.len() as u32)
                }
            });
            graph.labels.push(successor.label);
        })?;
        let answer = self.label_ranges.len() as u32;
        self.label_ranges.push(first..graph.labels.len() as u32);
        self.moves.remember(mover, &first_reads(&self.dictionaries, read), |slot| self.store.code(id, slot), answer);
        Ok(answer)
    }

    fn rule_holds(&mut self, id: Id, rule: usize) -> bool {
        if let Some(answer) = self.truths.recall(rule, |slot| self.store.code(id, slot)) {
            return answer == 1;
        }
        self.questions += 1;
        let (holds, outcome) = self.rules.machine.evaluate_rule(&self.state(id), rule);
        let read = outcome.touches.into_iter().filter(|(_, touch)| *touch == Touch::Read).map(|(slot, _)| slot);
        self.truths.remember(
            rule,
            &first_reads(&self.dictionaries, read),
            |slot| self.store.code(id, slot),
            u32::from(holds),
        );
        holds
    }
}

fn encode(
    dictionaries: &mut Dictionaries,
    store: &mut Store,
    state: &State,
    slots: impl IntoIterator<Item = Slot>,
) -> Vec<(u32, u32)> {
    let change = |slot| {
        let (number, code) = (dictionaries.number(slot), dictionaries.code(state, slot));
        store.make_room(number, code);
        (number, code)
    };
    slots.into_iter().map(change).collect()
}

impl States for Packed {
    fn state(&self, id: Id) -> State {
        self.dictionaries.decode(|slot| self.store.code(id, slot))
    }

    fn find(&self, state: &State) -> Option<Id> {
        let codes = self
            .dictionaries
            .slots()
            .zip(0..)
            .map(|(slot, number)| Some((number, self.dictionaries.find(state, slot)?)));
        self.store.find(&codes.collect::<Option<Vec<_>>>()?)
    }

    fn add(&mut self, state: &State) -> Id {
        let slots = self.dictionaries.slots();
        let codes = encode(&mut self.dictionaries, &mut self.store, state, slots);
        self.store.add(None, &codes)
    }

    fn describe(&mut self, id: Id, graph: &mut Graph) {
        let machine = &self.rules.machine;
        let mut inside = 0;
        for (process, known) in self.standings.iter_mut().enumerate() {
            let code = self.store.code(id, process as u32) as usize;
            if code >= known.len() {
                let new = &self.dictionaries.process_values(process)[known.len()..];
                known.extend(new.iter().map(|value| standing_of(machine, process, value)));
            }
            inside += u32::from(known[code] & standing::CRITICAL != 0);
            graph.standings.push(known[code]);
        }
        let parent =
            &self.dictionaries.process_values(machine.parent())[self.store.code(id, machine.parent() as u32) as usize];
        let mut marks = if parent.status == Status::Ended && self.state(id).is_finished() { mark::FINISHED } else { 0 };
        if inside > 1 && !machine.program.has_exclusion_rule() {
            marks |= mark::EXCLUSION_BROKEN;
        }
        for rule in 0..machine.program.rules.len() {
            if !self.rule_holds(id, rule) {
                let exclusion = self.rules.machine.program.rules[rule].kind == RuleKind::Exclusion;
                marks |= if exclusion { mark::EXCLUSION_BROKEN } else { mark::INVARIANT_BROKEN };
            }
        }
        graph.marks.push(marks);
    }

    fn expand(&mut self, id: Id, graph: &mut Graph) -> Result<(), Stop> {
        for mover in 0..graph.movers.len() {
            let answer = match self.moves.recall(mover, |slot| self.store.code(id, slot)) {
                Some(answer) => answer,
                None => self.learn_move(id, mover, graph)?,
            };
            for label in self.label_ranges[answer as usize].clone() {
                let target = match &self.effects[label as usize] {
                    Effect::Changes(range) => {
                        self.store.add(Some(id), &self.changes[range.start as usize..range.end as usize])
                    }
                    Effect::Ends(target) => *target,
                };
                if target as usize == graph.len() {
                    graph.parents.push(id);
                }
                graph.edges.push(Edge { target, label });
            }
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        let learnt = self.moves.bytes + self.truths.bytes + self.changes.len() * 8 + self.effects.len() * 24;
        // Each step that the machine was asked about is kept as a move in some label.
        self.store.bytes() + self.dictionaries.bytes + learnt + self.questions * 32
    }

    fn effort(&self) -> usize {
        self.questions * (5 + self.rules.start.cells.len() / 100)
    }

    fn growing(&self) -> Growing {
        self.dictionaries.growing(&self.rules.machine)
    }
}
