//! Both parsers and the compiler. The text itself picks the parser.
#![no_main]

#[path = "../../crates/cli/tests/listings/soundness.rs"]
mod soundness;

libfuzzer_sys::fuzz_target!(|source: &str| soundness::check(source));
