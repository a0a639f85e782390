//! Recognises producers and consumers, and works out what their buffer holds.
//!
//! A semaphore or a count lags behind the slots while a process is in the middle of its turn. By how much depends only
//! on where each process is, so the number of items is the program's own tally plus a correction for each.

use std::rc::Rc;

use interleave_machine::Machine;
use interleave_machine::program::Role;
use interleave_machine::run::Snapshot;

use super::cast::{Cast, named_like, upper_bound};
use super::outline::{Action, Array, Change, Node, Nodes, Outline, Place, Read};

/// How the program itself knows the number of items.
#[derive(Clone, Copy, PartialEq)]
enum Tally {
    Semaphore(u32),
    Count(u32),
    /// The distance from `out` to `in`.
    Indices(u32, u32),
}

pub struct Stock {
    pub producers: Vec<usize>,
    pub consumers: Vec<usize>,
    /// None if there is no bound.
    pub capacity: Option<i32>,
    /// The slots, if it is known which of them are full.
    pub slots: Option<Array>,
    /// The shared indices of the next slot to fill and to empty.
    pub indices: Option<[u32; 2]>,
    tally: Tally,
    /// The count can lose an update.
    is_racy: bool,
    /// Added to an index, or in a stack to nothing, to give the oldest item's slot.
    shift: i32,
    hands: Vec<Hand>,
}

/// One process's part.
struct Hand {
    process: usize,
    outline: Rc<Outline>,
    /// Where it puts an item in, or takes one out.
    moves: Nodes,
    /// For each node, the items that it has moved and the tally does not show yet.
    untallied: Vec<i32>,
    /// The same for its index, if that is shared, with where it reads that.
    index: Option<(Read, Vec<i32>)>,
}

impl Hand {
    fn at(&self, snapshot: &Snapshot, sums: &[i32]) -> i32 {
        // One that has ended is where its code ends.
        let end = || self.outline.nodes.iter().position(|node| node.next.is_empty());
        self.outline.position(&snapshot.state.processes[self.process]).or_else(end).map_or(0, |node| sums[node])
    }

    /// What must be added to its index at the start, to give the first slot that it uses.
    fn shift(&self) -> Option<(u32, i32)> {
        self.index.as_ref().map(|(read, sums)| (read.cell, read.plus.wrapping_sub(sums[read.node])))
    }
}

impl Stock {
    fn cursor(&self, snapshot: &Snapshot, team: &[usize], cell: u32) -> i64 {
        let hands = self.hands.iter().filter(|hand| team.contains(&hand.process));
        let ahead: i32 = hands.filter_map(|hand| Some(hand.at(snapshot, &hand.index.as_ref()?.1))).sum();
        i64::from(snapshot.state.cells[cell as usize]) + i64::from(ahead)
    }

    pub fn items(&self, snapshot: &Snapshot) -> i32 {
        let value = |cell: u32| i64::from(snapshot.state.cells[cell as usize]);
        let length = i64::from(self.slots.map_or(1, |slots| slots.length));
        let tallied = match self.tally {
            Tally::Semaphore(cell) | Tally::Count(cell) => value(cell),
            Tally::Indices(head, tail) if value(head) >= value(tail) => value(head) - value(tail),
            Tally::Indices(head, tail) => (value(head) - value(tail)).rem_euclid(length),
        };
        let mut items =
            tallied + self.hands.iter().map(|hand| i64::from(hand.at(snapshot, &hand.untallied))).sum::<i64>();
        if let Some([head, tail]) = self.indices.filter(|_| self.is_racy) {
            // The indices are right but for a multiple of the length, and the count is about right.
            let apart = self.cursor(snapshot, &self.producers, head) - self.cursor(snapshot, &self.consumers, tail);
            let apart = apart.rem_euclid(length);
            items = if apart == 0 && 2 * items > length { length } else { apart };
        }
        items.clamp(0, self.capacity.unwrap_or(i32::MAX).into()) as i32
    }

