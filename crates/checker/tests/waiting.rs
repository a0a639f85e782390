//! What counts as waiting, as entry, and as the end of a run.

mod support;

use interleave_checker::{Options, Property, Report, Verdict, check};
use interleave_machine::Settings;

fn report_under(source: &str, settings: Settings) -> Report {
    let machine = support::machine(source, settings);
    let [report, unreduced] = [false, true].map(|unreduced| {
        let mut options = Options::default();
        options.unreduced = unreduced;
        check(&machine, &options)
    });
    support::verify_runs(&machine, &report);
    assert_eq!(support::summary(&report), support::summary(&unreduced), "{source}");
    report
}

fn verdict(source: &str, property: Property) -> Verdict {
    report_under(source, Settings::default()).finding(property).unwrap().verdict
}

/// Two arrive at a barrier for so many, and wait in this way.
fn barrier(size: usize, wait: &str) -> Verdict {
    let source = format!(
        "const int N = {size}; semaphore mutex = 1; lock m; condition c; int count, word;
         void seize(int *it) {{ while (test_and_set(it)) ; }}
         monitor gate {{ int inside; void enter() {{ inside++; }} bool is_full() {{ return inside == N; }} }}
         void take(semaphore &s) {{ wait(s); }}
         int look() {{ acquire(m); int seen = count; release(m); return seen; }}
         void P() {{ fetch_and_add(&count, 1); gate.enter(); {wait} }}
         void main() {{ cobegin {{ P(); P(); }} }}"
    );
    verdict(&source, Property::DeadlockFreedom)
}

#[test]
fn a_loop_that_only_locks_tests_unlocks_and_idles_is_waiting() {
    for wait in [
        "while (true) { wait(mutex); if (count == N) { signal(mutex); break; } signal(mutex); }",
        "wait(mutex); while (count < N) { signal(mutex); sleep(1); wait(mutex); } signal(mutex);",
        "bool all = false; do { take(mutex); all = count == N; signal(mutex); } while (!all);",
        "while (look() < N) ;",
        "while (look() < N) read_the_paper();",
        "while (!gate.is_full()) yield();",
        "bool all = false; while (!all) critical m do all = count == N;",
        "acquire(m); broadcast(c); while (count < N) { signal(c); wait(c, m); } release(m);",
        "while (true) { while (test_and_set(word)) ; int n = count; word = 0; if (n == N) break; hum(); }",
        "seize(&word); while (count < N) { word = 0; hum(); seize(&word); } word = 0;",
        "while (count < N) usleep(100);",
        "while (count < N) cpu_relax();",
        "while (count < N) twiddleThumbs();",
    ] {
        assert_eq!(barrier(3, wait), Verdict::Violated, "{wait}");
        assert_eq!(barrier(2, wait), Verdict::Holds, "{wait}");
    }
}

#[test]
fn a_poll_whose_work_has_run_out_is_waiting() {
    let source = |end: &str| {
        format!(
            "lock m; int jobs; bool done;
             process boss() {{ acquire(m); jobs = 2; {end} release(m); }}
             process hand() {{ while (true) {{ acquire(m); if (jobs > 0) jobs--; else if (done) {{ release(m); break; }} release(m); }} }}"
        )
    };
    assert_eq!(verdict(&source("done = jobs == 0;"), Property::DeadlockFreedom), Verdict::Violated);
    assert_eq!(verdict(&source("done = true;"), Property::DeadlockFreedom), Verdict::Holds);
}

#[test]
fn a_poll_for_a_flag_that_nobody_sets_is_waiting() {
    for body in [
        "while (true) { acquire(m); bool seen = ready; release(m); if (seen) break; check_mail(); }",
        "while (!look()) check_mail();",
        "while (!ready) check_mail(); go_home();",
        "while (true) { paint(); while (!ready) check_mail(); }",
        "linger(); go_home();",
    ] {
        let source = |boss: &str| {
            format!(
                "lock m; bool ready; void linger() {{ while (!ready) check_mail(); }}
                 bool look() {{ acquire(m); bool seen = ready; release(m); return seen; }}
                 process clerk() {{ {body} }} process boss() {{ {boss} }}"
            )
        };
        assert_eq!(verdict(&source("think();"), Property::DeadlockFreedom), Verdict::Violated, "{body}");
        assert_eq!(verdict(&source("ready = true;"), Property::DeadlockFreedom), Verdict::Holds, "{body}");
    }
}

