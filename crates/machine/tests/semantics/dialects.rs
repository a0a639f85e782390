//! The run-time errors and the queues of BACI and Pascal-FC.

use interleave_machine::Dialect;

use crate::support::{Run, assert_has};

const BACI: (&str, &str) = ("dialect", "baci");
const PASCAL_FC: (&str, &str) = ("dialect", "pascal-fc");

/// The error at the end of the run that always moves the first process that can.
fn error(settings: &[(&str, &str)], source: &str) -> Option<String> {
    Run::with(settings, source).finish().snapshot.fault.take().map(|fault| fault.message)
}

#[track_caller]
fn fails_only_in(dialect: (&str, &str), source: &str, message: &str) {
    assert_has(&error(&[dialect], source).unwrap_or_default(), message);
    assert_eq!(error(&[], source), None);
}

#[test]
fn baci_stops_runs_that_an_ordinary_program_goes_on_with() {
    for (source, message) in [
        ("binarysem b = 1; void P() { signal(b); } void main() { cobegin { P(); } }", "`b` is signalled when it is 1"),
        ("binarysem b = 1; void P() { work(); } void main() { cobegin { P(); } signal(b); }", "`b` is signalled"),
        (
            "monitor inner { void f() { work(); } } monitor outer { void g() { f(); } } void main() { g(); }",
            "`inner` is called from inside the monitor `outer`",
        ),
        ("atomic void nap() { suspend(); } void main() { nap(); }", "inside an `atomic` routine"),
        ("int a[2]; void main() { int i = 0; while ((i < 2) && (a[i] == 0)) i++; }", "outside 0..1"),
        ("int n; void main() { if ((n == 0) || (6 / n > 1)) n = 1; }", "division by zero"),
    ] {
        fails_only_in(BACI, source, message);
    }
    let own = "monitor m { void f() { work(); } void g() { f(); } } void main() { g(); }";
    assert_eq!(error(&[BACI], own), None);
}

#[test]
fn pascal_fc_stops_runs_that_an_ordinary_program_goes_on_with() {
    let channel = "var c: channel of integer; process a; var x: integer; begin c ! 1 end;
        process b; var x: integer; begin c ! 2 end; begin cobegin a; b coend end.";
    for (source, message) in [
        (channel, "a is waiting to send on `c` too"),
        (&channel.replace("! 1", "? x").replace("! 2", "? x"), "one receiver at a time"),
        (&channel.replace("c ! 2", "select c ! 2 else null end"), "one sender at a time"),
        (
            "var s: semaphore; process p; begin initial(s, 1) end; begin cobegin p coend end.",
            "initialises the semaphore `s`",
        ),
        (
            "var n: integer; begin n := 3; case n of 1: n := 0; 2: n := 1 end end.",
            "no label of this `case` has the value 3",
        ),
        ("process p; begin work end; begin cobegin p; p coend end.", "`p` is started twice"),
        ("var c: char; n: integer; begin n := 128; c := chr(n) end.", "outside 0..127"),
        (
            "var a: array[1..2] of integer; i: integer; begin i := 1; while (i <= 2) and (a[i] = 0) do i := i + 1 end.",
            "outside 1..2",
        ),
        (
            "process type t; entry e; begin accept e do null end; var s: array[1..2] of t;
             process c; begin s[2].e end; begin cobegin s[1]; c coend end.",
            "never started",
        ),
    ] {
        fails_only_in(PASCAL_FC, source, message);
    }
    assert_eq!(error(&[PASCAL_FC], "var s: semaphore; begin initial(s, 1); wait(s) end."), None);
}

const QUEUES: &str = "monitor m { condition c;
        void nap(int rank) { waitc(c, rank); work(); waitc(c); }
        void rouse() { signalc(c); } }
    void W(int rank) { nap(rank); } void S() { rouse(); }
    void main() { cobegin { W(1); W(1); W(2); S(); S(); } }";

#[test]
fn baci_draws_among_the_waiters_with_the_best_priority() {
    let asleep = "W(2) W(2) W(1)#1 W(1)#1 W(1)#2 W(1)#2 S#1";
    assert_has(&Run::with(&[BACI], QUEUES).go(asleep).told("S#1:1"), "hands the monitor to W(1)#2");
    assert_has(&Run::with(&[BACI], QUEUES).go(asleep).refusal("S#1:2"), "from 0 to 1");
    assert_has(&Run::new(QUEUES).go(asleep).refusal("S#1:1"), "no choice");
}

#[test]
fn baci_draws_among_those_who_want_the_monitor() {
    assert_has(&Run::with(&[BACI], QUEUES).told("S#1 W(1)#1 W(2) S#1 S#1:1"), "leaves `m` to W(2)");
    // At a wait, a newcomer is drawn as readily as the signaller.
    let woken = "W(2) W(2) S#1 S#1 S#2 W(2)";
    assert_has(&Run::with(&[BACI], QUEUES).go(woken).told("W(2):1"), "to S#2");
    let leaves = QUEUES.replace("waitc(c);", "");
    assert_has(&Run::with(&[BACI], &leaves).go(woken).refusal("W(2):1"), "no choice");
}

#[test]
fn a_text_tells_its_dialect_only_by_more_than_its_spelling() {
    let dialect = |source: &str| Run::new(source).machine.program.dialect;
    assert_eq!(dialect(QUEUES), None);
    assert_eq!(dialect(&QUEUES.replace("void main", "void\nmain")), None);
    assert_eq!(dialect(&QUEUES.replace("void main", "main")), Some(Dialect::Baci));
    assert_eq!(dialect("semaphore s = 1; main() { wait(s); }"), None);
    assert_eq!(dialect("program p; var b: binarysem; begin signal(b) end."), Some(Dialect::Baci));
    let textbook = "program p; var s: semaphore; process q(i: integer); begin signal(s) end;
        begin initial(s, 0); cobegin q(1); q(2) coend end.";
    assert_eq!(dialect(textbook), Some(Dialect::PascalFc));
    assert_eq!(error(&[], textbook), None);
}

#[test]
fn only_the_differences_that_can_matter_are_listed() {
    let differences = |settings: &[_], source| Run::with(settings, source).machine.dialect_differences().join(" ");
    let loose = "int a, b; void main() { if (a == 0 && b == 0) a = 1; }";
    assert_eq!(differences(&[], loose), "");
    assert_has(&differences(&[BACI], loose), "Put it in brackets");
    assert_eq!(differences(&[BACI], "int a, b; void main() { if ((a == 0) && (b == 0)) a = 1; }"), "");
    assert_eq!(differences(&[BACI], QUEUES), "");
    assert_has(&differences(&[BACI, ("locks", "fifo")], QUEUES), "queues have no order");
    let timed = "var s: semaphore; process p; begin sleep(1); wait(s) end; begin cobegin p coend end.";
    assert_has(&differences(&[PASCAL_FC], timed), "wakes any sleeper");
    assert_has(&differences(&[PASCAL_FC], timed), "no clock");
}
