use crate::support::{MUTEX, Run, assert_has};

#[test]
fn fifo_hands_over_to_the_oldest_with_no_further_step() {
    let mut run = Run::new(MUTEX);
    run.go("P(0) P(2) P(1) P(0) P(0)");
    assert_eq!(run.value("s"), 0);
    assert_has(&run.refusal("P(1)"), "asleep");
    assert_eq!(run.go("P(2)").snapshot.watches[2].entries, 1);
}

#[test]
fn fifo_offers_no_choice() {
    assert_has(&Run::new(MUTEX).refusal("P(0) P(2) P(1) P(0) P(0):1"), "choice");
}

#[test]
fn any_can_wake_each_sleeper() {
    for (choice, woken, left) in [(0, "P(1)", "P(2)"), (1, "P(2)", "P(1)")] {
        let mut run = Run::under("any", MUTEX);
        run.go(&format!("P(0) P(2) P(1) P(0) P(0):{choice} {woken}"));
        assert_has(&run.refusal(left), "asleep");
    }
}

#[test]
fn any_forgets_the_order_of_arrival() {
    let after = |schedule| Run::under("any", MUTEX).go(schedule).snapshot.state.clone();
    assert_eq!(after("P(0) P(1) P(2)"), after("P(0) P(2) P(1)"));
}

#[test]
fn busy_waiters_keep_testing_and_the_signaller_can_win_again() {
    let mut run = Run::under("busy", MUTEX);
    assert!(run.go("P(0) P(1) P(1)").snapshot.watches[1].spinning);
    assert_eq!(run.go("P(0) P(0)").value("s"), 1);
    assert_eq!(run.go("P(0) P(0) P(0) P(1)").snapshot.watches[1].overtaken, 2);
    assert_eq!(run.snapshot.watches[1].entries, 0);
}

#[test]
fn a_general_semaphore_counts_and_a_binary_one_stops_at_one() {
    for flavour in ["fifo", "any", "busy"] {
        let mut run = Run::under(flavour, "semaphore g; binarysem b; void P() { V(g); V(g); V(b); V(b); }");
        run.finish();
        assert_eq!([run.value("g"), run.value("b")], [2, 1]);
    }
}

#[test]
fn every_spelling_is_the_same_operation() {
    for (wait, signal) in [("P", "V"), ("down", "up"), ("semWait", "semSignal"), ("sem_wait", "sem_post")] {
        let mut run = Run::new(&format!("semaphore s = 3; void A() {{ {wait}(s); {wait}(&s); {signal}(&s); }}"));
        assert_eq!([(); 3].map(|()| run.go("A").value("s")), [2, 1, 2]);
    }
}

#[test]
fn each_element_of_an_array_has_its_own_queue() {
    let mut run = Run::new(
        "semaphore s[2]; void W(int i) { wait(s[i]); work(); } void S() { signal(s[1]); }
         void main() { cobegin { W(0); W(1); S(); } }",
    );
    run.go("W(0) W(1) S W(1)");
    assert_has(&run.refusal("W(0)"), "s[0]");
}

#[test]
fn a_shared_index_is_read_in_a_step_of_its_own() {
    let mut run = Run::under("busy", "semaphore s[2] = {0, 1}; int k; void A() { wait(s[k]); } void B() { k = 1; }");
    assert_eq!(run.go("A B A A").values("s"), [0, 1]);
}