#[test]
fn a_tick_tells_of_a_working_loop_that_can_never_end() {
    for (boss, headline) in
        [("go = true;", "No deadlock"), ("go = random(2);", "No deadlock, but clerk may loop for ever")]
    {
        let source = format!(
            "lock m; bool go; process boss() {{ {boss} }}
             process clerk() {{ acquire(m); while (!go) {{ release(m); do_other_work(); acquire(m); }} release(m); }}"
        );
        let report = report_under(&source, Settings::default());
        let finding = report.finding(Property::DeadlockFreedom).unwrap();
        assert_eq!((finding.verdict, finding.headline.as_str()), (Verdict::Holds, headline));
    }
}

#[test]
fn a_poll_that_passes_a_token_to_itself_is_told_of() {
    let source = "int state; mailbox(1) token; process S() { send(token, 0); state = 1; }
        process W() { int t; while (true) { receive(token, t); if (state == 2) break; send(token, t); } }";
    let report = report_under(source, Settings::default());
    assert_eq!(report.finding(Property::DeadlockFreedom).unwrap().headline, "No deadlock, but W may loop for ever");
}

#[test]
fn a_working_wait_is_told_of_in_any_round() {
    let headline = |size: usize| {
        let source = format!(
            "int n, asleep; lock m; void main() {{ cobegin {{ T(); T(); }} }}
             void T() {{ while (true) {{
                 acquire(m); n = min(n + 1, 2);
                 while (n < {size}) {{ asleep = 1; release(m); nap(); acquire(m); asleep = 0; }}
                 release(m);
             }} }}"
        );
        report_under(&source, Settings::default()).finding(Property::DeadlockFreedom).unwrap().headline.clone()
    };
    assert_eq!([2, 3].map(headline), ["No deadlock", "No deadlock, but T#1 may loop for ever"]);
}

#[test]
fn an_endless_loop_that_tries_again_is_waiting() {
    let deadlock = |round: &str, supply: &str| {
        let source = format!(
            "lock m; int stock; bool buy() {{ if (stock == 0) return false; stock--; return true; }}
             process shopper() {{ while (true) {{ acquire(m); {round} }} }}
             process shop() {{ {supply} {{ acquire(m); stock = 1; release(m); }} }}"
        );
        let finding = report_under(&source, Settings::default()).finding(Property::DeadlockFreedom).unwrap().clone();
        (finding.verdict, finding.headline)
    };
    let retry = "if (stock == 0) { release(m); stroll(); continue; } stock--; release(m); eat();";
    let skip = "if (stock > 0) stock--; release(m);";
    assert_eq!(deadlock(retry, "").0, Verdict::Violated);
    let ask = "bool got = buy(); release(m); if (got) eat(); else sleep(1);";
    for round in [skip, ask] {
        assert_eq!(deadlock(round, ""), (Verdict::Holds, "No deadlock, but shopper may loop for ever".to_owned()));
    }
    for round in [retry, skip, ask] {
        assert_eq!(deadlock(round, "while (true)"), (Verdict::Holds, "No deadlock".to_owned()));
    }
}

#[test]
fn what_an_endless_loop_cuts_off_earns_no_tick() {
    let program =
        |rest: &str| format!("int x; void S() {{ while (true) x = 1 - x; }} void audit() {{ assert(x == 3); }} {rest}");
    for (rest, property, expected) in [
        ("void main() { cobegin { S(); S(); } audit(); }", Property::Assertions, Verdict::Unknown),
        ("process P() { S(); assert(x == 3); }", Property::Assertions, Verdict::Unknown),
        ("process P() { S(); assert(false); }", Property::Assertions, Verdict::Holds),
        ("process P() { if (x == 2) assert(x == 3); S(); }", Property::Assertions, Verdict::Holds),
        ("void main() { cobegin { S(); S(); } cobegin { audit(); } }", Property::DeadlockFreedom, Verdict::Unknown),
    ] {
        assert_eq!(verdict(&program(rest), property), expected, "{rest}");
    }
}

#[test]
fn a_loop_that_gets_something_done_is_not_waiting() {
    for body in [
        "while (running) { wait(mutex); x = 1 - x; signal(mutex); }",
        "while (running) paint();",
        "while (running) { wait(mutex); paint(); signal(mutex); }",
        "while (true) { wait(mutex); x++; if (x > 1) return; x--; signal(mutex); }",
        "while (x < 2) { x = 1; do_work(); }",
    ] {
        let source =
            format!("semaphore mutex = 1; bool running = true; int x; process p() {{ {body} }} process q() {{ p(); }}");
        assert_eq!(verdict(&source, Property::DeadlockFreedom), Verdict::Holds, "{body}");
    }
}

