use interleave_machine::run::inspect;

use crate::exploration::{Found, explore};
use crate::support::{Run, assert_has};

fn tso(source: &str) -> Run {
    Run::with(&[("memory", "tso")], source)
}

#[test]
fn a_process_reads_its_own_stores_first_and_they_drain_in_order() {
    let mut run = tso("int x, y; void A() { x = 1; x = 2; y = x; } void B() { int seen = x; assert(seen == 0); }");
    assert_has(&run.refusal("drain:A"), "no buffered store");
    run.go("A A A A B B");
    assert_eq!(inspect::store_buffers(&run.machine, &run.snapshot)[0].stores, [(0, 1), (0, 2), (1, 2)]);
    assert_eq!(run.told("drain:A"), "The store `x` = 1 drains from the buffer of A to memory.");
    assert!(!run.go("drain:A").snapshot.state.is_finished());
    assert!(run.go("drain:A").snapshot.state.is_finished());
    assert_eq!(run.machine.queue_growth(0), Some(2));
}

#[test]
fn only_what_empties_the_buffer_keeps_a_store_before_a_load() {
    for (between, fails) in [
        ("", true),
        ("fence();", false),
        ("signal(s);", false),
        ("fetch_and_add(z, 0);", false),
        ("atomic { }", false),
        ("atomic { z = 0; }", false),
    ] {
        let source = format!(
            "semaphore s; int z, flag[2], saw[2]; void P(int i) {{ flag[i] = 1; {between} saw[i] = flag[1 - i]; }}
             void main() {{ cobegin {{ P(0); P(1); }} assert(saw[0] + saw[1] > 0); }}"
        );
        assert_eq!(!explore(&tso(&source).machine).faults.is_empty(), fails, "{between}");
        assert_eq!(explore(&Run::new(&source).machine), Found::default());
    }
}

#[test]
fn spinning_on_a_store_that_is_still_buffered_is_no_deadlock() {
    let mut run = tso("bool go; void A() { go = true; } void B() { while (!go); }");
    assert_eq!(run.go("A B B B").alarm_kinds(), []);
    assert_eq!(explore(&run.machine), Found::default());
}

#[test]
fn processes_on_one_cpu_share_its_buffer() {
    let source = "int x, seen; process a() { x = 1; work(); } process b() { int own = x; fence(); seen = own; }";
    let mut run = Run::with(&[("memory", "tso"), ("cpus", "1")], source);
    assert_eq!(run.told("a b"), "b reads `x` as 1 and sets its own `own` to 1.");
    assert_eq!(run.value("x"), 0);
    assert_eq!(run.told("drain:b"), "The store `x` = 1 drains from the buffer of CPU 0 to memory.");
    assert_eq!(run.machine.movers().len(), 3);
}

#[test]
fn a_handler_sees_the_stores_of_the_cpu_that_it_is_on() {
    let source = "int x, seen; interrupt void tick() { seen = x + 1; }
        process a() { work(); } process b() { x = 1; work(); }";
    let after = |schedule| Run::with(&[("memory", "tso")], source).go(schedule).value("seen");
    assert_eq!(after("b irq:tick tick:0 tick"), 1);
    assert_eq!(after("b irq:tick tick:1 tick"), 2);
}
