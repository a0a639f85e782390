use interleave_machine::run::Schedule;

use crate::support::{MUTEX, Run, assert_has};

#[test]
fn bars_separate_moments_and_without_any_each_step_is_one() {
    let machine = Run::new(MUTEX).machine;
    let lengths = |text| Schedule::parse(&machine, text).unwrap().moments.iter().map(Vec::len).collect::<Vec<_>>();
    assert_eq!(lengths("P(0) P(1)\n\tP(2)"), [1, 1, 1]);
    assert_eq!(lengths("P(0) P(1)|P(2)"), [2, 1]);
    assert_eq!(lengths("| P(0) P(1) | |"), [2]);
    assert_eq!(lengths(" "), []);
}

#[test]
fn a_schedule_reads_back_from_its_text() {
    let machine =
        Run::new("int t = ...; void P(int i) { t = random(3); } void main() { cobegin { P(0); P(1); } }").machine;
    for text in ["", "P(0) P(1):2", "P(0) P(1) |", "P(0):1 crash:P(1) | P(0)", "init:t=1", "init:t=1 P(0) P(1) |"] {
        assert_eq!(Schedule::parse(&machine, text).unwrap().text(&machine), text);
    }
}

#[test]
fn a_refusal_names_the_step_and_the_reason() {
    let machine = Run::new(MUTEX).machine;
    for (text, start, reason) in [
        ("P(0) | P(1) P(1)", "step 3 of the schedule, `P(1)`,", "asleep in the queue of s"),
        ("P(0) P(7)", "step 2 of the schedule, `P(7)`,", "this program has P(0), P(1) and P(2)"),
        ("P(0):x", "step 1 of the schedule, `P(0):x`,", "a choice is a number"),
        ("P(0):1", "step 1 of the schedule, `P(0):1`,", "no choice here"),
        ("crash:Q", "step 1 of the schedule, `crash:Q`,", "no process called `Q`"),
        ("P(0) init:s=1", "step 2 of the schedule, `init:s=1`,", "before the first step"),
    ] {
        let error = machine.table(text).unwrap_err();
        assert!(error.starts_with(start), "{error}");
        assert_has(&error, reason);
    }
}