#[test]
fn a_process_can_starve_before_any_critical_section_of_its_round() {
    let starvation = |second: &str, round: &str| {
        let source = format!(
            "exclusion true; semaphore a = 1, b = 1; bool taken;
             void first() {{ wait(a); CS1(); signal(a); }}
             void second() {{ {second} }}
             process rival() {{ while (true) {{ wait(b); taken = true; taken = false; signal(b); }} }}
             process p() {{ while (true) {{ {round} }} }}"
        );
        verdict(&source, Property::StarvationFreedom)
    };
    for round in ["first(); second();", "first(); second(); remainder_section();", "CS1(); second();"] {
        assert_eq!(starvation("while (taken) ; CS2();", round), Verdict::Violated, "{round}");
        assert_eq!(starvation("wait(b); CS2(); signal(b);", round), Verdict::Holds, "{round}");
    }
    let twice = "for (int k = 0; k < 2; k++) { if (k == 1) while (taken) ; CS2(); taken = false; }";
    assert_eq!(starvation(twice, "second(); remainder_section();"), Verdict::Violated);
}

#[test]
fn a_run_has_finished_when_its_servers_are_at_rest() {
    for (wait, semaphores) in [
        ("wait(work);", "fifo"),
        ("wait(work);", "busy"),
        ("while (jobs == 0) ; fetch_and_add(&jobs, -1);", "fifo"),
        ("acquire(m); while (jobs == 0) wait(c, m); jobs--; release(m);", "fifo"),
        ("while (true) { acquire(m); if (jobs > 0) break; release(m); } jobs--; release(m);", "fifo"),
    ] {
        let report = |total: usize| {
            let source = format!(
                "semaphore work; lock m; condition c; int done, jobs;
                 server void S() {{ while (true) {{ {wait} done++; }} }}
                 void C() {{ signal(work); acquire(m); fetch_and_add(&jobs, 1); signal(c); release(m); }}
                 void main() {{ cobegin {{ S(); C(); C(); }} assert(done == {total}); }}"
            );
            report_under(&source, support::with(&[("semaphores", semaphores)]))
        };
        assert_eq!(report(5).finding(Property::Assertions).unwrap().verdict, Verdict::Violated, "{wait}");
        let right = report(2);
        assert!(right.findings.iter().all(|finding| finding.verdict == Verdict::Holds), "{wait}: {right:#?}");
        assert!(support::summary(&right).contains(&"done [2]".to_owned()), "{wait}");
    }
}

#[test]
fn a_server_that_interrupts_feed_never_finishes() {
    let source = "binary semaphore work; int served; invariant served < 2;
        interrupt void device() { signal(work); }
        server process driver() { while (true) { wait(work); if (served < 2) served++; } }";
    assert_eq!(verdict(source, Property::Assertions), Verdict::Violated);
}

#[test]
fn a_server_can_be_started_again_by_a_later_cobegin() {
    let source = "semaphore work; int done;
        server void S() { while (true) { wait(work); done++; } }
        void C() { signal(work); }
        void main() { cobegin { S(); C(); } cobegin { S(); C(); } assert(done == 2); }";
    assert!(support::summary(&report_under(source, Settings::default())).contains(&"done [2]".to_owned()));
}

#[test]
fn a_server_does_not_rest_half_way_through_a_job_or_at_a_lock() {
    let shop = |paying: &str| {
        format!(
            "mailbox orders, payments;
             int next(mailbox &box) {{ int v; receive(box, v); return v; }}
             server process shop() {{ while (true) {{ int what = next(orders); int paid = next(payments); ship(what); }} }}
             process buyer() {{ send(orders, 1); {paying} }}"
        )
    };
    assert_eq!(verdict(&shop(""), Property::DeadlockFreedom), Verdict::Violated);
    assert_eq!(verdict(&shop("send(payments, 1);"), Property::DeadlockFreedom), Verdict::Holds);
    for body in [
        "wait(mutex); n = 0; signal(mutex);",
        "while (true) { wait(mutex); if (n > 0) break; signal(mutex); } n--; signal(mutex);",
    ] {
        let source = format!(
            "semaphore mutex = 1; int n; server process s() {{ while (true) {{ {body} }} }} process c() {{ wait(mutex); n++; }}"
        );
        assert_eq!(verdict(&source, Property::DeadlockFreedom), Verdict::Violated, "{body}");
    }
}
