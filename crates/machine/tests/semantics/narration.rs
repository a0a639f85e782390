use crate::support::{MUTEX, Run};

fn last_sentence(run: &mut Run, schedule: &str) -> String {
    run.try_steps(schedule).unwrap().last().unwrap().narrate(&run.machine)
}

#[test]
fn a_lost_update_is_told_with_its_values() {
    let mut run = Run::new("int r = 4; void A() { r = r + 1; work(); } void B() { r = 9; }");
    assert_eq!(last_sentence(&mut run, "A"), "A reads `r` as 4; the rest of the statement takes another step.");
    assert_eq!(
        last_sentence(&mut run, "B A"),
        "A sets `r` to 5, working from the 4 that it read earlier: the 9 written in between is lost."
    );
}

#[test]
fn semaphore_operations_say_what_became_of_everyone() {
    let mut run = Run::new(MUTEX);
    assert_eq!(last_sentence(&mut run, "P(0)"), "P(0) passes `s`, taking it from 1 to 0.");
    assert_eq!(last_sentence(&mut run, "P(1)"), "P(1) finds `s` at 0, so it goes to sleep in the queue.");
    assert_eq!(last_sentence(&mut run, "P(0)"), "P(0) enters its critical section.");
    assert_eq!(run.snapshot.status(&run.machine, 1), ("Asleep".into(), "on `s`, held by P(0), overtaken once".into()));
    assert_eq!(last_sentence(&mut run, "P(0)"), "P(0) signals `s`, which wakes P(1) and stays at 0.");
}

#[test]
fn it_is_the_process_that_ends_and_not_its_semaphore() {
    let mut run = Run::new("semaphore s; void P() { signal(s); }");
    assert_eq!(last_sentence(&mut run, "P"), "P signals `s`, raising it from 0 to 1; then P ends.");
}

#[test]
fn a_lost_signal_is_pointed_out() {
    let mut run = Run::new("binarysem b = 1; void P() { signal(b); work(); }");
    assert_eq!(last_sentence(&mut run, "P"), "P signals `b`, which is binary and so stays at 1.");
}

#[test]
fn a_long_atomic_block_gets_a_short_sentence() {
    let mut run = Run::new("int a[500]; void P() { atomic { for (int k = 0; k < 500; k++) a[k] = 1; } }");
    let sentence = last_sentence(&mut run, "P");
    assert!(sentence.len() < 200 && sentence.ends_with("and more."), "{sentence}");
}
