//! `interleave list`

use std::io::{self, Write};

use interleave_lesson::{Listing, catalogue};
use serde_json::json;

use crate::{Ending, terminal};

#[derive(clap::Args)]
pub struct Arguments {
    /// Print an array of objects with id, title, chapter and summary
    #[arg(long)]
    json: bool,
}

pub fn list(arguments: &Arguments, out: &mut impl Write) -> io::Result<Ending> {
    if arguments.json {
        let object =
            |it: &Listing| json!({ "id": it.id, "title": it.title, "chapter": it.chapter, "summary": it.summary });
        writeln!(out, "{}", terminal::json(&catalogue().iter().map(object).collect()))?;
        return Ok(Ending::Fine);
    }
    let width = catalogue().iter().map(|listing| listing.id.len()).max().unwrap_or_default();
    for chapter in catalogue().chunk_by(|a, b| a.chapter == b.chapter) {
        writeln!(out, "{}", chapter[0].chapter)?;
        chapter.iter().try_for_each(|listing| writeln!(out, "  {:width$}  {}", listing.id, listing.title))?;
    }
    Ok(Ending::Fine)
}
