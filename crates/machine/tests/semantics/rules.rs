//! Exclusion and invariants. A broken rule raises an alarm, and the run can go on.

use interleave_machine::run::AlarmKind::{Exclusion, Invariant};

use crate::support::{Run, assert_has};

#[test]
fn by_default_at_most_one_is_inside() {
    let mut run = Run::new("int x; void A() { critical_section(); x = 1; } void B() { critical_section(); x = 2; }");
    assert_eq!(run.go("A").alarm_kinds(), []);
    assert_eq!(run.go("B").alarm_kinds(), [Exclusion]);
    assert_eq!(run.alarms()[0].message, "A and B are in the critical section at the same time.");
    assert_eq!(run.go("A").alarm_kinds(), []);
}

#[test]
fn an_exclusion_rule_replaces_the_default() {
    let mut run = Run::new(
        "critical eat; remainder think;
         exclusion forall(k, 0, 3, !(inside(eat, k) && inside(eat, (k + 1) % 4)));
         void P(int i) { while (true) { eat(); think(); } }
         void main() { cobegin { for (int i = 0; i < 4; i++) P(i); } }",
    );
    assert_eq!(run.go("P(0) P(2)").alarm_kinds(), []);
    assert_eq!(run.go("P(2) P(3)").alarm_kinds(), [Exclusion]);
    assert_eq!(run.alarms()[0].processes, [0, 3]);
}

#[test]
fn an_invariant_is_judged_at_the_start_and_after_every_step() {
    let mut run = Run::new("int x = 1; invariant x == 0; void P() { x = 0; x = 2; }");
    assert_eq!(run.alarm_kinds(), [Invariant]);
    assert_eq!(run.go("P").alarm_kinds(), []);
    assert_eq!(run.go("P").alarm_kinds(), [Invariant]);
}

#[test]
fn an_activity_lasts_until_the_next_step() {
    let mut run = Run::new("int x; invariant inside(cook) == 0; void P() { x = 1; cook(); x = 2; }");
    assert_eq!([(); 3].map(|()| run.go("P").alarms().len()), [0, 1, 0]);
}

#[test]
fn a_rule_that_cannot_be_evaluated_is_broken() {
    let mut run = Run::new("int x = 1; invariant 1 / x == 1; void P() { x = 0; }");
    assert_has(&run.go("P").alarms()[0].message, "division by zero");
}

#[test]
fn exists_needs_one_witness() {
    let mut run = Run::new(
        "bool up[2] = {true, true}; invariant exists(k, 0, 1, up[k]); void P() { up[0] = false; up[1] = false; }",
    );
    assert_eq!([(); 2].map(|()| run.go("P").alarms().len()), [0, 1]);
}
