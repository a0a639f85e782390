//! The corners of each verdict's definition.

mod support;

use interleave_checker::{Options, ProgressFailure, Property, Report, Verdict, check};
use interleave_machine::Settings;

fn report(source: &str) -> Report {
    let machine = support::machine(source, Settings::default());
    let report = check(&machine, &Options::default());
    support::verify_runs(&machine, &report);
    report
}

fn verdict(source: &str, property: Property) -> Verdict {
    report(source).finding(property).unwrap().verdict
}

fn deadlocks(source: &str) -> bool {
    verdict(source, Property::DeadlockFreedom) == Verdict::Violated
}

fn bound(source: &str) -> Option<u32> {
    report(source).finding(Property::BoundedWaiting).unwrap().bound
}

#[test]
fn a_failure_of_progress_has_its_kind() {
    for (program, kind) in [
        ("flag-then-look.c", ProgressFailure::Deadlock),
        ("back-off.c", ProgressFailure::Livelock),
        ("retry-from-the-top.c", ProgressFailure::Livelock),
        ("take-turns.c", ProgressFailure::Remainder),
    ] {
        assert_eq!(
            report(&support::program(program)).finding(Property::Progress).unwrap().kind,
            Some(kind),
            "{program}"
        );
    }
}

#[test]
fn a_sleeper_can_be_held_up_by_a_run_in_which_nothing_more_happens() {
    let report = report(
        "semaphore turn[2] = {1, 0};
         void P(int i) { while (true) { wait(turn[i]); critical_section(); signal(turn[1 - i]); remainder_section(); } }
         void main() { cobegin { P(0); P(1); } }",
    );
    let finding = report.finding(Property::Progress).unwrap();
    assert_eq!(finding.kind, Some(ProgressFailure::Remainder));
    let run = finding.run.as_ref().unwrap();
    assert_eq!((run.schedule.as_str(), run.repeat.as_deref()), ("P(1)", Some("")));
    assert!(run.fairness.as_ref().unwrap().contains("P(0) stays in its remainder"));
}

#[test]
fn a_deadlock_of_only_some_processes_counts() {
    let crossed = "semaphore s = 1, q = 1; int x;
        process a() { wait(s); wait(q); signal(s); signal(q); }
        process b() { wait(q); wait(s); signal(q); signal(s); }
        process bystander() { while (true) x = 1 - x; }";
    assert_eq!(report(crossed).finding(Property::DeadlockFreedom).unwrap().run.as_ref().unwrap().processes, [0, 1]);
}

#[test]
fn a_waiting_point_is_any_loop_whose_exit_depends_on_shared_state() {
    let other = "bool go; process other() { go = false; }";
    for wait in [
        "while (!go) ;",
        "do {} while (!go);",
        "bool seen = false; while (!seen) seen = go;",
        "bool seen = false; while (!seen) if (go) seen = true;",
        "for (;;) if (go) break;",
        "while (true) { if (!go) continue; return; }",
        "while (!look()) yield();",
        "while (!go) printf(\"still here\");",
    ] {
        assert!(deadlocks(&format!("{other} bool look() {{ return go; }} process p() {{ {wait} }}")), "{wait}");
    }
    for work in ["while (!go) compute();", "while (true) go = false;", "int k = 0; while (k == 0) ;"] {
        assert!(!deadlocks(&format!("{other} process p() {{ {work} }}")), "{work}");
    }
}

#[test]
fn a_wait_on_a_variable_that_nobody_changes_is_a_deadlock() {
    assert!(deadlocks("bool go; process p() { while (!go) ; }"));
    assert!(deadlocks(
        "bool ready; bool look() { return ready; } process p() { while (!look()) ; } process q() { work(); }"
    ));
}

