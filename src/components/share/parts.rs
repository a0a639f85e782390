//! What the Share dialog's tabs have in common.

use yew::prelude::*;

use crate::components::widgets::sentence;
use crate::state::Session;

const MAX_LETTERS: usize = 60;

/// A line that screen readers announce. An error is drawn as one.
pub fn status(said: &Result<String, String>) -> Html {
    let (Ok(words) | Err(words)) = said;
    html! { <p role="status" class={if said.is_ok() { "aside" } else { "notice" }}>{ sentence(words) }</p> }
}

/// A download's name without its extension, from the words of a title.
pub fn file_stem(title: &str) -> String {
    let title = title.to_lowercase();
    // A program's title is often the name of its own file.
    let is_extension = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_lowercase());
    let title = title.rsplit_once('.').filter(|(_, end)| is_extension(end)).map_or(title.as_str(), |(stem, _)| stem);
    let words: Vec<&str> = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").chars().take(MAX_LETTERS).collect();
    if stem.is_empty() { "lesson".to_owned() } else { stem.trim_end_matches('-').to_owned() }
}

/// The same for the lesson in view.
pub fn stem_of(session: &Session) -> String {
    let setup = &session.stage.setup;
    file_stem(if setup.is_listed() { &setup.original.id } else { &setup.lesson.title })
}
