use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Answer, BINARY, Folder, interleave, program};

#[test]
fn a_counterexample_is_a_table_with_its_loop_marked() {
    let answer = interleave(&["check", "back-off.c"]);
    answer.assert(1, &[]);
    answer.assert_prints(&[
        "✓ Mutual exclusion",
        "✗ Progress",
        "livelock",
        "Attempting to enter",
        "repeat for ever",
        "is fair",
    ]);
    assert!(answer.out.lines().any(|line| line.trim_start().starts_with('M') && line.contains('↻')));
    assert_eq!(answer.err, "", "no progress bar is drawn into a pipe");
}

#[test]
fn the_settings_and_limits_are_named() {
    interleave(&["check", "semaphore-three.c", "--semaphores", "any"]).assert_prints(&["semaphores `any`"]);
    interleave(&["check", "bakery", "--set", "N=2"]).assert_prints(&["passed 3", "holds within limits"]);
    assert_eq!(interleave(&["check", "bakery", "--set", "N=2", "--max-value", "5", "--json"]).json()["max_value"], 5);
}

#[test]
fn only_safety_leaves_out_the_rest() {
    let answer = interleave(&["check", "back-off.c", "--only", "safety", "--json"]);
    answer.assert(0, &[]);
    let keys: Vec<String> = answer.json()["properties"].as_object().unwrap().keys().cloned().collect();
    assert_eq!(keys, ["mutual_exclusion", "deadlock_freedom", "assertions"]);
}

#[test]
fn out_of_states_is_unknown() {
    let answer = interleave(&["check", "peterson.c", "--max-states", "10", "--json"]);
    answer.assert(3, &[]);
    assert_eq!(answer.json()["properties"]["mutual_exclusion"]["verdict"], "unknown");
}

#[test]
fn final_values_keep_their_types() {
    let folder =
        Folder::with("p.c", "enum Mood { GLAD }; Mood m; bool b[1]; int n; void P() { b[0] = true; n = rand(-1, 0); }");
    let outcomes = &folder.interleave(&["check", "p.c", "--json"]).json()["outcomes"];
    assert_eq!(*outcomes, json!({ "m": ["GLAD"], "b[0]": [true], "n": [-1, 0] }));
    folder.interleave(&["check", "p.c"]).assert_prints(&["n: -1, 0"]);
}

fn homework() -> Folder {
    Folder::with("a.c", program("peterson.c"))
        .and("b.c", "void P() {\n  x = ;\n}")
        .and("c.c", program("flag-then-look.c"))
}

#[test]
fn json_has_a_line_for_every_file_even_a_broken_one() {
    let answer = homework().interleave(&["check", "--json", "a.c", "b.c", "c.c", "d.c"]);
    answer.assert(2, &["b.c:2:7"]);
    let objects: Vec<Value> = answer.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let results: Vec<Value> = objects.iter().map(|object| json!([object["file"], object["status"]])).collect();
    assert_eq!(json!(results), json!([["a.c", "ok"], ["b.c", "bad_input"], ["c.c", "violated"], ["d.c", "bad_input"]]));
    assert_eq!(objects[1]["error"], "line 2, column 7: expected a value, but found `;`");
    assert_eq!(objects[1]["diagnostics"][0]["line"], 2);
}

#[test]
fn many_files_end_with_a_summary_and_the_gravest_exit_code() {
    let folder = homework().and("e.c", program("bakery.c"));
    folder.interleave(&["check", "a.c", "b.c", "c.c"]).assert_prints(&[
        "a.c   ok         Waiting bound: 1",
        "b.c   bad input  line 2, column 7",
        "c.c   violated   It can deadlock",
        "3 files: 1 ok, 1 violated, 1 bad input",
    ]);
    for (files, code) in [(["a.c", "a.c"], 0), (["e.c", "a.c"], 3), (["c.c", "e.c"], 1), (["b.c", "c.c"], 2)] {
        folder.interleave(&[&["check", "--max-states", "200"][..], &files].concat()).assert(code, &[]);
    }
}

#[cfg(unix)]
#[test]
fn the_replay_command_works_in_a_shell_whatever_the_file_is_called() {
    let source = "const int N = 1; semaphore s = N; void P() { wait(s); critical_section(); signal(s); }
        void main() { cobegin { P(); P(); } }";
    for name in ["plain.c", "it's a $(false) `one`; *.c", "-dash.c", "new\nline\x1b.c"] {
        let folder = Folder::with(name, source);
        let report = folder.interleave(&["check", "--set", "N=2", "--semaphores", "busy", "--", name]).out;
        let command = report.lines().find_map(|line| line.trim().strip_prefix("Replay: interleave")).unwrap();
        let script = format!("\"$0\" {command}");
        let replayed = Answer::of(Command::new("bash").args(["-c", &script, BINARY]).current_dir(folder.path()));
        replayed.assert(1, &["Mutual exclusion is broken"]);
        replayed.assert_prints(&["semaphores busy"]);
    }
}
