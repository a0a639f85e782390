//! The proof with symmetry, on twins that queue, own locks and have names.

use interleave_checker::{Options, Property, Verdict, analyse};
use interleave_machine::Machine;

use crate::{ALL, NONE, SYMMETRY, breaks, busy, compare, queues, safety, seeds, support};

fn machine(source: &str, settings: &[(&str, &str)]) -> Machine {
    support::machine(source, support::with(settings))
}

#[test]
fn no_shortcut_changes_a_verdict_or_an_outcome_of_twins_that_queue() {
    let (mut tried, mut flawed, mut reduced) = (0, 0, 0);
    for (source, settings) in seeds(200).map(queues::queueing) {
        let machine = machine(&source, &settings);
        let counts = compare(&machine);
        assert!(counts.iter().all(|it| it.is_some() == counts[0].is_some()), "{counts:?} {settings:?}\n{source}");
        tried += 1;
        flawed += usize::from(counts[0].is_none());
        reduced += usize::from(counts[1] < counts[0]);
    }
    assert!(flawed * 5 >= tried && reduced * 5 >= tried, "of {tried}, {flawed} are flawed and {reduced} reduced");
}

#[test]
fn one_twin_can_be_stuck_while_the_others_go_on() {
    // The twins that go on pass through codes on both sides of the stuck one's, so sorting keeps moving it.
    for before in ["", "x = 0;", "x = 0; x = 1;"] {
        let source = format!(
            "int x, first, never; void P() {{ while (true) {{ {before} if (test_and_set(first) == 0) while (!never) ;
             x = 1; x = 0; }} }} void main() {{ cobegin {{ P(); P(); P(); }} }}"
        );
        breaks(&source, Property::DeadlockFreedom);
    }
}

#[test]
fn one_twin_can_sleep_for_ever_while_the_others_queue() {
    let source = "int first; semaphore never; lock l;
        void P() { while (true) { if (test_and_set(first) == 0) wait(never); acquire(l); work(); release(l); } }
        void main() { cobegin { P(); P(); P(); P(); } }";
    assert_eq!(compare(&machine(source, &[])), [None; 4]);
}

#[test]
fn a_swap_that_could_be_made_earlier_frees_no_twin_that_is_stuck_later() {
    let source = "int won; lock l; semaphore never;
        void P() {
            while (true) {
                acquire(l);
                if (won == 0 && random(2) == 1) { won = 1; release(l); wait(never); } else release(l);
            }
        }
        void main() { cobegin { P(); P(); P(); } }";
    assert_eq!(compare(&machine(source, &[])), [None; 4]);
}

#[test]
fn a_queue_of_twins_has_one_state_for_each_length() {
    for (declaration, enter, leave) in [("semaphore s = 1;", "wait", "signal"), ("lock s;", "acquire", "release")] {
        for (name, value) in [("semaphores", "fifo"), ("semaphores", "any"), ("locks", "any")] {
            let source = format!(
                "{declaration} void P(int i) {{ while (true) {{ {enter}(s); eat(i); {leave}(s); }} }}
                 void main() {{ cobegin {{ for (int i = 0; i < 30; i++) P(i); }} }}"
            );
            let analysis = safety(&machine(&source, &[(name, value)]), SYMMETRY);
            // Nobody is inside, or one is, with from 0 to 29 asleep.
            assert_eq!((analysis.is_proof, analysis.report.states), (true, 1 + 30), "{name} {value}\n{source}");
        }
    }
}

#[test]
fn the_order_of_a_queue_is_kept_where_it_matters() {
    let source = "int next, turn; semaphore s = 1;
        void P() {
            int own;
            atomic { own = next; next = (next + 1) % 3; wait(s); }
            assert(own == turn); turn = (own + 1) % 3; signal(s);
        }
        void main() { cobegin { P(); P(); P(); } }";
    let [plain, with_symmetry, ..] = compare(&machine(source, &[]));
    assert!(with_symmetry.unwrap() < plain.unwrap());
    assert_eq!(compare(&machine(source, &[("semaphores", "any")])), [None; 4]);
}

#[test]
fn a_twin_that_owns_a_lock_is_not_like_one_at_the_same_place() {
    let source = "int first, done; lock l;
        void P() { if (test_and_set(first) == 0) acquire(l); done = 1; while (true) { done = 1; } }
        void Q() { if (test_and_set(first) == 0) acquire(l); done = 1; release(l); }
        void main() { cobegin { P(); P(); P(); P(); } }";
    let [plain, with_symmetry, ..] = compare(&machine(source, &[]));
    assert!(with_symmetry.unwrap() < plain.unwrap());
    breaks(&source.replace("P(); P(); P(); P();", "Q(); Q(); Q(); Q();"), Property::Assertions);
}

