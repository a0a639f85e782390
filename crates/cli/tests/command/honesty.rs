//! What a report says of its own footing: assumptions, omissions, other settings and time.

use serde_json::json;

use crate::support::{Folder, interleave};

const ONE_CONDITION: &str = "lock door; condition change; int plates;
void cook() { while (true) { acquire(door); while (plates == 1) wait(change, door); plates = 1; signal(change); release(door); stir(); } }
void diner() { while (true) { acquire(door); while (plates == 0) wait(change, door); plates = 0; signal(change); release(door); } }
void main() { cobegin { cook(); diner(); diner(); } }";

#[test]
fn a_report_says_what_it_assumed_and_what_it_left_out() {
    let folder = Folder::with("soup.c", ONE_CONDITION);
    let report = folder.interleave(&["check", "soup.c", "--json"]).json();
    let assumptions = report["assumptions"].to_string();
    for part in ["1 of `cook` and 2 of `diner`", "`stir` is not defined", "goes to its oldest waiter"] {
        assert!(assumptions.contains(part), "{part}: {assumptions}");
    }
    assert_eq!(report["not_checked"]["starvation_freedom"], "no critical section is marked");
    folder
        .interleave(&["check", "soup.c"])
        .assert_prints(&["Assumes 3 processes, first-come locks", "What this rests on"]);
    assert_eq!(interleave(&["check", "peterson.c", "--json"]).json()["not_checked"], json!({}));
    let safety = interleave(&["check", "peterson.c", "--only", "safety", "--json"]).json();
    assert_eq!(safety["not_checked"]["progress"], "only safety was asked for");
}

#[test]
fn a_course_program_is_told_where_its_own_tool_differs() {
    let folder =
        Folder::with("lab.cm", "int n; void P() { n = 1; cout << \"n is \" << n; } main() { cobegin { P(); P(); } }");
    assert!(
        folder.interleave(&["check", "lab.cm", "--json"]).json()["assumptions"].to_string().contains("BACI can switch")
    );
}

#[test]
fn a_verdict_that_needs_a_setting_says_so_and_offers_the_run() {
    let folder = Folder::with("soup.c", ONE_CONDITION.replace(" stir();", ""));
    let fails_with = |flags: &[&str]| {
        let answer = folder.interleave(&[&["check", "soup.c", "--json"], flags].concat());
        answer.assert(0, &[]);
        answer.json()["properties"]["deadlock_freedom"]["fails_with"].clone()
    };
    assert_eq!(fails_with(&[]), json!(["locks=any"]));
    assert_eq!(fails_with(&["--only", "safety"]), json!([]));
    let answer = folder.interleave(&["check", "soup.c", "--locks", "fifo"]);
    answer.assert_prints(&[
        "but with --locks any: It can deadlock",
        "To see it: interleave run soup.c --locks any --schedule",
    ]);
    let schedule = answer.out.split('\'').nth(1).unwrap();
    folder
        .interleave(&["run", "soup.c", "--locks", "any", "--schedule", schedule])
        .assert(1, &["No process can ever go on"]);
    let peterson = interleave(&["check", "peterson.c", "--json"]).json();
    assert_eq!(peterson["properties"]["mutual_exclusion"]["fails_with"], json!(["memory=tso"]));
}

#[test]
fn a_check_that_runs_out_of_time_reports_what_is_settled() {
    let wide = "bool a[40]; process p() { while (true) a[random(40)] = random(2); }";
    let answer = Folder::with("wide.c", wide).interleave(&["check", "wide.c", "--max-seconds", "0.05"]);
    answer.assert(3, &[]);
    answer.assert_prints(&["? No deadlock", "allowed"]);
    for wrong in ["0", "-1", "soon", "NaN"] {
        interleave(&["check", "peterson.c", &format!("--max-seconds={wrong}")]).assert(2, &["number of seconds"]);
    }
}

#[test]
fn a_violation_is_told_before_the_search_ends() {
    let answer = interleave(&["check", "large/many-processes.c", "--max-states", "100000"]);
    answer.assert(1, &["✗ Two can be inside at once (still checking the rest)"]);
}
