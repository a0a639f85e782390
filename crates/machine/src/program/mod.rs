//! A compiled program: its code, its variables, and what is known about them before any run.

mod code;
mod exchange;
mod set;
mod texts;
mod types;

use std::ops::Range;

pub use code::{Context, Instruction, Op, Reading, Round};
pub use exchange::{Exchange, Offer};
use interleave_syntax::tree::{Modifiers, RuleKind};
use interleave_syntax::{Diagnostic, Span, Style};
pub use set::Set;
pub use texts::Texts;
pub use types::{Awaited, Post, Record, Type};

pub use crate::analysis::{Influence, Number, Usage};

/// Addresses from here up are places on the running process's own stack; those below are shared cells.
pub(crate) const PRIVATE_BASE: i32 = 1 << 30;
pub(crate) const MAX_CELLS: u32 = 100_000;

#[derive(Debug)]
pub struct Program {
    pub source: String,
    pub style: Style,
    /// The course tool that it was written for, whose run-time errors and queues it gets.
    pub dialect: Option<crate::Dialect>,
    /// Warnings, and what the reader assumed.
    pub remarks: Vec<Diagnostic>,
    pub variables: Vec<Variable>,
    pub routines: Vec<Routine>,
    pub code: Vec<Instruction>,
    /// The statements and tests, which is what the timeline shows.
    pub sites: Vec<Span>,
    pub activities: Vec<Activity>,
    pub rules: Vec<Rule>,
    pub monitors: Vec<Monitor>,
    pub exchanges: Vec<Exchange>,
    /// Coroutines and interrupt handlers, as routines and arguments. They follow the processes that the parent starts.
    pub(crate) extras: Vec<(u32, Vec<i32>)>,
    /// Where the text names a process, and by which name.
    pub(crate) process_names: Vec<interleave_syntax::tree::Name>,
    /// Mailboxes and entries that end with a process: the cell, the process's name, and its arguments.
    pub(crate) owners: Vec<(u32, u32, Vec<i32>)>,
    pub(crate) initial_cells: Vec<i32>,
    pub(crate) outputs: Vec<Vec<Piece>>,
    pub(crate) parent: u32,
    pub(crate) texts: Texts,
    /// The cell that tells how much of a fixed input has been read, if the program reads any.
    pub(crate) input_cell: Option<u32>,
    /// Some wait on a condition gives a priority.
    pub(crate) ranks_waiters: bool,
    pub(crate) analysis: crate::analysis::Analysis,
}

/// One instance of a monitor.
#[derive(Debug)]
pub struct Monitor {
    pub name: String,
    /// Its lock, its signallers' queue, and then its variables.
    pub cells: Range<u32>,
}

#[derive(Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    /// Its first cell.
    pub base: u32,
    pub span: Span,
    /// The parent's own counters and scratch variables, which no table shows.
    pub hidden: bool,
    pub read_only: bool,
}

impl Variable {
    pub fn cells(&self) -> Range<u32> {
        self.base..self.base + self.ty.size()
    }
}

#[derive(Debug, Default)]
pub struct Routine {
    pub name: String,
    pub span: Span,
    pub modifiers: Modifiers,
    pub code: Range<u32>,
    /// The parameters come first.
    pub locals: Vec<Local>,
    pub parameters: usize,
    pub result: Option<Type>,
    /// Through its calls too.
    pub effects: Effects,
    /// The monitor that it belongs to.
    pub monitor: Option<usize>,
    pub(crate) frame_size: u32,
}

impl Routine {
    pub(crate) fn parameter_cells(&self) -> u32 {
        self.locals[..self.parameters].iter().map(Local::size).sum()
    }

    pub(crate) fn local_at(&self, slot: u32) -> Option<&Local> {
        self.locals[..self.locals.partition_point(|local| local.slot <= slot)].last()
    }
}

#[derive(Debug)]
pub struct Local {
    /// Empty for the compiler's own.
    pub name: String,
    pub ty: Type,
    pub slot: u32,
    pub by_reference: bool,
    pub read_only: bool,
    /// The code in which its name means something.
    pub scope: Range<u32>,
    /// Reached through an address, so that its uses cannot be listed.
    pub(crate) addressed: bool,
}