#[test]
fn a_twin_takes_its_activity_with_it() {
    let with = |rule: &str| {
        let source = format!(
            "int x; semaphore room = 2; invariant {rule};
             void P(int i) {{ while (true) {{ wait(room); if (x) study(i); else revise(i); signal(room); x = 1 - x; }} }}
             void main() {{ cobegin {{ P(0); P(1); P(2); P(3); }} }}"
        );
        compare(&machine(&source, &[]))
    };
    let [plain, with_symmetry, ..] = with("inside(study) + inside(revise) <= 2");
    assert!(with_symmetry.unwrap() * 10 < plain.unwrap());
    assert_eq!(with("inside(study) == 0 || inside(revise) == 0"), [None; 4]);
    assert_eq!(with("inside(study, 3) == 0 || inside(revise, 0) == 0"), [None; 4]);
}

#[test]
fn twins_that_are_started_again_are_told_apart() {
    for main in ["cobegin { P(); P(); } cobegin { P(); }", "while (true) { n = 0; cobegin { P(); P(); } }"] {
        let [plain, with_symmetry, ..] =
            compare(&busy(&format!("int n; void P() {{ n = n + 1; }} void main() {{ {main} }}")));
        assert!(plain.is_some() && with_symmetry == plain);
    }
}

#[test]
fn a_lock_that_is_held_at_the_end_can_have_any_twin_for_its_owner() {
    let source = "int first; lock l; void P() { if (test_and_set(first) == 0) acquire(l); }
        void main() { cobegin { P(); P(); P(); } }";
    let analysis = safety(&machine(source, &[]), ALL);
    let owners = analysis.report.outcomes.iter().find(|outcome| outcome.name == "l").unwrap();
    assert!(analysis.is_proof);
    assert_eq!(Vec::from_iter(owners.values.iter().map(|value| &value.text)), ["P#1", "P#2", "P#3"]);
}

#[test]
fn a_spurious_wakeup_is_followed_but_ends_no_deadlock() {
    let with = |waiter: &str, other: &str| {
        let source = format!(
            "lock l; condition c; bool ready; void P() {{ acquire(l); {waiter} release(l); }} void Q() {{ {other} }}
             void main() {{ cobegin {{ P(); P(); Q(); }} }}"
        );
        machine(&source, &[("wakeups", "spurious")])
    };
    let announce = "acquire(l); ready = true; broadcast(c); release(l);";
    assert!(compare(&with("while (!ready) wait(c, l);", announce)).iter().all(Option::is_some));
    assert_eq!(compare(&with("if (!ready) wait(c, l); assert(ready);", announce)), [None; 4]);
    for other in ["", "while (true) ready = !ready;"] {
        let forgotten = with("wait(c, l);", other);
        assert_eq!(compare(&forgotten), [None; 4]);
        let verdict = safety(&forgotten, NONE).report.finding(Property::DeadlockFreedom).unwrap().verdict;
        assert_eq!(verdict, Verdict::Violated);
    }
}

const BARBERS: [&str; 3] = [
    "semaphore customers, barbers, mutex = 1; int waiting, served;
     server void barber() {
         while (true) { wait(customers); wait(mutex); waiting--; served++; signal(barbers); signal(mutex); cut_hair(); }
     }
     void customer(int i) {
         wait(mutex);
         if (waiting < 5) { waiting++; signal(customers); signal(mutex); wait(barbers); get_haircut(i); }
         else signal(mutex);
     }",
    "lock l; condition arrived, called; int waiting, calls;
     server void barber() {
         while (true) { acquire(l); while (waiting == 0) wait(arrived, l); waiting--; calls++; signal(called); release(l); }
     }
     void customer(int i) {
         acquire(l);
         if (waiting < 5) { waiting++; signal(arrived); while (calls == 0) wait(called, l); calls--; }
         release(l);
         printf(\"%d leaves\", i + 1);
     }",
    "monitor shop {
         condition arrived, called; int waiting, calls;
         void next() { while (waiting == 0) wait(arrived); waiting--; calls++; signal(called); }
         void visit(int who) {
             if (waiting < 5) { waiting++; signal(arrived); while (calls == 0) wait(called); calls--; sit(who); }
         }
     }
     server void barber() { while (true) { shop.next(); cut_hair(); } }
     void customer(int i) { shop.visit(i); }",
];

#[test]
fn a_barber_with_twelve_customers_is_proved_within_the_memory_of_the_page() {
    for (barber, semaphores) in BARBERS.iter().map(|barber| (barber, "fifo")).chain([(&BARBERS[0], "any")]) {
        let source =
            format!("{barber} void main() {{ cobegin {{ barber(); for (int i = 0; i < 12; i++) customer(i); }} }}");
        let mut options = Options::default();
        options.max_memory = 320 << 20;
        let machine = machine(&source, &[("semaphores", semaphores)]);
        let report = analyse(&machine, &options, &mut |_| true).report;
        assert!(report.exhaustive, "{}\n{source}", report.basis);
        assert_eq!(report.finding(Property::DeadlockFreedom).unwrap().verdict, Verdict::Holds);
        support::verify_runs(&machine, &report);
    }
}
