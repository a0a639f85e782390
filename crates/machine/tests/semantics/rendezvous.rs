use interleave_machine::run::{AlarmKind, inspect};

use crate::exploration::{Found, explore};
use crate::support::{Run, assert_has, first_error, outcomes};

const DOUBLER: &str = "int got;
    void S() { entry twice(int x, int &y); accept twice(int x, int &y) { y = 2 * x; return; } }
    void C() { S.twice(4, got); }";

#[test]
fn the_caller_waits_through_the_accept_and_data_goes_both_ways() {
    for schedule in ["C C S", "S C C"] {
        let mut run = Run::new(DOUBLER);
        assert_eq!(run.go(schedule).status("C"), "Waiting for the end of the rendezvous at `S.twice`");
        let meeting = inspect::rendezvous(&run.machine, &run.snapshot).remove(0);
        assert_eq!((meeting.server, meeting.caller), (0, 1));
        assert_eq!(run.finish().value("got"), 8);
    }
    assert_eq!(explore(&Run::new(DOUBLER).machine), Found::default());
}

#[test]
fn either_side_may_crash() {
    assert_eq!(Run::new(DOUBLER).go("C C S crash:C S S").alarm_kinds(), []);
    assert_eq!(Run::new(DOUBLER).go("C C S crash:S").alarm_kinds(), [AlarmKind::Deadlock]);
}

fn choosing(select: &str) -> String {
    format!("mailbox a, b; int v; void P() {{ send(a, 1); send(b, 2); {select} }}")
}

#[test]
fn a_select_takes_any_open_alternative_that_is_ready() {
    assert_eq!(outcomes(&choosing("select { a ? v; or receive(b, v); }"), "v"), [1, 2]);
    assert_eq!(outcomes(&choosing("pri select { b ? v; or a ? v; }"), "v"), [2]);
    assert_eq!(outcomes(&choosing("select { when (v > 0) => a ? v; or { b ? v; v++; } }"), "v"), [3]);
    assert_eq!(outcomes(&choosing("select { a ? 5; else v = 9; }"), "v"), [9]);
    let mut closed = Run::new(&choosing("select { when (false) => a ? v; }"));
    assert_has(&closed.finish().alarms()[0].message, "every alternative of this `select` is closed");
}

#[test]
fn two_selects_can_meet_and_the_sleeper_leaves_every_queue() {
    let source = "channel c, d; int v;
        void A() { int x; select { c ? x; v = x; or d ! 2; } }
        void B() { int x; select { c ! 1; or d ? x; v = x; } }";
    assert_eq!(outcomes(source, "v"), [1, 2]);
    assert!(Run::new(source).go("A B").snapshot.state.queues.iter().all(Vec::is_empty));
}

#[test]
fn polling_with_else_is_stuck_only_when_nobody_can_send() {
    let source = "channel c; void A() { int x; while (x == 0) select { c ? x; else } } void B() { work(); c ! 1; }";
    assert_eq!(explore(&Run::new(source).machine), Found::default());
    assert_eq!(Run::new(&source.replace("c ! 1;", "")).go("A A A A").alarm_kinds(), [AlarmKind::Deadlock]);
}

#[test]
fn terminate_waits_until_all_the_others_are_done() {
    let source = "channel c; int sum, after;
        void S() { int x; while (true) select { c ? x; atomic { sum += x; } or terminate; } }
        void C() { c ! 1; c ! 2; }
        void main() { cobegin { S(); S(); C(); } after = sum; }";
    assert_eq!(outcomes(source, "after"), [3]);
    assert_eq!(explore(&Run::new(source).machine), Found::default());
    assert_eq!(explore(&Run::with(&[("memory", "tso")], source).machine), Found::default());
    assert!(explore(&Run::new(&source.replace("or terminate;", "")).machine).deadlock);
}

#[test]
fn misuse_is_refused() {
    assert_has(&first_error("void S() { accept e; }"), "this process has no entry `e`");
    assert_has(&first_error("void S() { entry e(int x); accept e(int &x); }"), "parameters differ");
    assert_has(&first_error("void S() { entry e; } void C() { S.f(); }"), "`S` has no `f`");
    assert_has(&first_error("void S() { entry e; } void main() { cobegin { S(); S(); } }"), "needs one owner");
    assert_has(&first_error("void S() { select { work(); } }"), "cannot start with this");
    assert_has(&Run::new("void S() { entry e; } void C() { S.e(); }").go("C").alarms()[0].message, "has ended");
}
