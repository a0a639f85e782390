use interleave_machine::run::{AlarmKind, inspect};

use crate::exploration::{Found, explore};
use crate::support::{Run, assert_has, first_error, outcomes};

const GATE: &str = "monitor m { condition c[2];
        void pass() { c[1].wait(); work(); } void open() { c[1].signal(); work(); } void all() { broadcast(c[1]); } }
    void W(int i) { m.pass(); } void S() { open(); } void B() { m.all(); }
    void main() { cobegin { W(0); W(1); S(); B(); } }";

/// Who is inside, the entry queue, the signallers, and the waiters.
fn room(run: &Run) -> (Option<usize>, Vec<usize>, Vec<usize>, Vec<usize>) {
    let monitor = inspect::monitors(&run.machine, &run.snapshot).remove(0);
    (monitor.lock.owner, monitor.lock.queue, monitor.signallers, monitor.conditions[1].queue.clone())
}

#[test]
fn under_hoare_the_woken_runs_at_once_and_the_signaller_goes_before_newcomers() {
    let mut run = Run::new(GATE);
    assert_eq!(room(run.go("W(0) W(0) S W(1)")), (Some(2), vec![1], vec![], vec![0]));
    assert_has(&run.told("S"), "hands the monitor to W(0)");
    assert_eq!(room(&run), (Some(0), vec![1], vec![2], vec![]));
    assert_eq!(room(run.go("W(0) W(0)")), (Some(2), vec![1], vec![], vec![]));
}

#[test]
fn under_mesa_the_woken_joins_the_end_of_the_entry_queue() {
    let mut run = Run::with(&[("signal", "mesa")], GATE);
    assert_eq!(room(run.go("W(0) W(0) S W(1) S")), (Some(2), vec![1, 0], vec![], vec![]));
    assert_eq!(run.status("W(0)"), "Waiting to enter `m`, held by S");
    assert_eq!(run.machine.relevant_settings(), ["signal", "locks", "wakeups"]);
}

#[test]
fn a_broadcast_wakes_all_as_mesa_does_and_a_lone_signal_is_lost() {
    let mut run = Run::new(GATE);
    assert_has(&run.told("S S"), "the signal is lost");
    assert_has(&run.told("S S W(1) W(1) W(0) W(0) B B"), "so W(1) and W(0) may go on once the monitor is free.");
    assert_eq!(room(&run), (Some(3), vec![1, 0], vec![], vec![]));
}

#[test]
fn if_is_right_only_under_hoare() {
    let source = |test: &str| {
        format!(
            "monitor m {{ int n; condition some;
                void put() {{ n++; signal(some); }} void take() {{ {test} (n == 0) wait(some); n--; }} }}
            invariant m.n >= 0;
            void P() {{ put(); put(); }} void C() {{ take(); }} void main() {{ cobegin {{ P(); C(); C(); }} }}"
        )
    };
    let found = |test, signal| explore(&Run::with(&[("signal", signal)], &source(test)).machine);
    assert!(found("if", "mesa").broken_rule);
    for (test, signal) in [("if", "hoare"), ("while", "hoare"), ("while", "mesa")] {
        assert_eq!(found(test, signal), Found::default());
    }
}

#[test]
fn instances_are_independent_and_initialised() {
    let source = "type counter = monitor var n: integer; procedure add; begin n := n + 1 end; begin n := 5 end;
        var a, b: counter;
        begin cobegin a.add; a.add; b.add coend end.";
    assert_eq!((outcomes(source, "a.n"), outcomes(source, "b.n")), (vec![7], vec![6]));
    assert_eq!(Run::new(source).go("P1 P3").status("P3"), "Inside `b`");
}

#[test]
fn a_nested_wait_keeps_the_outer_monitor() {
    let mut run = Run::new(
        "monitor outer { void get() { inner.get(); } void put() { inner.put(); } }
         monitor inner { condition c; void get() { wait(c); } void put() { signal(c); } }
         void A() { outer.get(); } void B() { outer.put(); }",
    );
    assert_eq!(run.go("A A A B").alarm_kinds(), [AlarmKind::Deadlock]);
    assert_has(&run.alarms()[0].message, "A waits on `inner.c`; B waits to enter `outer`, held by A");
}

#[test]
fn a_server_rests_on_its_condition() {
    let source =
        "monitor m { int n; condition c; void put() { n++; signal(c); } void get() { while (n == 0) wait(c); n--; } }
        server void S() { while (true) get(); } void C() { put(); }";
    assert!(!explore(&Run::new(source).machine).deadlock);
    assert!(explore(&Run::new(&source.replace("server ", "")).machine).deadlock);
}

#[test]
fn a_monitor_may_call_its_routines_wait_and_signal() {
    let source = "monitor s { int n; condition c; void wait() { if (n == 0) wait(c); n--; } void signal() { n++; if (!empty(c)) signal(c); } }
        void A() { s.wait(); } void B() { s.signal(); }";
    assert_eq!(outcomes(source, "s.n"), [0]);
}

#[test]
fn misuse_is_refused() {
    let monitor = "monitor m { export f; int n; condition c; void f() { } void g() { } }\n";
    let error = |rest: &str| first_error(&format!("{monitor}{rest}"));
    assert_has(&error("void P() { signal(m.c); }"), "2:19: `m.c` can only be used inside its monitor");
    assert_has(&error("void P() { m.n = 1; }"), "can only be used inside its monitor");
    assert_has(&error("void P() { m.h(); }"), "`m` has no `h`");
    assert_has(&error("void P() { g(); }"), "2:12: the monitor `m` does not export `g`");
    assert_has(&error("monitor k { void f() { } } void P() { f(); }"), "several monitors");
    assert_has(&error("condition d; void P() { wait(d); }"), "outside a monitor");
    let mut run = Run::new("lock l; condition c; void P() { wait(c, l); }");
    assert_has(&run.go("P").alarms()[0].message, "only the owner of `l` may wait with it");
}
