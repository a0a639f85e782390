use interleave_syntax::Span;

use crate::program::Op;

/// Something that happened during a move. Cells are shared; `span` is the part of the line responsible.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Read {
        cell: u32,
        value: i32,
        span: Span,
    },
    Wrote {
        cell: u32,
        old: i32,
        new: i32,
        span: Span,
    },
    /// A private variable was given a value.
    Set {
        routine: u32,
        slot: u32,
        value: i32,
    },
    Tested {
        result: bool,
        span: Span,
    },
    /// It jumped back to the top of a loop that is a waiting point.
    WentRound,
    Activity(u32),
    Waited {
        cell: u32,
        result: Waited,
    },
    Signalled {
        cell: u32,
        result: Signalled,
    },
    /// An atomic instruction begins; its reads and writes follow.
    Instruction(Op),
    Asserted,
    Requested,
    Drew(i32),
    Printed(String),
    Started,
    Ended,
    Crashed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Waited {
    /// It got through, and left the semaphore at this value.
    Passed(i32),
    Slept,
    /// A busy semaphore was at 0.
    Failed,
    /// A signal completed the wait.
    Woken,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Signalled {
    Raised(i32),
    Woke(usize),
    /// A binary semaphore was at 1 already.
    Lost,
}

/// A question that a move asked. Its answers are the numbers from `low` to `high`.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub kind: ChoiceKind,
    pub low: i32,
    pub high: i32,
    pub taken: i32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ChoiceKind {
    Random,
    /// The value of `...`, for this cell if it is shared.
    Value(Option<u32>),
    /// Answer k picks the k-th of these processes.
    Wake(Vec<usize>),
}

/// A run-time error.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub process: usize,
    pub span: Span,
    pub message: String,
}