#[test]
fn a_server_may_rest_at_its_wait_for_work_and_nowhere_else() {
    let shop = |server: &str, body: &str| {
        format!(
            "semaphore work = 0, mutex = 1, never = 0; {server} process barber() {{ while (true) {{ {body} }} }} process customer() {{ signal(work); }}"
        )
    };
    assert!(deadlocks(&shop("", "wait(work); cut();")));
    assert!(!deadlocks(&shop("server", "wait(work); cut();")));
    assert!(!deadlocks(&shop("server", "wait(mutex); signal(mutex); wait(work); cut();")));
    assert!(deadlocks(&shop("server", "wait(work); wait(never);")));
}

#[test]
fn a_critical_section_counts_wherever_it_stands() {
    for body in ["critical_section();", "critical { x = 1; }", "enter();", "for (int k = 0; k < 2; k++) CS1();"] {
        let source = format!(
            "int x; void enter() {{ critical_section(); }} void P() {{ {body} }} void main() {{ cobegin {{ P(); P(); }} }}"
        );
        assert_eq!(verdict(&source, Property::MutualExclusion), Verdict::Violated, "{body}");
    }
}

#[test]
fn harmless_rewritings_of_peterson_keep_its_bound() {
    let peterson = support::program("peterson.c").replace("int turn", "bool stop; int n = 1, turn");
    for (from, to) in [
        ("remainder_section();", ""),
        ("remainder_section();", "remainder_section(); stop = false;"),
        ("while (true)", "while (!stop)"),
        ("critical_section();", "for (int k = 0; k < 2; k++) critical { }"),
        ("busy[i] = true;", "int k = 0; while (k < n) k++; busy[i] = true;"),
        ("busy[i] = true;", "for (int k = 0; k <= turn; k++) ; busy[i] = true;"),
    ] {
        let expected = if to.contains("critical {") { 2 } else { 1 };
        assert_eq!(bound(&peterson.replace(from, to)), Some(expected), "{to}");
    }
}

#[test]
fn an_explicit_request_starts_the_count_earlier() {
    assert_eq!(bound(&support::program("peterson.c").replace("busy[i] = true;", "request; busy[i] = true;")), None);
}

#[test]
fn a_programs_own_exclusion_rule_replaces_the_default_and_has_no_bound() {
    let table = |rule: &str| {
        report(&format!(
            "critical eat; remainder think; exclusion {rule}; semaphore seats = 2;
             void P(int i) {{ while (true) {{ think(); wait(seats); eat(); signal(seats); }} }}
             void main() {{ cobegin {{ P(0); P(1); P(2); }} }}"
        ))
    };
    let two = table("inside(eat) <= 2");
    assert!(!two.has(Verdict::Violated) && two.finding(Property::BoundedWaiting).is_none());
    assert_eq!(
        table("!(inside(eat, 0) && inside(eat, 2))").finding(Property::MutualExclusion).unwrap().verdict,
        Verdict::Violated
    );
}

#[test]
fn errors_are_found_in_the_set_up_in_a_step_and_after_the_end() {
    for source in [
        "int x = ...; void P() { work(); } void main() { assert(x == 0); cobegin { P(); } }",
        "int a[2], k; process p() { a[k] = 1; } process q() { k = 2; }",
        "int x; process p() { x = 6 / random(3); }",
        "int x; void P() { x = x + 1; } void main() { cobegin { P(); P(); } assert(x == 2); }",
        "int x; invariant x < 2; process p() { x = 2; x = 0; }",
    ] {
        assert_eq!(verdict(source, Property::Assertions), Verdict::Violated, "{source}");
    }
}

#[test]
fn every_initial_value_and_every_choice_is_tried() {
    let report = report("var a: 1..3 := ...; b: integer; process p; begin b := a * 10 + random(2) end;");
    let values: Vec<i32> = report.outcomes[1].values.iter().map(|value| value.number).collect();
    assert_eq!(values, [10, 11, 20, 21, 30, 31]);
}

