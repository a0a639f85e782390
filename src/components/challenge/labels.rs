//! How the list and the task say what sort of challenge one is.

use interleave_protocol::challenge::Kind;
use yew::prelude::*;

const HARDEST: u8 = 5;

pub fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Exclusion => "Break exclusion",
        Kind::Deadlock => "Cause a deadlock",
        Kind::Starve => "Starve a process",
        Kind::Value => "Reach a value",
        Kind::Table => "Reproduce a table",
        Kind::Predict => "Predict the verdicts",
        Kind::Repair => "Repair the code",
    }
}

pub fn difficulty_dots(difficulty: u8) -> Html {
    let words = format!("Difficulty {difficulty} of {HARDEST}");
    html! {
        <span class="difficulty" role="img" aria-label={words.clone()} title={words}>
            { for (0..HARDEST).map(|dot| html! { <i class={classes!((dot < difficulty).then_some("full"))} /> }) }
        </span>
    }
}

pub fn address(id: &str) -> String {
    format!("#/challenge/{id}")
}
