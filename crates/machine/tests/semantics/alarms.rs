//! A deadlock is announced when it happens, and never falsely.

use interleave_machine::run::AlarmKind::Deadlock;

use crate::support::{Run, assert_has};

const CROSSED: &str = "semaphore s = 1, q = 1;
    void A() { wait(s); wait(q); signal(s); signal(q); }
    void B() { wait(q); wait(s); signal(q); signal(s); }";

#[test]
fn a_cycle_names_who_waits_for_whom() {
    for flavour in ["fifo", "any", "busy"] {
        let mut run = Run::under(flavour, CROSSED);
        assert_eq!(run.go("A B A").alarm_kinds(), []);
        assert_eq!(run.go("B").alarms()[0].waits_for, [(0, 1), (1, 0)]);
        assert_has(&run.alarms()[0].message, "A waits for `q`, held by B; B waits for `s`, held by A");
    }
}

#[test]
fn a_deadlock_of_only_some_processes_counts() {
    let mut run = Run::new(&format!("{CROSSED} void C() {{ while (true) work(); }}"));
    assert_eq!(run.go("A B A B").alarms()[0].processes, [0, 1]);
}

#[test]
fn spinning_counts_in_any_syntax() {
    for wait in [
        "while (!go) ;",
        "do { } while (!go);",
        "while (true) { if (go) break; }",
        "bool seen; while (!seen) seen = go;",
        "while (!ready()) ;",
        "while (!go) sleep(1);",
    ] {
        let mut run = Run::new(&format!(
            "bool go; bool ready() {{ return go; }} void A() {{ {wait} }} void B() {{ go = false; }}
            void main() {{ cobegin {{ A(); B(); }} }}"
        ));
        assert_eq!(run.go("A A A A A A").alarm_kinds(), [], "{wait}");
        assert_eq!(run.go("B").alarm_kinds(), [Deadlock], "{wait}");
    }
}

#[test]
fn a_loop_that_works_or_can_still_get_out_is_no_deadlock() {
    for body in [
        "while (!go) work();",
        "for (int k = 0; k < 900 && !go; k++) ;",
        "while (!go) go = random(2);",
        "while (!go) n++;",
    ] {
        let mut run = Run::new(&format!("bool go; int n; void A() {{ {body} }} void B() {{ go = false; }}"));
        assert_eq!(run.go("B A A A A A A").alarm_kinds(), [], "{body}");
    }
}

#[test]
fn a_livelock_is_no_deadlock() {
    let mut run = Run::new(include_str!("../../../../tests/programs/back-off.c"));
    for _ in 0..12 {
        assert_eq!(run.go("P(0) P(1)").alarm_kinds(), []);
    }
}

#[test]
fn a_server_may_rest_only_at_its_wait_for_work() {
    let shop = |modifier| {
        Run::new(&format!(
            "semaphore customers, paid; void customer() {{ signal(customers); }}
             {modifier} void barber() {{ while (true) {{ wait(customers); cut(); wait(paid); }} }}"
        ))
    };
    assert_eq!(shop("server").go("barber crash:customer").alarm_kinds(), []);
    assert_eq!(shop("").go("barber crash:customer").alarm_kinds(), [Deadlock]);
    assert_eq!(shop("server").go("customer barber barber barber").alarm_kinds(), [Deadlock]);
}
