use interleave_machine::run::AlarmKind;

use crate::exploration::explore;
use crate::support::{Run, assert_has, first_error};

const PAIR: &str = "void P(int i) { block(); } void W() { wakeup(P(7)); } void main() { cobegin { P(7); W(); } }";

#[test]
fn a_wakeup_completes_the_block() {
    let mut run = Run::new(PAIR);
    assert_eq!(run.go("P(7)").alarm_kinds(), []);
    assert_has(&run.told("W"), "wakes P(7)");
    assert!(run.snapshot.state.is_finished());
}

#[test]
fn an_early_wakeup_is_lost() {
    let mut run = Run::new(PAIR);
    assert_has(&run.told("W"), "the wake-up is lost");
    assert_eq!(run.go("P(7)").alarm_kinds(), [AlarmKind::Deadlock]);
    assert!(explore(&run.machine).deadlock);
}

#[test]
fn a_wrong_name_or_number_is_an_error() {
    assert_has(&first_error("void P() { wakeup(Q); }"), "no process is called `Q`");
    assert_has(&Run::new("void P() { wakeup(3); }").go("P").alarms()[0].message, "no process number 3");
    assert_has(&Run::new("void P() { pid p; wakeup(p); }").go("P").alarms()[0].message, "names nobody");
}