    /// The cells of the first `most` items, oldest first.
    pub fn cells(&self, snapshot: &Snapshot, most: i32) -> Option<Vec<u32>> {
        let slots = self.slots?;
        let cursor = self.indices.map_or(0, |[_, tail]| self.cursor(snapshot, &self.consumers, tail));
        let oldest = cursor + i64::from(self.shift) - i64::from(slots.low);
        let cell = |item: i32| slots.start + (oldest + i64::from(item)).rem_euclid(slots.length.into()) as u32;
        Some((0..self.items(snapshot).min(most)).map(cell).collect())
    }

    /// Its last step put an item in, or took one out.
    pub fn has_just_moved(&self, snapshot: &Snapshot, process: usize) -> bool {
        let site = snapshot.watches[process].site;
        let hands = self.hands.iter().filter(|hand| hand.process == process && !snapshot.is_waiting(process));
        hands.into_iter().any(|hand| hand.moves.iter().any(|node| Some(hand.outline.nodes[node].site) == site))
    }
}

pub fn recognise(machine: &Machine, cast: &Cast) -> Option<Stock> {
    let is_empty = |cell: &u32| cast.initial(*cell) == 0;
    let semaphores = cast.awaited_cells().into_iter().filter(is_empty).map(Tally::Semaphore);
    let counters = cast.counters();
    let counts = counters.iter().copied().filter(is_empty).map(Tally::Count);
    let pairs = counters.iter().flat_map(|head| counters.iter().map(move |tail| (*head, *tail)));
    let indices = pairs.filter(|(head, tail)| head != tail && cast.initial(*head) == cast.initial(*tail));
    let tallies = semaphores.chain(counts).chain(indices.map(|(head, tail)| Tally::Indices(head, tail)));
    tallies.into_iter().find_map(|tally| with_tally(machine, cast, tally))
}

impl Tally {
    /// What the node does to it.
    fn change(self, node: &Node) -> i32 {
        let (up, down) = match self {
            Self::Semaphore(cell) => (node.gives(cell), node.takes(cell)),
            Self::Count(cell) => (node.adds(cell, 1), node.adds(cell, -1)),
            Self::Indices(head, tail) => (node.adds(head, 1), node.adds(tail, 1)),
        };
        i32::from(up) - i32::from(down)
    }
}

