use interleave_machine::run::{AlarmKind, inspect};
use interleave_machine::step::Move;

use crate::exploration::{Found, explore};
use crate::support::{Run, assert_has, first_error};

const MASKING: &str =
    "void P(int i) { while (true) { DI(); critical_section(); EI(); } } void main() { cobegin { P(0); P(1); P(2); } }";

#[test]
fn masking_stops_only_the_processes_of_that_cpu() {
    let mut run = Run::with(&[("cpus", "2")], MASKING);
    assert_has(&run.go("P(0) P(1)").refusal("P(2)"), "P(0) is running on the CPU of P(2) with interrupts disabled");
    assert_eq!(inspect::cpus(&run.machine, &run.snapshot)[0].processes, [0, 2]);
    assert!(explore(&run.machine).broken_rule);
    assert_eq!(explore(&Run::with(&[("cpus", "1")], MASKING).machine), Found::default());
}

#[test]
fn a_sleeper_frees_its_cpu_and_stays_masked() {
    let source = "void A() { DI(); block(); work(); EI(); } void B() { wakeup(A); work(); }";
    let mut run = Run::with(&[("cpus", "1")], source);
    assert_has(&run.go("A A B A").refusal("B"), "interrupts disabled");
    assert!(run.go("A B").snapshot.state.is_finished());
}

const COUNTING: &str = "int r = 1; bool fired;
    interrupt void device() { if (!fired) { fired = true; r = r - 1; } }
    void P() { DI(); r = r + 1; EI(); }
    void main() { cobegin { P(); OTHER } assert(r == 2 - fired); }";

#[test]
fn a_handler_runs_to_its_end_on_an_unmasked_cpu() {
    let mut run = Run::new(&COUNTING.replace("OTHER", ""));
    assert_eq!(run.machine.movers(), [Move::step(0), Move::step(1), Move::Interrupt(1)]);
    assert_has(&run.refusal("device"), "only runs after its interrupt");
    assert_eq!(run.told("irq:device"), "An interrupt starts device.");
    assert_eq!(run.status("P"), "Held up while device has its CPU");
    assert_has(&run.told("device device device device"), "returns from the interrupt");
    assert_has(&run.go("P").refusal("irq:device"), "P is running with interrupts disabled");
    assert_has(&run.go("P P P").refusal("irq:device"), "the program has ended");
    assert_eq!(explore(&run.machine), Found::default());
}

#[test]
fn the_update_is_lost_without_masking_or_with_a_second_cpu() {
    for source in [COUNTING.replace("OTHER", "").replace("DI();", ""), COUNTING.replace("OTHER", "work();")] {
        assert_eq!(explore(&Run::new(&source).machine).faults.len(), 1);
    }
}

#[test]
fn a_handler_may_come_on_any_cpu() {
    let mut run = Run::new("interrupt void h() { one(); two(); } void A() { work(); } void B() { work(); }");
    assert_has(&run.go("irq:h h:1 A").refusal("B"), "h is running");
}

#[test]
fn waiting_for_a_handler_is_no_deadlock_unless_it_is_masked() {
    let source = "bool done; interrupt void h() { done = true; } void P() { DI(); while (!done); }";
    assert!(explore(&Run::new(source).machine).deadlock);
    let mut run = Run::new(&source.replace("DI();", ""));
    assert_eq!(run.go("P P P").alarm_kinds(), []);
    assert_eq!(explore(&run.machine), Found::default());
}

#[test]
fn misuse_is_refused() {
    let mut run = Run::new("semaphore s; interrupt void h() { wait(s); } void P() { work(); }");
    assert_eq!(run.go("irq:h h").alarm_kinds(), [AlarmKind::Error]);
    assert_has(&first_error("interrupt void h() { } void P() { h(); }"), "only an interrupt can start `h`");
    assert_has(&first_error("interrupt void h(int i) { } void P() { }"), "no parameters");
    assert_has(&run.machine.settings.set("cpus", "0").unwrap_err(), "from 1 to 64");
}
