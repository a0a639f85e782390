//! The algorithms side by side against the properties.

use serde::{Deserialize, Serialize};

use crate::check::Verdict;

#[derive(Serialize, Deserialize)]
pub struct Compare;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Algorithm {
    pub lesson: String,
    pub title: String,
    pub chapter: String,
    /// Where its settings differ from the lesson's own.
    pub settings: Vec<(String, String)>,
    pub processes: usize,
    /// Once it is checked.
    pub states: Option<usize>,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    /// The property's name in addresses.
    pub key: String,
    pub title: String,
    pub judged: Option<Judged>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judged {
    pub verdict: Verdict,
    pub word: String,
    pub explanation: String,
    pub has_run: bool,
}
