use interleave_machine::run::{AlarmKind, inspect};

use crate::exploration::{Found, explore};
use crate::support::{Run, assert_has, first_error, outcomes};

fn pipe(mailbox: &str) -> String {
    format!(
        "{mailbox} box; int digits;
         void S() {{ send(box, 1); send(box, 2); box ! 3; }}
         void R() {{ int v; for (int k = 0; k < 3; k++) {{ box ? v; digits = digits * 10 + v; }} }}"
    )
}

#[test]
fn a_send_waits_only_when_the_mailbox_is_full_and_order_is_kept() {
    for (mailbox, schedule, stored, waiting) in [
        ("mailbox(0)", "S", 0, 1),
        ("channel of int", "S", 0, 1),
        ("mailbox(2)", "S S S", 2, 1),
        ("mailbox", "S S S", 3, 0),
    ] {
        let mut run = Run::new(&pipe(mailbox));
        assert_eq!(run.go(schedule).alarm_kinds(), []);
        let seen = inspect::mailboxes(&run.machine, &run.snapshot).remove(0);
        assert_eq!((seen.messages.len(), seen.senders.len()), (stored, waiting), "{mailbox}");
        assert_eq!([0, 1].map(|queue| run.machine.queue_growth(queue)), [None, (waiting == 0).then_some(1)]);
        assert_eq!(outcomes(&pipe(mailbox), "digits"), [123]);
        assert_eq!(explore(&run.machine), Found::default());
    }
    assert_has(
        &Run::new(&pipe("mailbox(2)")).told("S S S R R R"),
        "takes 1 from `box`, which makes room for the message of S",
    );
}

#[test]
fn a_direct_receive_names_its_sender_or_learns_it() {
    let source = |receives: &str| {
        format!(
            "int a, b; void P(int i) {{ send(R, i); }} void R() {{ pid who; {receives} }}
             void main() {{ cobegin {{ P(1); P(2); R(); }} }}"
        )
    };
    assert_eq!(outcomes(&source("receive(P(2), a); receive(b);"), "a"), [2]);
    assert_eq!(outcomes(&source("receive(who, a); assert(who == a - 1);"), "a"), [1, 2]);
    let mut run = Run::new(&source("receive(P(2), a); receive(P(2), b);"));
    assert_eq!(run.go("R P(1)").status("R"), "Waiting for a message from P(2)");
    assert_eq!(run.go("P(2) R R").alarm_kinds(), [AlarmKind::Deadlock]);
    assert!(explore(&run.machine).deadlock);
}

#[test]
fn an_owned_mailbox_ends_with_its_owner() {
    let source = "mailbox(0) box = owner(O);\nvoid O() { work(); }\nvoid S() { send(box, 1); }";
    for schedule in ["O S", "S O S"] {
        let alarms = Run::new(source).go(schedule).alarms();
        assert_has(
            &alarms[0].message,
            "line 3, column 12, in S: `box` no longer exists, because its owner O has ended",
        );
    }
    assert!(!explore(&Run::new(source).machine).deadlock);
    let mut thief = Run::new(&source.replace("send(box, 1)", "receive(box, any)"));
    assert_has(&thief.go("S").alarms()[0].message, "only its owner O may receive");
}

#[test]
fn two_who_both_send_first_deadlock() {
    let mut run = Run::new(
        "var c, d: channel of synchronous;
         process a; begin c ! any; d ? any end; process b; begin d ! any; c ? any end;",
    );
    assert_eq!(run.go("a b").alarm_kinds(), [AlarmKind::Deadlock]);
}

#[test]
fn misuse_is_refused() {
    assert_has(&first_error("mailbox m; void P() { send(m, 1, 2); }"), "has 1 part(s), but this gives 2");
    assert_has(&first_error("void P() { send(box, 1); }"), "no process is called `box`");
    assert_has(&first_error("mailbox m; void P() { int v; recieve(m, v); }"), "did you mean `receive`?");
    assert_has(&first_error("int c; void P() { c ! 1; }"), "not a channel");
    assert_has(&first_error("mailbox(-1) m; void P() { }"), "cannot be negative");
}
