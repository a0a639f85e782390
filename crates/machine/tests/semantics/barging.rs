//! `locks` at `any`, and `wakeups` at `spurious`.

use interleave_machine::run::{AlarmKind, Policy, Scheduler};
use interleave_machine::{Locks, Settings};

use crate::support::{Run, assert_has};

const ANY: (&str, &str) = ("locks", "any");
const SPURIOUS: (&str, &str) = ("wakeups", "spurious");

const LOCK: &str = "lock l; void P(int i) { while (true) { acquire(l); release(l); } }
    void main() { cobegin { P(0); P(1); P(2); } }";
const WAITERS: &str = "lock l; condition c;
    void W(int i) { acquire(l); wait(c, l); release(l); }
    void S() { acquire(l); signal(c); release(l); }
    void main() { cobegin { W(0); W(1); S(); } }";

#[test]
fn a_freed_lock_goes_to_whoever_gets_there() {
    let mut run = Run::with(&[ANY], LOCK);
    assert_eq!(run.told("P(0) P(2) P(1) P(0)"), "P(0) releases `l`, so P(1) and P(2) may try again.");
    assert_eq!(run.told("P(0)"), "P(0) acquires `l`.");
    assert_eq!(run.told("P(2)"), "P(2) finds `l` held by P(0), so it joins the queue.");
}

#[test]
fn one_order_of_a_queue_stands_for_all() {
    let after = |source, schedule| Run::with(&[ANY], source).go(schedule).snapshot.state.clone();
    assert_eq!(after(LOCK, "P(0) P(2) P(1)"), after(LOCK, "P(0) P(1) P(2)"));
    assert_eq!(after(WAITERS, "W(0) W(0) W(1) W(1)"), after(WAITERS, "W(1) W(1) W(0) W(0)"));
}

#[test]
fn a_signal_wakes_any_waiter_who_then_competes() {
    let mut run = Run::with(&[ANY], WAITERS);
    assert_eq!(run.told("W(0) W(0) W(1) W(1) S S:1"), "S signals `c`, so W(1) may compete for the lock.");
    assert_eq!(run.go("S").value("l"), 0);
    assert_eq!(run.told("W(1)"), "W(1) acquires `l`.");
    assert_has(&Run::new(WAITERS).refusal("W(0) W(0) W(1) W(1) S S:1"), "no choice");
}

#[test]
fn pthread_names_ask_for_any_unless_the_setting_is_given() {
    let posix = LOCK.replace("acquire(l)", "pthread_mutex_lock(&l)");
    assert_eq!(Run::new(LOCK).machine.settings.locks, Some(Locks::Fifo));
    assert_eq!(Run::new(&posix).machine.settings.locks, Some(Locks::Any));
    assert_eq!(Run::with(&[("locks", "fifo")], &posix).machine.settings.locks, Some(Locks::Fifo));
}

#[test]
fn a_monitor_that_only_broadcasts_is_mesas_whatever_the_setting() {
    let source = "monitor m { condition c; void f() { broadcast(c); } } process a() { f(); } process b() { f(); }";
    assert_has(&Run::with(&[ANY], source).told("a b a a"), "so b may try again");
    assert_has(&Run::with(&[ANY], &source.replace("broadcast", "signal")).told("a b a a"), "leaves `m` to b");
}

#[test]
fn a_spurious_wake_up_is_a_move_of_a_waiter_on_a_condition() {
    assert_has(&Run::new(WAITERS).refusal("W(0) W(0) spurious:W(0)"), "only with `wakeups` at `spurious`");
    let mut run = Run::with(&[SPURIOUS], WAITERS);
    assert_has(&run.refusal("W(0) W(1) spurious:W(1)"), "not waiting on a condition");
    assert_has(&run.told("W(0) spurious:W(0)"), "A spurious wake-up: W(0) wakes from its wait on `c`");
    assert_has(&run.told("W(0)"), "finds `l` held by W(1)");
    assert_eq!(run.machine.movers().iter().filter(|mover| mover.is_optional()).count(), 2);
}

#[test]
fn a_guard_of_a_resource_has_no_spurious_wake_ups() {
    let source = "program p; resource r; export go; guarded procedure go when false; begin end; end;
        process q; begin r.go end; begin cobegin q coend end.";
    assert_has(&Run::with(&[SPURIOUS], source).refusal("q q spurious:q"), "not waiting on a condition");
}

#[test]
fn a_scheduler_makes_spurious_wake_ups_but_none_to_save_a_run() {
    let mut run = Run::with(&[SPURIOUS], WAITERS);
    let picks = |run: &Run, policy: &Policy| -> Vec<_> {
        (0..100).filter_map(|seed| Scheduler::new(policy.clone(), seed).pick(&run.machine, &run.snapshot)).collect()
    };
    run.go("S S S W(0) W(0)");
    for policy in [Policy::Random, Policy::RoundRobin { quantum: 1 }, Policy::Speeds(Vec::new())] {
        assert!((1..50).contains(&picks(&run, &policy).iter().filter(|chosen| chosen.is_optional()).count()));
    }
    run.go("W(1) W(1)");
    assert!(picks(&run, &Policy::Random).is_empty());
    assert_eq!(run.alarm_kinds(), [AlarmKind::Deadlock]);
}

#[test]
fn the_settings_matter_only_to_programs_that_can_tell() {
    let relevant = |settings: &[_], source| Run::with(settings, source).machine.relevant_settings();
    let monitor = "monitor m { condition c; void f() { wait(c); } void g() { signal(c); } }
        process a() { f(); } process b() { g(); }";
    assert_eq!(relevant(&[], LOCK), ["locks"]);
    assert_eq!(relevant(&[], WAITERS), ["locks", "wakeups"]);
    assert_eq!(relevant(&[], monitor), ["signal", "wakeups"]);
    assert_eq!(relevant(&[("signal", "mesa")], monitor), ["signal", "locks", "wakeups"]);
}

#[test]
fn every_listed_value_of_a_setting_can_be_set() {
    for (name, default) in Settings::default().pairs() {
        assert_eq!(Settings::values(name)[0], default);
        for value in Settings::values(name) {
            let mut settings = Settings::default();
            settings.set(name, value).unwrap();
            assert!(settings.pairs().contains(&(name, value.to_owned())));
        }
    }
}
