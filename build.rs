//! Compiles the opening lesson ahead of time, so that the page can show it before the compiler has been downloaded.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    // A mistake in the lesson must not break the build: the page then compiles it, and shows the error.
    let lesson = interleave_lesson::lesson(interleave_lesson::OPENING);
    let program = lesson.and_then(|lesson| interleave_machine::compile(&lesson.source).ok());
    let bytes = postcard::to_allocvec(&program).map_err(|error| io::Error::other(error.to_string()))?;
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("opening.program"), bytes)
}