fn with_tally(machine: &Machine, cast: &Cast, tally: Tally) -> Option<Stock> {
    let (raises, lowers) = (|node: &Node| tally.change(node) > 0, |node: &Node| tally.change(node) < 0);
    let (producers, consumers) = (cast.who_only(raises, lowers), cast.who_only(lowers, raises));
    let involved = cast.who(|outline| outline.any(|node| tally.change(node) != 0));
    if producers.is_empty() || consumers.is_empty() || involved.len() != producers.len() + consumers.len() {
        return None;
    }
    let space = cast.awaited_cells().into_iter().find(|cell| {
        let (takes, gives) = (|node: &Node| node.takes(*cell), |node: &Node| node.gives(*cell));
        cast.initial(*cell) > 0 && cast.who_only(takes, gives) == producers && cast.who_only(gives, takes) == consumers
    });
    let store = shared_store(cast, &producers, &consumers, space.is_some_and(|cell| cast.initial(cell) == 1));
    let named = named_like(machine, &producers, &["prod", "erzeug"])
        && named_like(machine, &consumers, &["cons", "kons", "verbrauch"]);
    let looks_at = |team: &[usize], cell: u32| {
        cast.all(team, |it| it.any(|node| matches!(node.action, Action::Compare(own, ..) if own == cell)))
    };
    let length = store.map(|array| array.length as i32);
    let capacity = match tally {
        // With one slot and nothing in it, two processes merely take turns.
        Tally::Semaphore(_) => {
            let capacity = space.map(|cell| cast.initial(cell));
            // One that is signalled only when a count leaves 0 wakes the consumer, and counts nothing.
            let first = &cast.outlines[producers[0]];
            let counts = |count: &u32| {
                first.any(|node| node.adds(*count, 1))
                    && cast.all(&consumers, |it| it.any(|node| node.adds(*count, -1)))
            };
            let in_step = |count: u32| {
                first.running_sum(|node| tally.change(&first.nodes[node]) - i32::from(first.nodes[node].adds(count, 1)))
            };
            cast.counters().into_iter().filter(counts).try_for_each(|count| in_step(count).map(drop))?;
            (capacity > Some(1) || store.is_some() || named).then_some(capacity.or(length))?
        }
        Tally::Count(count) => {
            let jumps = |node: &Node| node.change_of(count).is_some() && tally.change(node) == 0;
            let first = &cast.outlines[producers[0]];
            let bound = upper_bound(first, count).filter(|bound| *bound > 1 || named);
            // One who counts itself and then waits to be called is a customer.
            let (adds, stops) = (
                first.select(|node| node.adds(count, 1)),
                first.select(|node| node.loads(count) || node.action == Action::Repeat),
            );
            let waits = |node: &Node| match node.action {
                Action::Take(place) => !cast.admits_one(machine, place.first_cell()),
                action => action == Action::Await,
            };
            if first.after(&adds, &stops).meets(&first.select(waits)) {
                return None;
            }
            let fits = cast.who(|outline| outline.any(jumps)).is_empty() && looks_at(&consumers, count);
            (fits && (store.is_some() || bound.is_some() || named)).then_some(length.or(bound))?
        }
        Tally::Indices(head, _) => {
            cast.all(&consumers, |outline| outline.any(|node| node.loads(head))).then_some(Some(length?))?
        }
    };

    let hands: Vec<Hand> = (involved.iter())
        .map(|id| hand(machine, cast, *id, tally, store, space, producers.contains(id)))
        .collect::<Option<_>>()?;
    let team = |team: &[usize]| hands.iter().filter(|hand| team.contains(&hand.process)).collect::<Vec<_>>();
    let guarded = |hands: &[&Hand], at: &dyn Fn(&Hand) -> Nodes| {
        let held = |lock: &u32| {
            hands.iter().all(|hand| at(hand).iter().all(|node| hand.outline.nodes[node].held.contains(lock)))
        };
        hands.len() == 1 || cast.awaited_cells().iter().any(|lock| cast.admits_one(machine, *lock) && held(lock))
    };
    let shift = |hands: &[&Hand]| {
        let first = hands[0].shift();
        first.filter(|_| hands.iter().all(|hand| hand.shift() == first) && guarded(hands, &|hand| hand.moves.clone()))
    };
    let is_racy = matches!(tally, Tally::Count(_))
        && !guarded(&team(&involved), &|hand| hand.outline.select(|node| tally.change(node) != 0));
    let plain = store.filter(|array| array.stride == 1 && capacity <= length);
    let plain = plain.filter(|_| hands.iter().all(|hand| !hand.moves.is_empty()));
    let (slots, indices, shift) = match (shift(&team(&producers)), shift(&team(&consumers))) {
        _ if length == Some(1) => (plain, None, 0),
        (Some((head, ahead)), Some((tail, behind))) if head != tail && plain.is_some() => {
            let apart =
                i64::from(cast.initial(head)) + i64::from(ahead) - i64::from(cast.initial(tail)) - i64::from(behind);
            let is_ring = apart % i64::from(length?) == 0 && capacity == length && ahead == behind;
            if is_ring { (plain, Some([head, tail]), behind) } else { (None, None, 0) }
        }
        (Some((top, ahead)), Some((same, _)))
            if top == same && guarded(&team(&involved), &|hand| hand.moves.clone()) =>
        {
            (plain, None, cast.initial(top).wrapping_add(ahead))
        }
        _ => (None, None, 0),
    };
    if matches!(tally, Tally::Indices(head, tail) if indices != Some([head, tail])) {
        return None;
    }
    Some(Stock { producers, consumers, capacity, slots, indices, tally, is_racy, shift, hands })
}

fn element_of(place: Place, array: Array) -> Option<Option<Read>> {
    match place {
        Place::Element(own, index) if own.start == array.start => Some(index),
        Place::Cell(cell) if array.length == 1 && cell == array.start => Some(None),
        _ => None,
    }
}

