//! A run-time error stops the run at its line.

use interleave_machine::run::AlarmKind;

use crate::support::{Run, assert_has};

#[test]
fn each_fault_names_its_place_process_and_cause() {
    for (statement, place, cause) in [
        ("x = 1 / zero;", "line 3, column 5", "division by zero"),
        ("x = 1 % zero;", "line 3, column 5", "division by zero"),
        ("a[zero + 3] = 1;", "line 3, column 1", "is 3, outside 0..2"),
        ("x = a[zero - 1];", "line 3, column 5", "is -1, outside 0..2"),
        ("x = big + 1;", "line 3, column 5", "overflow"),
        ("x = big * big;", "line 3, column 5", "overflow"),
        ("x = (-big - 1) / (zero - 1);", "line 3, column 5", "overflow"),
        ("x = abs(-big - 1);", "line 3, column 5", "overflow"),
        ("fetch_and_add(&big, 1);", "line 3, column 1", "overflow"),
        ("signal(full);", "line 3, column 1", "overflow"),
        ("assert(zero == 1);", "line 3, column 1", "`assert(zero == 1)` fails"),
        ("x = random(zero);", "line 3, column 5", "no number"),
    ] {
        let globals = "int x, zero, a[3], big = 2147483647; semaphore full = 2147483647;";
        let alarms = Run::new(&format!("{globals}\nvoid P() {{\n{statement}\n}}")).finish().alarms();
        assert_eq!((alarms[0].kind, &alarms[0].processes[..]), (AlarmKind::Error, &[0][..]), "{statement}");
        assert_has(&alarms[0].message, &format!("At {place}, in P: "));
        assert_has(&alarms[0].message, cause);
    }
}

#[test]
fn nobody_moves_after_a_fault() {
    let mut run = Run::new("void A() { assert(false); } void B() { work(); }");
    assert_has(&run.refusal("A B"), "the run has stopped");
}

#[test]
fn a_fault_in_the_next_statement_waits_for_its_own_step() {
    let mut run = Run::new("semaphore s[2]; int x; void P() { int k = 2; x = 1; wait(s[k]); }");
    assert_eq!((run.go("P P").value("x"), run.alarms().len()), (1, 0));
    assert_eq!(run.go("P").alarm_kinds(), [AlarmKind::Error]);
}

#[test]
fn the_main_program_can_fault_before_and_after() {
    let before = Run::new("semaphore s; void P() { work(); } void main() { wait(s); cobegin { P(); } }");
    assert_has(&before.alarms()[0].message, "in the main program");
    let mut after = Run::new("int x; void P() { x = 1; } void main() { cobegin { P(); } assert(x == 2); }");
    assert_has(&after.go("P").alarms()[0].message, "in the main program");
}

#[test]
fn a_subrange_is_checked() {
    let mut run = Run::new("program p; var n: 0..2; process A; begin while true do n := n + 1 end;");
    assert_has(&run.finish().alarms()[0].message, "the value 3 is outside 0..2");
}
