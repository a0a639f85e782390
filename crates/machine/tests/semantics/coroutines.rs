use crate::exploration::{Found, explore};
use crate::support::{Run, assert_has, first_error, outcomes};

#[test]
fn coroutines_keep_their_locals_and_the_suspended_hold_nothing_up() {
    let source = "coroutine boss, helper; int digits;
        void count() { int n = 1; while (true) { digits = digits * 10 + n; n++; transfer(helper, boss); } }
        void main() { newprocess(count, helper); transfer(boss, helper); transfer(boss, helper); }";
    assert_eq!(outcomes(source, "digits"), [12]);
    let mut run = Run::new(source);
    assert_eq!(run.told("main main"), "main transfers to count.");
    assert_has(&run.refusal("main"), "suspended");
    assert_eq!(explore(&run.machine), Found::default());
}

#[test]
fn an_interrupt_suspends_the_running_coroutine_in_mid_statement() {
    let mut run = Run::new(
        "coroutine driver, current; int r;
         void clock() { while (true) { iotransfer(driver, current); r = 10; } }
         void main() { newprocess(clock, driver); transfer(current, driver); r = r + 1; }",
    );
    assert_has(&run.go("main main").refusal("irq:clock"), "not waiting for an interrupt");
    assert_eq!(run.told("clock main irq:clock"), "An interrupt suspends main and resumes clock.");
    assert_eq!(run.go("clock").value("r"), 10);
    assert_eq!(run.go("clock main").value("r"), 1);
    assert!(run.snapshot.state.is_finished());
    assert_eq!(explore(&run.machine), Found::default());
}

#[test]
fn misuse_is_refused() {
    assert_has(
        &Run::new("coroutine a, b; void main() { transfer(a, b); }").go("main").alarms()[0].message,
        "names nobody",
    );
    let twice = "coroutine c; void P() { } void main() { while (true) newprocess(P, c); }";
    assert_has(&Run::new(twice).go("main main").alarms()[0].message, "exists already");
    assert_has(&first_error("int c; void P() { } void main() { newprocess(P, c); }"), "declare it as `coroutine`");
    assert_has(&first_error("int n; void P(int i) { } void main() { newprocess(P(n)); }"), "must be constants");
}
