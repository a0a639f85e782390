//! Everything that the page stores or puts into an address. These formats are promises: docs/ describes each.

pub mod backup;
pub mod drafts;
pub mod embed;
pub mod link;
pub mod preferences;
pub mod progress;
pub mod route;
pub mod run;
#[cfg(test)]
mod tests;
