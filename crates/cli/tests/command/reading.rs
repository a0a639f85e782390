use std::fs::File;
use std::process::Command;

use crate::support::{Answer, BINARY, Folder};

const SHARES: &str = "int first, second;
void a() { cin >> first; }
void b() { cin >> second; }
main() { int limit; cin >> limit; cobegin { a(); b(); } assert(first < limit); }";

fn piped(input: &str, arguments: &[&str]) -> Answer {
    let folder = Folder::with("p.cm", SHARES).and("input", input);
    let input = File::open(folder.path().join("input")).unwrap();
    Answer::of(Command::new(BINARY).current_dir(folder.path()).args(arguments).stdin(input))
}

#[test]
fn check_fixes_the_input_and_names_it() {
    let json = piped("9 1 2", &["check", "p.cm", "--json"]).json();
    assert_eq!(json["properties"]["assertions"]["verdict"], "holds");
    assert_eq!(json["outcomes"]["first"], serde_json::json!([1, 2]));
    assert_eq!(json["input"], "9 1 2\n");
    piped("2 1 2", &["check", "p.cm"]).assert_prints(&["The input was fixed as \"2 1 2\"", "--input '2 1 2'"]);
}

#[test]
fn a_schedule_carries_the_values_that_were_read() {
    let json = piped("2 1 2", &["check", "p.cm", "--json"]).json();
    let schedule = json["properties"]["assertions"]["schedule"].as_str().unwrap();
    piped("", &["run", "p.cm", "--schedule", schedule]).assert(1, &["fails"]);
    piped("", &["run", "p.cm", "--input", "2 1 2", "--schedule", schedule]).assert(1, &["fails"]);
}

#[test]
fn no_value_is_ever_guessed() {
    piped("", &["check", "p.cm"]).assert(3, &["reads input", "--input"]);
    for short in ["0 1", "0 1 x", "0 1 99999999999"] {
        let answer = piped(short, &["check", "p.cm", "--json"]);
        assert_eq!(answer.json()["properties"]["assertions"]["verdict"], "unknown");
        piped(short, &["run", "p.cm"]).assert(2, &["the input has ended"]);
    }
    piped("", &["run", "p.cm"]).assert(2, &["p.cm:4:", "no input"]);
    piped("", &["run", "p.cm", "--schedule", "init:input=1 a"]).assert(2, &["p.cm:2:", "no input"]);
}

#[test]
fn the_extension_tells_pascal_fc() {
    let folder = Folder::with("p.pfc", "program p; var x: integer; begin x := random(1) end.");
    assert_eq!(folder.interleave(&["check", "p.pfc", "--json"]).json()["outcomes"]["x"], serde_json::json!([0, 1]));
}

#[test]
fn a_timeout_is_no_deadlock_and_a_guard_that_never_opens_is_one() {
    let timed = "program p; var c: channel of synchronous;
        process q; begin select c ? any or timeout 1 end end; begin cobegin q coend end.";
    let guarded = "program p; resource r; export go; guarded procedure go when false; begin end; end;
        process q; begin r.go end; begin cobegin q coend end.";
    let folder = Folder::with("timed.pfc", timed).and("guarded.pfc", guarded);
    for (file, verdict) in [("timed.pfc", "holds"), ("guarded.pfc", "violated")] {
        assert_eq!(
            folder.interleave(&["check", file, "--json"]).json()["properties"]["deadlock_freedom"]["verdict"],
            verdict
        );
    }
}
