//! Checks a program without symmetry or partial order, and prints the number of states. `make bench` times it.
//!
//! Usage: `unreduced FILE safety|all [MAX_VALUE]`

use interleave_checker::{Options, Verdict, check};
use interleave_machine::{Machine, Settings};

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let source = std::fs::read_to_string(&arguments[0]).expect("the first argument is a file");
    let machine = Machine::compile(&source, Settings::default()).expect("the file compiles");
    let mut options = Options::default();
    options.only_safety = arguments[1] == "safety";
    options.max_value = arguments.get(2).map(|limit| limit.parse().expect("the limit is a number"));
    (options.shortcuts.symmetry, options.shortcuts.partial_order) = (false, false);
    let report = check(&machine, &options);
    assert!(!report.has(Verdict::Unknown) && report.max_value == options.max_value, "{}", report.basis);
    println!("{}", serde_json::json!({ "states": report.states }));
}
