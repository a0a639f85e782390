//! The verdicts under `locks`, `wakeups` and `cpus`.

mod support;

use interleave_checker::{Options, ProgressFailure, Property, Report, Verdict, check};

const ANY: (&str, &str) = ("locks", "any");
const SPURIOUS: (&str, &str) = ("wakeups", "spurious");
const ONE_CPU: (&str, &str) = ("cpus", "1");

fn report(source: &str, settings: &[(&str, &str)]) -> Report {
    let machine = support::machine(source, support::with(settings));
    let report = check(&machine, &Options::default());
    support::verify_runs(&machine, &report);
    // A check of safety alone tries the proof first, which must come to the same.
    let mut options = Options::default();
    options.only_safety = true;
    for finding in check(&machine, &options).findings {
        assert_eq!(finding.verdict, report.finding(finding.property).unwrap().verdict, "{}", finding.property.key());
    }
    report
}

/// The keys of the violated properties. All the others must hold.
fn violated(source: &str, settings: &[(&str, &str)]) -> Vec<&'static str> {
    let broken = report(source, settings).findings.into_iter().filter(|finding| finding.verdict != Verdict::Holds);
    broken
        .inspect(|finding| assert_eq!(finding.verdict, Verdict::Violated))
        .map(|finding| finding.property.key())
        .collect()
}

fn rounds(declarations: &str, round: &str) -> String {
    format!("{declarations} void P(int i) {{ while (true) {{ {round} }} }} void main() {{ cobegin {{ P(0); P(1); }} }}")
}

const ONE_CONDITION: &str = "mutex m; condition c; int count;
    void producer() { while (true) { pthread_mutex_lock(&m); while (count == 1) pthread_cond_wait(&c, &m);
        count = 1; pthread_cond_signal(&c); pthread_mutex_unlock(&m); } }
    void consumer(int i) { while (true) { pthread_mutex_lock(&m); while (count == 0) pthread_cond_wait(&c, &m);
        count = 0; pthread_cond_signal(&c); pthread_mutex_unlock(&m); } }
    void main() { cobegin { producer(); consumer(0); consumer(1); } }";

#[test]
fn one_condition_for_both_sides_deadlocks_under_posix() {
    assert_eq!(violated(ONE_CONDITION, &[]), ["deadlock_freedom"]);
    assert_eq!(violated(ONE_CONDITION, &[SPURIOUS]), ["deadlock_freedom"]);
    assert!(violated(ONE_CONDITION, &[("locks", "fifo")]).is_empty());
    assert!(violated(&ONE_CONDITION.replace("cond_signal", "cond_broadcast"), &[SPURIOUS]).is_empty());
    let plain = ONE_CONDITION.replace("pthread_", "");
    assert!(violated(&plain, &[]).is_empty());
    assert_eq!(violated(&plain, &[ANY]), ["deadlock_freedom"]);
}

#[test]
fn a_releaser_that_barges_starves_the_only_waiter() {
    let starves = ["starvation_freedom", "bounded_waiting"];
    let lock = rounds("lock l;", "acquire(l); critical_section(); release(l); remainder_section();");
    assert!(violated(&lock, &[]).is_empty());
    assert_eq!(violated(&lock, &[ANY]), starves);
    let monitor = rounds("monitor m { void f() { critical_section(); } }", "f(); remainder_section();");
    assert!(violated(&monitor, &[ANY]).is_empty());
    assert_eq!(violated(&monitor, &[ANY, ("signal", "mesa")]), starves);
}

const STARTER: &str = "lock l; condition c; bool ready;
    process waiter() { acquire(l); while (!ready) wait(c, l); assert(ready); release(l); }
    process starter() { acquire(l); ready = true; signal(c); release(l); }";

#[test]
fn a_spurious_wake_up_breaks_an_if_and_not_a_while() {
    let with_if = STARTER.replace("while", "if");
    assert!(violated(STARTER, &[SPURIOUS]).is_empty() && violated(&with_if, &[]).is_empty());
    assert_eq!(violated(&with_if, &[SPURIOUS]), ["assertions"]);
}

