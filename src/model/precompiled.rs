//! The first download has no compiler (docs/architecture.md), so it brings the opening lesson's code ready made.

use std::sync::Arc;

use interleave_machine::program::Program;
use interleave_machine::{Machine, Settings};
use interleave_syntax::Diagnostic;

const OPENING: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/opening.program"));

/// The same as [`Machine::compile`].
pub fn machine(source: &str, settings: Settings) -> Result<Machine, Vec<Diagnostic>> {
    match postcard::from_bytes::<Option<Program>>(OPENING) {
        Ok(Some(program)) if program.source == source => {
            Machine::new(Arc::new(program), settings).map_err(|error| vec![error])
        }
        _ => Machine::compile(source, settings),
    }
}
