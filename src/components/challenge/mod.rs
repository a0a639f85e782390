//! The challenges: their list, the task in the guide, and how an attempt stands. docs/challenges.md has more.

mod labels;
mod list;
mod standing;
mod task;

pub use list::ChallengeList;
pub use standing::Standing;
pub use task::{Goal, Task};
