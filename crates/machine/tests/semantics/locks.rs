use interleave_machine::run::{AlarmKind, inspect};

use crate::exploration::explore;
use crate::support::{Run, assert_has, first_error, outcomes};

const THREE: &str =
    "lock l; void P(int i) { acquire(l); work(); release(l); } void main() { cobegin { P(0); P(1); P(2); } }";

#[test]
fn a_lock_passes_to_the_oldest_waiter() {
    let mut run = Run::new(THREE);
    assert_eq!(run.told("P(0) P(2)"), "P(2) finds `l` held by P(0), so it joins the queue.");
    assert_eq!(run.go("P(1)").status("P(1)"), "Waiting for `l`, held by P(0)");
    assert_has(&run.refusal("P(1)"), "P(1) is waiting for l, held by P(0)");
    assert_has(&run.told("P(0) P(0)"), "releases `l` to P(2)");
    let lock = inspect::locks(&run.machine, &run.snapshot).remove(0);
    assert_eq!((lock.owner, lock.queue), (Some(2), vec![1]));
    assert_eq!(run.snapshot.holders, [(lock.cell, 2)]);
    let table = run.machine.table("P(1)").unwrap();
    assert_eq!((table[1][4].as_str(), table[2][4].as_str()), ("free", "P(1)"));
}

#[test]
fn only_the_owner_may_release() {
    let mut run = Run::new("lock l; void A() { acquire(l); } void B() { release(l); }");
    assert_has(&run.go("A B").alarms()[0].message, "only the owner of `l` may release it, and A holds it");
}

#[test]
fn a_crash_keeps_the_lock_but_leaves_its_queue() {
    let mut run = Run::new(THREE);
    assert_has(&run.told("P(0) P(1) P(2) crash:P(1) P(0) P(0)"), "releases `l` to P(2)");
    let mut run = Run::new(THREE);
    assert_has(&run.go("P(0) P(1) crash:P(0)").alarms()[0].message, "held by P(0) (crashed)");
}

#[test]
fn crossed_locks_deadlock_while_a_third_user_still_runs() {
    let mut run = Run::new(
        "lock a, b; void A() { acquire(a); acquire(b); } void B() { acquire(b); acquire(a); }
         void C() { work(); acquire(a); release(a); }",
    );
    assert_eq!(run.go("A B A B").alarm_kinds(), [AlarmKind::Deadlock]);
    assert_eq!(run.alarms()[0].waits_for, [(0, 1), (1, 0)]);
    assert!(explore(&run.machine).deadlock);
}

#[test]
fn a_region_is_left_however_its_statement_ends() {
    let source = "int n; int add() { critical n do { n = n + 1; return n; } }
        void P() { for (int k = 0; k < 3; k++) critical n { if (k == 0) continue; if (k == 2) break; n = n + 1; } add(); }
        void main() { cobegin { P(); P(); } }";
    assert_eq!(outcomes(source, "n"), [4]);
    assert!(!explore(&Run::new(source).machine).deadlock);
}

#[test]
fn a_server_does_not_rest_at_a_lock() {
    let source =
        "lock l; server void S() { while (true) { acquire(l); work(); release(l); } } void T() { acquire(l); }";
    assert_eq!(Run::new(source).go("T S").alarm_kinds(), [AlarmKind::Deadlock]);
}

#[test]
fn misuse_is_refused() {
    assert_has(&first_error("lock l; void P() { aquire(l); }"), "did you mean `acquire`?");
    assert_has(&first_error("lock l; void P() { grab(l); }"), "it is given a lock");
    assert_has(&first_error("lock l; void P() { wait(l); }"), "`acquire` and `release`");
    assert_has(&first_error("lock l; void P() { l = 1; }"), "no value to read or assign");
    assert_has(&first_error("lock l = 1; void P() { }"), "cannot be given a value");
    assert_has(&first_error("void P() { acquire(mutex); }"), "`mutex` is not declared");
    assert_has(&first_error("int l; void P() { acquire(l); }"), "needs a lock");
    assert_has(&first_error("void P() { lock l; }"), "the lock `l` would be private");
}