/// The array that all producers write and all consumers read. With `single`, one variable will do.
fn shared_store(cast: &Cast, producers: &[usize], consumers: &[usize], single: bool) -> Option<Array> {
    let written = cast.outlines[producers[0]].nodes.iter().filter_map(|node| match node.action {
        Action::Store(Place::Element(array, _), _) => Some(array),
        Action::Store(Place::Cell(start), Change::Other | Change::Set(_)) if single => {
            Some(Array { start, low: 0, length: 1, stride: 1 })
        }
        _ => None,
    });
    written.take(16).find(|array| {
        let stores =
            |node: &Node| matches!(node.action, Action::Store(place, _) if element_of(place, *array).is_some());
        let loads = |node: &Node| matches!(node.action, Action::Load(place) if element_of(place, *array).is_some());
        cast.all(producers, |outline| outline.any(stores)) && cast.all(consumers, |outline| outline.any(loads))
    })
}

fn hand(
    machine: &Machine,
    cast: &Cast,
    process: usize,
    tally: Tally,
    store: Option<Array>,
    space: Option<u32>,
    puts: bool,
) -> Option<Hand> {
    let (outline, sign) = (cast.outlines[process].clone(), if puts { 1 } else { -1 });
    let index_at = |node: &Node| match node.action {
        Action::Store(place, _) if puts => element_of(place, store?),
        Action::Load(place) if !puts => element_of(place, store?),
        _ => None,
    };
    let tallies = outline.select(|node| tally.change(node) != 0);
    let mut moves = outline.select(|node| index_at(node).flatten().is_some());
    if moves.is_empty() {
        moves = outline.select(|node| index_at(node).is_some());
    }
    if store.is_none() {
        // An activity such as `insert_item()` stands for the move.
        let (waits, signals) = (
            outline.select(|node| space.is_some_and(|cell| node.takes(cell))),
            outline.select(|node| space.is_some_and(|cell| node.gives(cell))),
        );
        let turn = if puts { outline.between(&waits, &tallies) } else { outline.between(&tallies, &signals) };
        let is_work = |id: u32| matches!(machine.program.activities[id as usize].role, Role::Work | Role::Critical);
        let work = outline.select(|node| matches!(node.action, Action::Activity(id) if is_work(id)));
        moves = work.keep(|node| !outline.nodes[node].held.is_empty());
        if moves.is_empty() && space.is_some() {
            moves = work.and(&turn);
        }
        if let (Tally::Count(count), true) = (tally, moves.is_empty()) {
            let tests = outline.select(|node| matches!(node.action, Action::Compare(cell, ..) if cell == count));
            moves = work
                .and(&outline.before_within(&tallies, &outline.select(|_| true).without(&tests)))
                .without(&outline.until(&tests));
        }
    }
    // Only the first of several looks at one slot moves the item.
    let repeats = outline.select(|node| node.action == Action::Repeat);
    let first = moves.without(&outline.after(&moves, &repeats));
    let pair = |moves: Nodes| {
        let sums =
            outline.running_sum(|node| sign * i32::from(moves.has(node)) - tally.change(&outline.nodes[node]))?;
        let ends_even = outline.nodes.iter().zip(&sums).all(|(node, sum)| !node.next.is_empty() || *sum == 0);
        ends_even.then_some((moves, sums))
    };
    // A count says what it says. A semaphore that is out of step with the moves counts something else.
    let is_trusted = moves.is_empty() || matches!(tally, Tally::Count(_));
    let unpaired = || is_trusted.then(|| (Nodes::default(), vec![0; outline.nodes.len()]));
    let (moves, untallied) = pair(moves).or_else(|| pair(first)).or_else(unpaired)?;
    let index = moves.iter().next().and_then(|node| index_at(&outline.nodes[node])?).and_then(|read| {
        let advance = |node: &Node| match node.change_of(read.cell) {
            Some(Change::Add(amount @ -1..=1)) => amount,
            _ => 0,
        };
        let direction = if outline.any(|node| advance(node) < 0) { -1 } else { 1 };
        let sums =
            outline.running_sum(|node| direction * i32::from(moves.has(node)) - advance(&outline.nodes[node]))?;
        outline.any(|node| advance(node) != 0).then_some((read, sums))
    });
    Some(Hand { process, outline, moves, untallied, index })
}
