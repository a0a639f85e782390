//! The mechanisms that a scene's own picture leaves out, as trays of tokens at its foot.

use interleave_machine::Signalling;
use interleave_machine::program::{Post, Type};
use interleave_machine::run::inspect::{self, Condition, Mailbox, Monitor};
use interleave_machine::step::{Event, Move, Status};

use crate::element::{rect, text};
use crate::geometry::{Area, Spot};
use crate::lettering::Font;
use crate::stage::Stage;
use crate::token::Token;
use crate::{View, badge};

const ROW: i32 = 50;

/// What the scene's own picture shows in full, and so needs no tray.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Picture {
    #[default]
    Other,
    /// Its figures show who holds a lock and who sleeps, which is enough where room is short.
    Classic,
    Messages,
    Cpus,
    Coroutines,
    States,
}

struct Tray {
    class: &'static str,
    title: String,
    tokens: Vec<Token>,
}

impl View<'_> {
    pub(crate) fn depends_on(&self, setting: &str) -> bool {
        self.machine.relevant_settings().contains(&setting)
    }

    /// Monitors, and then plain locks as monitors with nothing in them. An only lock takes the free conditions.
    pub(crate) fn guarded_rooms(&self) -> Vec<Monitor> {
        let (mut rooms, locks) =
            (inspect::monitors(self.machine, self.snapshot), inspect::locks(self.machine, self.snapshot));
        let only = locks.len() == 1;
        for lock in locks {
            let conditions = if only { inspect::conditions(self.machine, self.snapshot) } else { Vec::new() };
            rooms.push(Monitor { lock, signallers: Vec::new(), conditions, variables: Vec::new() });
        }
        let yields = self.machine.settings.signal == Signalling::Hoare && self.depends_on("signal");
        for room in &mut rooms {
            room.conditions = self.gathered(std::mem::take(&mut room.conditions));
            let cell = room.lock.cell;
            if yields && !room.conditions.is_empty() && *self.machine.program.cell_type(cell) == Type::Monitor {
                let queue = std::mem::take(&mut room.signallers);
                room.conditions.push(Condition { cell: cell + 1, name: "Signallers".to_owned(), queue });
            }
        }
        rooms
    }

    /// A long array of conditions is shown as one queue, under the array's name.
    fn gathered(&self, conditions: Vec<Condition>) -> Vec<Condition> {
        let array = |condition: &Condition| self.machine.program.variable_of(condition.cell);
        let runs =
            conditions.chunk_by(|a, b| array(a).base == array(b).base && *array(a).ty.scalar() == Type::Condition);
        let gather = |run: &[Condition]| match run {
            [first, _, _, ..] => {
                let queue = run.iter().flat_map(|condition| condition.queue.clone()).collect();
                vec![Condition { cell: first.cell, name: format!("{}[ ]", unqualified(&array(first).name)), queue }]
            }
            _ => run.to_vec(),
        };
        runs.flat_map(gather).collect()
    }

    pub(crate) fn mailboxes(&self) -> Vec<Mailbox> {
        inspect::mailboxes(self.machine, self.snapshot)
    }

    pub(crate) fn has_coroutines(&self) -> bool {
        (0..self.machine.parent()).any(|id| self.machine.is_coroutine(id))
    }

    pub(crate) fn with_status(&self, wanted: fn(Status) -> bool) -> Vec<usize> {
        self.everyone().into_iter().filter(|id| wanted(self.status(*id))).collect()
    }
}

pub fn mailbox_title(mailbox: &Mailbox) -> String {
    let (name, held) = (&mailbox.name, mailbox.messages.len());
    match mailbox.capacity {
        _ if mailbox.kind == Post::Direct => format!("To {name}"),
        _ if mailbox.ended => format!("{name}: ended"),
        Some(0) => name.clone(),
        Some(capacity) => format!("{name}: {held} of {capacity}"),
        None => format!("{name}: {held} of ∞"),
    }
}

pub fn letter(cell: u32, words: &str) -> Token {
    Token::new("letter", cell as usize, if words.is_empty() { "•" } else { words })
}

pub fn cpu_title(cpu: usize, masked: bool) -> String {
    format!("CPU {cpu}: {}", if masked { "masked" } else { "unmasked" })
}

fn store(view: &View, id: usize, cell: u32, value: i32) -> Token {
    let name = view.machine.program.cell_name(cell);
    Token::new("store", id, &format!("{}={}", unqualified(&name), view.machine.show(cell, value))).of(id)
}

