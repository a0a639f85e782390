use interleave_machine::run::AlarmKind::Deadlock;

use crate::support::{MUTEX, Run, assert_has};

#[test]
fn a_crashed_process_never_moves_again() {
    let mut run = Run::new(MUTEX);
    assert_eq!(run.refusal("crash:P(0) P(0)"), "P(0) has crashed");
    assert_eq!(run.refusal("crash:P(0)"), "P(0) has crashed");
}

#[test]
fn a_crash_in_the_remainder_harms_nobody() {
    assert_eq!(Run::new(MUTEX).go("crash:P(0) P(1) P(2) P(1) P(1) P(2)").alarm_kinds(), []);
}

#[test]
fn a_crashed_holder_keeps_the_semaphore() {
    for flavour in ["fifo", "any", "busy"] {
        let mut run = Run::under(flavour, MUTEX);
        assert_eq!(run.go("P(0) P(0) crash:P(0) P(1) P(2)").alarm_kinds(), [Deadlock], "{flavour}");
        assert_has(&run.alarms()[0].message, "held by P(0) (crashed)");
    }
}

#[test]
fn a_signal_is_not_wasted_on_a_crashed_sleeper() {
    assert_eq!(Run::new(MUTEX).go("P(0) P(1) P(2) crash:P(1) P(0) P(0) P(2)").snapshot.watches[2].entries, 1);
}

#[test]
fn what_follows_cobegin_never_runs_after_a_crash() {
    let mut run = Run::new("int x; void A() { work(); } void main() { cobegin { A(); A(); } x = 1; }");
    assert_eq!(run.go("crash:A#1").finish().value("x"), 0);
}
