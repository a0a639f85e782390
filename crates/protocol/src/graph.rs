//! The state graph, laid out. Lengths are in pixels at full size.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

pub type Point = (f64, f64);

/// The way to a state of the drawing.
#[derive(Serialize, Deserialize)]
pub struct Travel {
    pub state: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Way {
    pub schedule: String,
    /// It goes on from the run's end, and not from the start.
    pub onward: bool,
}

/// A whole graph is sent once. After that a step changes only where the run has been.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GraphView {
    pub caption: String,
    pub here: Option<u32>,
    pub visited: BTreeSet<u32>,
    pub crossed: BTreeSet<(u32, u32)>,
    /// None if the page has it already.
    pub drawing: Option<Drawing>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    pub key: String,
    pub size: Point,
    /// In reading order.
    pub states: Vec<StateBox>,
    pub arrows: Vec<Arrow>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StateBox {
    pub id: u32,
    pub corner: Point,
    pub size: Point,
    pub is_start: bool,
    /// It leads to states that are not drawn.
    pub has_more: bool,
    pub mark: Option<Mark>,
    /// The whole state in words.
    pub description: String,
    pub places: Vec<Place>,
    /// Lines of shared values, each with its baseline.
    pub values: Vec<(f64, String)>,
    pub exits: Vec<Exit>,
}

/// What is special about a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Mark {
    Exclusion,
    Deadlock,
    Assertion,
    Starving,
    Finished,
}

impl Mark {
    /// Its label, and what that means.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Exclusion => ("✗ exclusion", "is broken"),
            Self::Deadlock => ("✗ deadlock", "someone is stuck"),
            Self::Assertion => ("✗ assertion", "fails, or can at the next step"),
            Self::Starving => ("∞ starving", "on a fair loop that keeps someone out"),
            Self::Finished => ("■ end", "all have ended"),
        }
    }
}

/// Where one process stands in a state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub corner: Point,
    pub size: Point,
    pub badge: String,
    /// The name of its section, or `outside`.
    pub section: String,
    pub word: String,
    pub is_asleep: bool,
    /// Its next statement, where the processes are few enough to have a line each.
    pub upcoming: Option<String>,
}

/// A tag under a state, for one who can move there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Exit {
    pub across: f64,
    pub process: Option<usize>,
    pub words: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arrow {
    pub from: u32,
    pub to: u32,
    pub process: Option<usize>,
    pub start: Point,
    pub end: Point,
    /// It does not lead to the next layer, and would cross the whole drawing.
    pub is_far: bool,
}
