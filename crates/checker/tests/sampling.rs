//! A shallow bug in a large program is found at once, with a short and real run.

mod support;

use interleave_checker::{Finding, Options, Property, Report, Verdict, analyse, check};
use interleave_machine::{Machine, Settings};

/// The search may report so often, which is a small part of what any of these programs needs.
const REPORTS: usize = 60;

fn first_reports(machine: &Machine, sampling: bool) -> Report {
    let (mut options, mut reports) = (Options::default(), 0);
    options.shortcuts.sampling = sampling;
    let mut carry_on = |_: interleave_checker::Progress| {
        reports += 1;
        reports < REPORTS
    };
    analyse(machine, &options, &mut carry_on).report
}

/// The violation, which the search alone does not get to.
fn found(source: &str, property: Property) -> Finding {
    let machine = support::machine(source, Settings::default());
    assert_eq!(first_reports(&machine, false).finding(property).unwrap().verdict, Verdict::Unknown, "{source}");
    let finding = first_reports(&machine, true).finding(property).unwrap().clone();
    assert_eq!(finding.verdict, Verdict::Violated, "{source}");
    finding
}

fn steps(finding: &Finding) -> usize {
    finding.run.as_ref().unwrap().schedule.split(' ').count()
}

#[test]
fn an_update_is_lost_in_a_long_loop() {
    let source = support::program("large/long-loop.c");
    let run = found(&source, Property::Assertions).run.unwrap();
    let end = support::replay(&support::machine(&source, Settings::default()), &run.schedule).pop().unwrap();
    assert!(end.fault.unwrap().message.contains("assert(n == 2000)"));
}

#[test]
fn a_long_run_is_followed_to_its_last_assertion() {
    for rounds in
        ["for (int k = 0; k < 200; k++) { wait(m); sum++; signal(m); }", "while (fetch_and_add(&left, -1) > 0) sum++;"]
    {
        let source = format!(
            "int sum, left = 800; semaphore m = 2; void T() {{ {rounds} }}
             void main() {{ cobegin {{ T(); T(); T(); T(); }} assert(sum == 800); }}"
        );
        assert!(found(&source, Property::Assertions).explanation.contains("sum == 800"), "{rounds}");
    }
}

#[test]
fn a_barber_with_a_missing_signal_deadlocks() {
    let source = support::program("large/barber-keeps-the-mutex.c");
    let finding = found(&source, Property::DeadlockFreedom);
    let machine = support::machine(&source, Settings::default());
    let mut report = Report::default();
    report.findings.push(finding.clone());
    support::verify_runs(&machine, &report);
    // Five customers fill the chairs with seven steps each, and the sixth keeps the mutex.
    assert!(steps(&finding) <= 45, "{finding:#?}");
}

#[test]
fn the_run_keeps_only_the_steps_that_matter() {
    let source = "bool taken; int x[12];
        void P(int i) { while (true) { for (int k = 0; k < 4; k++) x[i] = k; while (taken) ; taken = true; critical_section(); taken = false; } }
        void main() { cobegin { for (int i = 0; i < 12; i++) P(i); } }";
    let few = support::machine(&source.replace("i < 12", "i < 2"), Settings::default());
    let shortest = steps(check(&few, &Options::default()).finding(Property::MutualExclusion).unwrap());
    assert!(steps(&found(source, Property::MutualExclusion)) <= shortest);
}

#[test]
fn two_deadlock_while_many_go_on() {
    let source = "semaphore a = 1, b = 1; int x[12];
        void step(int i) { for (int k = 0; k < 5; k++) x[i] = k; }
        void P() { while (true) { step(0); wait(a); wait(b); signal(b); signal(a); } }
        void Q() { while (true) { step(1); wait(b); wait(a); signal(a); signal(b); } }
        void R(int i) { while (true) step(i); }
        void main() { cobegin { P(); Q(); for (int i = 2; i < 12; i++) R(i); } }";
    let run = found(source, Property::DeadlockFreedom).run.unwrap();
    assert!(run.processes.iter().all(|id| *id < 2) && !run.schedule.contains("R("), "{run:?}");
}

#[test]
fn single_runs_accuse_no_correct_program() {
    for seed in 0..60 {
        let machine = support::machine(&support::generator::program(seed).c, Settings::default());
        let whole = check(&machine, &Options::default());
        for sampled in interleave_checker::sample(&machine, &Options::default(), 30) {
            let known = whole.finding(sampled.property).unwrap();
            // The whole graph excuses a deadlock if the run can still end in an error.
            let is_excused =
                sampled.property == Property::DeadlockFreedom && known.explanation.contains("run-time error");
            assert!(known.verdict == Verdict::Violated || is_excused, "seed {seed}: {sampled:#?}");
        }
    }
}
