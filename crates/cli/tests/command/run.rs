use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::support::{BINARY, Folder, interleave, program};

const M1_TO_M8: &str = "P1 P2 P3 | P1 | P1 | P1 P2 P2 | P1 | P2 | P1 P1 P2";

fn rows(arguments: &[&str]) -> usize {
    interleave(&[&["run", "--format", "csv"], arguments].concat()).out.lines().count() - 1
}

#[test]
fn the_m1_to_m8_table_comes_out_byte_for_byte() {
    let from_file = ["semaphore-m1-m8.pas", "--semaphores", "busy", "--schedule", M1_TO_M8];
    for arguments in [&from_file[..], &["semaphore-m1-m8"]] {
        let answer = interleave(&[&["run", "--format", "csv"], arguments].concat());
        assert_eq!((answer.code, answer.out, answer.err), (0, program("semaphore-m1-m8.csv"), String::new()));
    }
}

#[test]
fn an_impossible_schedule_prints_no_table() {
    let answer = interleave(&["run", "semaphore-m1-m8.pas", "--schedule", M1_TO_M8]);
    answer.assert(2, &["step 11", "`P1`", "asleep"]);
    assert_eq!(answer.out, "");
}

#[test]
fn a_seed_repeats_and_so_does_no_seed() {
    let table = |seed: &[&str]| interleave(&[&["run", "peterson.c", "--format", "csv"], seed].concat()).out;
    assert_eq!(table(&["--seed", "5"]), table(&["--seed", "5"]));
    assert_ne!(table(&["--seed", "5"]), table(&["--seed", "6"]));
    assert_eq!(table(&[]), table(&[]));
}

#[test]
fn steps_limits_any_run_but_a_schedule_is_otherwise_run_whole() {
    let long = "P(0) ".repeat(3000);
    assert_eq!(rows(&["peterson.c", "--steps", "7"]), 8);
    assert_eq!(rows(&["peterson.c", "--steps", "0"]), 1);
    assert_eq!(rows(&["peterson.c", "--schedule", &long]), 3001);
    assert_eq!(rows(&["peterson.c", "--schedule", &long, "--steps", "2"]), 3);
    assert_eq!(rows(&["semaphore-m1-m8", "--steps", "4"]), 3);
    assert_eq!(rows(&["lost-update.c", "--steps", "999"]), 45);
    interleave(&["run", "peterson.c"]).assert(0, &["stopped after 1000 steps"]);
}

#[test]
fn a_lesson_plays_the_first_scenario_that_applies() {
    interleave(&["run", "semaphore-m1-m8"]).assert_prints(&["Scenario “M1 to M8”", "M3    P1 enters its critical"]);
    interleave(&["run", "semaphore-m1-m8", "--semaphores", "fifo"]).assert_prints(&["A queue lets P3 in"]);
    interleave(&["run", "semaphore-m1-m8", "--scenario", "2"]).assert_prints(&["A queue lets P3 in", "fifo"]);
    interleave(&["run", "semaphore-m1-m8", "--semaphores", "any"]).assert_prints(&["A random run"]);
    interleave(&["run", "test-and-set", "--set", "N=5"]).assert_prints(&["Scenario", "P(4)"]);
    interleave(&["run", "bakery", "--set", "N=2"]).assert_prints(&["A random run"]);
    interleave(&["run", "peterson", "--scenario", "9"]).assert(2, &["no scenario 9", "2 (A crash in the remainder)"]);
}

#[test]
fn a_scenario_brings_the_sizes_that_it_names() {
    interleave(&["run", "shared-printer", "--scenario", "2"]).assert_prints(&["One job at a time", "acquire(printer)"]);
    interleave(&["run", "shared-printer", "--set", "LOCKING=1"]).assert_prints(&["One job at a time"]);
    interleave(&["run", "shared-printer", "--scenario", "2", "--set", "LOCKING=0"]).assert(2, &["other settings"]);
}

#[test]
fn a_rule_broken_in_the_middle_of_a_moment_counts() {
    let answer =
        interleave(&["run", "look-then-flag.c", "--schedule", "P(0) P(1) P(0) P(1) P(0) P(1) P(0) P(1) P(0) |"]);
    answer.assert(1, &["Mutual exclusion is broken at M2 (step 8)", "P(0) and P(1)"]);
    assert!(answer.out.trim_end().ends_with("P(1)                 -"), "only one is inside at the end: {answer:?}");
}

#[test]
fn a_deadlock_and_a_fault_say_what_happened_to_whom() {
    interleave(&["run", "crossed-semaphores.c", "--schedule", "first second first second"])
        .assert(1, &["Deadlock", "first waits for `q`, held by second"]);
    let folder = Folder::with("p.c", "int x;\nvoid P() {\n  x = 1 / x;\n}");
    folder.interleave(&["run", "p.c"]).assert(1, &["p.c:3:7", "in P: division by zero", "x = 1 / x;"]);
}

#[test]
fn course_files_wake_any_waiter_unless_told_otherwise() {
    let source = program("semaphore-three.c");
    let folder = Folder::with("p.CM", &source).and("p.c", &source);
    let schedule = ["--schedule", "P(0) P(1) P(2) P(0) P(0):1"];
    for (arguments, code) in
        [(&["run", "p.CM"][..], 0), (&["run", "p.CM", "--semaphores", "fifo"], 2), (&["run", "p.c"], 2)]
    {
        folder.interleave(&[arguments, &schedule].concat()).assert(code, &[]);
    }
}

#[test]
fn output_follows_the_table_but_stays_out_of_an_export() {
    let folder = Folder::with("p.c", "void P() { print(6 * 7); } void main() { print(2 * 9); cobegin { P(); } }");
    folder.interleave(&["run", "p.c"]).assert_prints(&["Output:\n18\n42\n"]);
    let export = folder.interleave(&["run", "p.c", "--format", "json", "--narrate"]);
    export.assert(0, &["18\n42\n", "P prints"]);
    assert_eq!(export.json()["rows"][1][1], "print(6 * 7)");
}

#[test]
fn an_endless_run_streams_and_ends_quietly_when_its_reader_goes() {
    for format in ["table", "json"] {
        let arguments = ["run", "peterson", "--seed", "1", "--steps", "4000000000", "--format", format];
        let mut child =
            Command::new(BINARY).args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(5).count(), 5);
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), ended.stderr), (Some(141), Vec::new()));
    }
}

#[test]
fn list_names_every_lesson() {
    let (plain, json) = (interleave(&["list"]), interleave(&["list", "--json"]).json());
    assert_eq!(json.as_array().unwrap().len(), interleave_lesson::catalogue().len());
    for (object, listing) in json.as_array().unwrap().iter().zip(interleave_lesson::catalogue()) {
        assert_eq!([&object["id"], &object["title"]], [listing.id, listing.title]);
        plain.assert_prints(&[listing.id, listing.title, listing.chapter]);
    }
}