/// Without the name of its monitor or process.
pub fn unqualified(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

impl Stage<'_> {
    fn trays(&mut self) -> Vec<Tray> {
        let view = self.view;
        let (machine, snapshot, mut trays) = (view.machine, view.snapshot, Vec::new());
        let mut add = |class, title: String, tokens| trays.push(Tray { class, title, tokens });
        let chips = |family, ids: &[usize]| ids.iter().map(|id| Token::chip(view, family, *id)).collect::<Vec<_>>();
        let mut fresh = |cell: u32| {
            let fresh = !self.drawn.contains(&cell);
            self.drawn.push(cell);
            fresh
        };

        let lines: Vec<Token> = (machine.movers().into_iter())
            .filter_map(|line| match line {
                Move::Interrupt(id) => Some(Token::new("line", id, machine.name(id)).making(view, line)),
                _ => None,
            })
            .collect();
        if !lines.is_empty() {
            add("", "Click to interrupt".to_owned(), lines);
        }
        for buffer in inspect::store_buffers(machine, snapshot).iter().filter(|_| view.depends_on("memory")) {
            let (id, mut tokens) = (buffer.process, Vec::new());
            for (cell, value) in &buffer.stores {
                let token = store(view, id, *cell, *value);
                tokens.push(if tokens.is_empty() { token.making(view, Move::Drain(id)) } else { token });
            }
            let whose = machine.shared_cpu(id).map_or_else(|| badge(machine, id), |cpu| format!("CPU {cpu}"));
            add("stores", format!("{whose} store buffer"), tokens);
        }
        let is_brief = view.narrow && self.picture == Picture::Classic;
        for room in view.guarded_rooms().into_iter().filter(|_| !is_brief) {
            let lock = room.lock;
            if fresh(lock.cell) {
                let sort = if *machine.program.cell_type(lock.cell) == Type::Monitor { "monitor" } else { "lock" };
                let name = if lock.name.chars().count() > view.pick(18, 12) { sort } else { &lock.name };
                add("held", format!("Holds {name}"), chips(0, lock.owner.as_slice()));
                add("waiting", format!("Wants {name}"), chips(0, &lock.queue));
            }
            for condition in room.conditions.into_iter().filter(|condition| fresh(condition.cell)) {
                add("", condition.name, chips(0, &condition.queue));
            }
        }
        let free = if is_brief { Vec::new() } else { view.gathered(inspect::conditions(machine, snapshot)) };
        for condition in free.into_iter().filter(|condition| fresh(condition.cell)) {
            add("", condition.name, chips(0, &condition.queue));
        }
        for mailbox in view.mailboxes() {
            if fresh(mailbox.cell) || (mailbox.kind == Post::Direct && self.picture != Picture::Messages) {
                let mut tokens = chips(1, &mailbox.receivers);
                tokens.extend(mailbox.messages.iter().map(|message| letter(mailbox.cell, &message.text)));
                for message in &mailbox.senders {
                    tokens.extend(chips(1, message.from.as_slice()));
                }
                add("", mailbox_title(&mailbox), tokens);
            }
        }
        if let Some(blocked) = inspect::blocked(machine, snapshot).filter(|_| self.picture != Picture::States) {
            add("waiting", "Blocked".to_owned(), chips(2, &blocked));
        }
        if view.has_coroutines() && self.picture != Picture::Coroutines {
            add("held", "In control".to_owned(), chips(3, &view.with_status(has_control)));
            add("", "Suspended".to_owned(), chips(3, &view.with_status(|status| status == Status::Suspended)));
        }
        if machine.uses_interrupts() && self.picture != Picture::Cpus {
            for (index, cpu) in inspect::cpus(machine, snapshot).iter().enumerate() {
                let mut tokens = chips(4, cpu.handler.as_slice());
                for id in cpu.processes.iter().filter(|id| has_control(view.status(**id))) {
                    let stopped = cpu.masked_by.is_some_and(|masker| masker != *id);
                    tokens.push(Token::chip(view, 4, *id).marked(if stopped { "stopped" } else { "" }));
                }
                let masked = cpu.masked_by.is_some();
                add(if masked { "held" } else { "" }, cpu_title(index, masked), tokens);
            }
        }
        trays
    }

    /// Adds up to three rows of trays, and returns them in words.
    pub fn bands(&mut self) -> String {
        let (mut trays, mut description) = (self.trays(), String::new());
        let roomy = trays.iter().any(|tray| tray.class == "stores");
        let across = if roomy { self.view.pick(4, 2) } else { self.view.pick(7, 3) };
        let rows = trays.len().div_ceil(across).min(3);
        trays.truncate(rows * (across + 1));
        let (count, band) = (trays.len(), Area(2, self.height, self.width - 4, rows as i32 * ROW - 4));
        for (index, tray) in trays.into_iter().enumerate() {
            let area = band.part(index, count, count.div_ceil(rows), 4);
            self.set.push(rect(&format!("tray-box {}", tray.class), area, 8));
            self.set.push(Font::Bold.fitted("title left", (area.0 + 7, area.1 + 11), &tray.title, 11, area.2 - 12));
            let contents: Vec<&str> = tray.tokens.iter().map(|token| token.words.as_str()).collect();
            let contents = if contents.is_empty() { "empty".to_owned() } else { contents.join(", ") };
            description += &format!("{}: {contents}. ", tray.title);
            if tray.class == "stores" && !tray.tokens.is_empty() && area.2 > 220 {
                self.set.push(text("title note right", (area.0 + area.2 - 7, area.1 + 11), "click to drain"));
            }
            self.queue(tray.tokens, Area(area.0 + 4, area.1 + 20, area.2 - 8, 22));
        }
        self.height += rows as i32 * ROW;
        description
    }

    /// A store that has just drained fades into its variable.
    pub fn drained_stores(&mut self) {
        let view = self.view;
        for (id, event) in view.events().rev().take(16) {
            if let Event::Drained { cell, new, .. } = *event
                && let Some((_, home)) = self.homes.iter().find(|(cells, _)| cells.contains(&cell))
            {
                self.token(store(view, *id, cell, new).marked("gone"), Spot::new(*home, 100));
            }
        }
    }
}

pub fn has_control(status: Status) -> bool {
    matches!(status, Status::Ready | Status::Asleep(_))
}
