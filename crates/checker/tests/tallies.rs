//! A number that counts the rounds must not hide a loop, and holding it still must change no run.

mod support;

use interleave_checker::{Options, Property, Report, Verdict, check};
use interleave_machine::run::Snapshot;
use interleave_machine::{Machine, Settings};

const UNFAIR: (&str, &str) = ("while (test_and_set(taken));", "taken = false;");
const FAIR: (&str, &str) = ("wait(turn);", "signal(turn);");

fn guarded((entry, exit): (&str, &str), work: &str) -> Machine {
    let source = format!(
        "bool taken; semaphore turn = 1; int count, copy, counts[2];
         void add(int &x) {{ x = x % 5; }}
         void P(int i) {{ int mine = 0; while (true) {{ {entry} critical_section(); {work} {exit} remainder_section(); }} }}
         void main() {{ cobegin {{ P(0); P(1); }} }}"
    );
    support::machine(&source, Settings::default())
}

fn report(machine: &Machine) -> Report {
    let mut options = Options::default();
    options.max_memory = 24 << 20;
    check(machine, &options)
}

fn verdicts(report: &Report) -> [Verdict; 2] {
    [Property::StarvationFreedom, Property::BoundedWaiting].map(|property| report.finding(property).unwrap().verdict)
}

#[test]
fn a_count_that_nothing_tests_hides_no_starvation() {
    for work in [
        "count++;",
        "count = 2 + count; printf(\"%d\", count);",
        "mine = count; mine = mine - 1; count = mine;",
        "counts[i] += 1;",
        "count += 5000;",
        "mine++; copy = mine;",
    ] {
        let machine = guarded(UNFAIR, work);
        let report = report(&machine);
        assert_eq!(verdicts(&report), [Verdict::Violated; 2], "{work}");
        let run = report.finding(Property::StarvationFreedom).unwrap().run.as_ref().unwrap();
        let laps = format!("{} ", run.repeat.as_ref().unwrap()).repeat(50);
        let end = support::replay(&machine, &format!("{} {laps}", run.schedule)).pop().unwrap();
        assert!(end.watches[run.processes[0]].overtaken >= 49, "{work}");
    }
}

#[test]
fn a_fair_lock_stays_fair_beside_a_count() {
    let report = report(&guarded(FAIR, "count++;"));
    assert_eq!(verdicts(&report), [Verdict::HoldsWithinLimits; 2]);
    assert_eq!(report.finding(Property::BoundedWaiting).unwrap().bound, Some(1));
}

#[test]
fn a_count_that_can_decide_anything_is_no_tally() {
    for work in [
        "count++; if (count == 9) rest();",
        "count++; copy = count; mine = copy; assert(mine > 0);",
        "count++; counts[count] = 1;",
        "count++; add(count);",
        "count++; copy = 5 / count;",
        "count++; copy = fetch_and_add(count, 0);",
        "count++; copy = i > 0 ? count : 0; if (copy) rest();",
        "count++; taken = count;",
        "count++; copy = random(count);",
        "count = count + count;",
        "count += 100000000;",
        "mine++; add(mine);",
        "i++;",
    ] {
        assert!(guarded(UNFAIR, work).with_still_tallies().is_none(), "{work}");
    }
    let ruled = "int n; invariant n < 9; process p() { while (true) n++; }";
    assert!(support::machine(ruled, Settings::default()).with_still_tallies().is_none());
}

#[test]
fn a_bound_that_rises_with_the_limit_is_not_called_a_bound() {
    let work = "count++; assert(count > 0);";
    assert_eq!(verdicts(&report(&guarded(UNFAIR, work))), [Verdict::Unknown; 2]);
    assert_eq!(verdicts(&report(&guarded(FAIR, work))), [Verdict::HoldsWithinLimits; 2]);
}

#[test]
fn holding_tallies_still_changes_no_run() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut with_tallies = 0;
    for _ in 0..400 {
        let statement = |_| {
            let [a, b] = [(); 2].map(|()| random.choice(["count", "copy", "mine", "counts[i]"]).unwrap());
            match random.usize(..8) {
                0..3 => format!("{a}++;"),
                3 | 4 => format!("{a} = {b} + 1;"),
                5 => format!("if ({a} % 3 == 1) rest();"),
                6 => format!("add({a});"),
                _ => format!("{a} = i == 0 ? {b} : 2;"),
            }
        };
        let machine = guarded(FAIR, &(0..4).map(statement).collect::<String>());
        let Some(still) = machine.with_still_tallies() else { continue };
        with_tallies += 1;
        let course = |machine| {
            let places = |moment: &Snapshot| moment.state.processes[0].next(&still.program).map(|it| it.span);
            support::replay(machine, &"P(0) ".repeat(120)).iter().map(places).collect::<Vec<_>>()
        };
        assert_eq!(course(&machine), course(&still), "{}", machine.program.source);
    }
    assert!(with_tallies > 100);
}

#[test]
fn a_number_that_grows_during_a_wait_hides_no_deadlock() {
    let deadlock = |entry: &str, spin: &str| {
        let source = format!(
            "bool up[2]; int last, spins;
             void P(int i) {{ while (true) {{ up[i] = true; last = i; while ({entry}) {{ {spin} }} critical_section(); up[i] = false; }} }}
             void main() {{ cobegin {{ P(0); P(1); }} }}"
        );
        report(&support::machine(&source, Settings::default())).finding(Property::DeadlockFreedom).unwrap().verdict
    };
    assert_eq!(deadlock("up[1 - i]", "spins++;"), Verdict::Violated);
    assert_eq!(deadlock("up[1 - i] && last == i", "spins++;"), Verdict::Holds);
    assert_eq!(deadlock("up[1 - i]", "spins++; if (spins % 9 == 0) yield();"), Verdict::Unknown);
    let alone = support::machine("bool go; int spins; process p() { while (!go) spins++; }", Settings::default());
    assert_eq!(report(&alone).finding(Property::DeadlockFreedom).unwrap().verdict, Verdict::Violated);
}