#[test]
fn a_spurious_wake_up_rescues_no_deadlock() {
    let unsignalled = STARTER.replace("signal(c);", "");
    let explanation = &report(&unsignalled, &[SPURIOUS]).findings[0].explanation;
    assert!(explanation.contains("A spurious wake-up is no way out"), "{explanation}");
    // Nor does an error that only such a wake-up leads to.
    assert_eq!(violated(&unsignalled.replace("while", "if"), &[SPURIOUS]), ["deadlock_freedom", "assertions"]);
}

#[test]
fn a_spurious_wake_up_is_owed_no_fairness() {
    let round = "acquire(l); while (busy) wait(c, l); busy = true; release(l); critical_section();
        acquire(l); busy = false; release(l); remainder_section();";
    let report = report(&rounds("lock l; condition c; bool busy;", round), &[SPURIOUS]);
    assert_eq!(report.finding(Property::Progress).unwrap().verdict, Verdict::Violated);
}

#[test]
fn a_process_that_is_masked_off_its_cpu_for_ever_is_stuck() {
    let never = rounds("", "disable_interrupts(); critical_section(); remainder_section();");
    assert_eq!(violated(&never, &[ONE_CPU]), ["deadlock_freedom", "progress", "starvation_freedom"]);
    let explanation = report(&never, &[ONE_CPU]).finding(Property::DeadlockFreedom).unwrap().explanation.clone();
    assert!(explanation.contains("P(1) waits for its CPU, held by P(0) with interrupts disabled"), "{explanation}");
    let right = rounds("", "disable_interrupts(); critical_section(); enable_interrupts(); remainder_section();");
    assert!(violated(&right, &[ONE_CPU]).is_empty());
}

#[test]
fn resting_with_interrupts_disabled_holds_up_the_others() {
    let late = rounds("", "disable_interrupts(); critical_section(); remainder_section(); enable_interrupts();");
    assert_eq!(violated(&late, &[ONE_CPU]), ["progress", "starvation_freedom"]);
    assert_eq!(report(&late, &[ONE_CPU]).finding(Property::Progress).unwrap().kind, Some(ProgressFailure::Remainder));
}

#[test]
fn masking_stops_workers_and_servers_too() {
    let hog = "semaphore jobs = 1; process hog() { disable_interrupts(); while (true) work(); }";
    for victim in
        ["process other() { while (true) play(); }", "server process other() { while (true) { wait(jobs); play(); } }"]
    {
        assert_eq!(violated(&format!("{hog} {victim}"), &[ONE_CPU]), ["deadlock_freedom"], "{victim}");
        assert!(violated(&format!("{hog} {victim}"), &[]).is_empty(), "{victim}");
    }
}

#[test]
fn one_cpu_has_one_store_buffer() {
    let source = "int x, y, a, b; void A() { x = 1; a = y; } void idle() { work(); } void B() { y = 1; b = x; }
        void main() { cobegin { A(); idle(); B(); } assert(a + b > 0); }";
    for (cpus, expected) in [("1", &[][..]), ("2", &[]), ("3", &["assertions"]), ("each", &["assertions"])] {
        assert_eq!(violated(source, &[("memory", "tso"), ("cpus", cpus)]), expected, "{cpus}");
    }
}

#[test]
fn a_baci_condition_can_pass_a_waiter_over_for_ever() {
    let source = "monitor M { int busy; condition c;
            void acq() { if (busy) waitc(c); busy = 1; }
            void rel() { busy = 0; signalc(c); } }
        void P(int i) { while (1) { acq(); critical_section(); rel(); remainder_section(); } }
        void main() { cobegin { P(0); P(1); P(2); } }";
    assert_eq!(violated(source, &[("dialect", "baci")]), ["starvation_freedom", "bounded_waiting"]);
    assert!(violated(source, &[]).is_empty());
    assert!(violated(source, &[("dialect", "baci"), ("locks", "fifo")]).is_empty());
}
