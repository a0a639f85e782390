//! Users' text on its way to a terminal, where it must not act as a command.

use std::io::{self, Write};

pub use interleave_table::visible::{block, json, line};

/// Writes a message to standard error.
pub fn tell(text: &str) {
    tell_styled(&block(text));
}

/// For text whose only control characters are its own colours.
pub fn tell_styled(text: &str) {
    // With standard error closed, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{text}");
}