impl Local {
    pub(crate) fn size(&self) -> u32 {
        if self.by_reference { 1 } else { self.ty.size() }
    }
}

/// What a routine may do. The sets hold indices of variables, and may hold too many, never too few.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Effects {
    pub reads: Set,
    pub writes: Set,
    pub signals: Set,
    pub calls: Set,
    pub critical: bool,
    pub remainder: bool,
    /// It may block, print, draw a random number or begin an activity.
    pub acts: bool,
    /// It may wait for an interrupt, with `iotransfer`.
    pub drives: bool,
}

#[derive(Debug)]
pub struct Activity {
    pub name: String,
    pub role: Role,
    /// A rule asks who is in it.
    pub watched: bool,
    /// It is a call of a name that the program never defines, so it does nothing. No section is.
    pub undefined: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Critical,
    Remainder,
    /// `sleep` and the like: a loop that does nothing else is still waiting.
    Idle,
    Work,
}

#[derive(Debug)]
pub struct Rule {
    pub kind: RuleKind,
    pub span: Span,
    pub(crate) routine: u32,
}

/// A part of what an output statement prints.
#[derive(Debug)]
pub(crate) enum Piece {
    Text(String),
    Value(Type),
    /// The piece before it is padded to a width, which is the next value. A negative width pads on the right.
    Width {
        zeros: bool,
    },
    /// An integer, as `%x`, `%X` or `%o` writes it.
    Radix(char),
}

impl Program {
    pub fn variable_index(&self, cell: u32) -> usize {
        self.variables.partition_point(|variable| variable.base <= cell) - 1
    }

    pub fn variable_of(&self, cell: u32) -> &Variable {
        &self.variables[self.variable_index(cell)]
    }

    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.variables.iter().find(|variable| self.same_name(&variable.name, name))
    }

    pub fn same_name(&self, a: &str, b: &str) -> bool {
        a == b || (self.style == Style::Pascal && a.eq_ignore_ascii_case(b))
    }

    pub fn shown_variables(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|variable| !variable.hidden)
    }

    /// `mutex`, or `fork[2]`.
    pub fn cell_name(&self, cell: u32) -> String {
        let variable = self.variable_of(cell);
        format!("{}{}", variable.name, variable.ty.subscripts(cell - variable.base))
    }

    pub fn cell_type(&self, cell: u32) -> &Type {
        let variable = self.variable_of(cell);
        variable.ty.at(cell - variable.base)
    }

    pub fn show(&self, cell: u32, value: i32) -> String {
        self.cell_type(cell).show(value)
    }

    /// Source text on one line.
    pub fn text(&self, span: Span) -> String {
        span.text(&self.source).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn site_text(&self, site: u32) -> String {
        self.text(self.sites[site as usize])
    }

    pub fn line(&self, span: Span) -> usize {
        span.line_and_column(&self.source).0
    }

    /// The monitor that a cell belongs to.
    pub fn monitor_of(&self, cell: u32) -> Option<&Monitor> {
        self.monitors.iter().find(|monitor| monitor.cells.contains(&cell))
    }

    /// A blocking operation at which work may arrive, as opposed to a wait for a turn or for room.
    pub(crate) fn awaits_work(&self, op: Op) -> bool {
        match op {
            Op::Exchange(index) => self.exchanges[index as usize].offers.iter().any(|offer| !offer.sends),
            op => matches!(op, Op::Wait | Op::Await | Op::Block),
        }
    }

    pub(crate) fn uses(&self, wanted: fn(Op) -> bool) -> bool {
        self.code.iter().any(|instruction| wanted(instruction.op))
    }

    pub fn reads_input(&self) -> bool {
        self.input_cell.is_some()
    }

    pub fn has_exclusion_rule(&self) -> bool {
        self.rules.iter().any(|rule| rule.kind == RuleKind::Exclusion)
    }
}