#[test]
fn an_interrupt_that_is_unmasked_again_and_again_fires() {
    let starving_loop = |body: &str| {
        let source = format!(
            "bool never; interrupt void device() {{ never = false; }} process p() {{ while (!never) {{ {body} }} critical_section(); }}"
        );
        report(&source).finding(Property::StarvationFreedom).unwrap().run.clone().unwrap().repeat.unwrap()
    };
    assert!(starving_loop("disable_interrupts(); enable_interrupts();").contains("irq:device"));
    assert!(starving_loop("").contains("irq:device"));
}

#[test]
fn store_buffers_break_peterson_and_a_fence_mends_it() {
    let under_tso = |source: &str| {
        let machine = support::machine(source, support::with(&[("memory", "tso")]));
        let report = check(&machine, &Options::default());
        support::verify_runs(&machine, &report);
        report
    };
    let peterson = support::program("peterson.c");
    let broken = under_tso(&peterson);
    assert_eq!(broken.finding(Property::MutualExclusion).unwrap().verdict, Verdict::Violated);
    assert!(broken.basis.contains("memory `tso`") && broken.basis.contains("store buffer"), "{}", broken.basis);
    assert!(
        under_tso(&peterson.replace("turn = j;", "turn = j; fence();"))
            .findings
            .iter()
            .all(|finding| finding.verdict == Verdict::Holds)
    );
}

#[test]
fn on_one_cpu_a_ready_process_gets_its_turn_between_the_masked_stretches() {
    let source = "bool locked;
        bool tas() { disable_interrupts(); bool old = locked; locked = true; enable_interrupts(); return old; }
        void P(int i) { while (true) { while (tas()) ; critical_section(); locked = false; } }
        void main() { cobegin { P(0); P(1); } }";
    let machine = support::machine(source, support::with(&[("cpus", "1")]));
    let report = check(&machine, &Options::default());
    support::verify_runs(&machine, &report);
    assert_eq!(report.finding(Property::Progress).unwrap().verdict, Verdict::Holds);
    assert_eq!(report.finding(Property::StarvationFreedom).unwrap().verdict, Verdict::Violated);
}

#[test]
fn a_program_that_asserts_nothing_is_told_so() {
    let headline = |rest: &str| {
        let machine = support::machine(&format!("int n; process p() {{ n++; {rest} }}"), Settings::default());
        check(&machine, &Options::default()).finding(Property::Assertions).unwrap().headline.clone()
    };
    assert_eq!(headline(""), "No error, but nothing is asserted");
    assert_eq!(headline("assert(n == 1);"), "No assertion fails");
}

#[test]
fn a_process_that_outlives_its_clients_is_offered_server() {
    let suggests = |barber: &str, customer: &str| {
        let source =
            format!("semaphore s; process barber() {{ {barber} }} process customer() {{ signal(s); {customer} }}");
        let report = check(&support::machine(&source, Settings::default()), &Options::default());
        let finding = report.finding(Property::DeadlockFreedom).unwrap();
        assert_eq!(finding.verdict, Verdict::Violated);
        finding.explanation.contains("`server`")
    };
    assert!(suggests("while (true) { wait(s); cut(); }", "sit(); leave();"));
    assert!(!suggests("for (int k = 0; k < 2; k++) wait(s);", ""));
    assert!(!suggests("while (true) { wait(s); cut(); }", "while (true) sit();"));
}

#[test]
fn exclusion_with_no_rival_is_not_praised() {
    let report = report("process p() { critical_section(); } process q() { work(); }");
    assert_eq!(report.finding(Property::MutualExclusion).unwrap().headline, "Only p ever enters");
}

#[test]
fn a_process_that_loses_its_cpu_starves_in_straight_line_code() {
    let source = "int x;
        process p() { x = 1; x = 2; critical_section(); }
        process hog() { disable_interrupts(); while (true) work(); }";
    let machine = support::machine(source, support::with(&[("cpus", "1")]));
    let report = check(&machine, &Options::default());
    support::verify_runs(&machine, &report);
    assert_eq!(report.finding(Property::StarvationFreedom).unwrap().verdict, Verdict::Violated);
}
