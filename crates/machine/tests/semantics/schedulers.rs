use interleave_machine::run::{Policy, Scheduler};

use crate::support::{MUTEX, Run};

const WORKERS: &str = "void A() { while (true) work(); } void B() { while (true) work(); } void C() { work(); }";

fn play(run: &mut Run, policy: Policy, seed: u64, steps: usize) -> String {
    let mut scheduler = Scheduler::new(policy, seed);
    let next = || {
        let chosen = scheduler.pick(&run.machine, &run.snapshot)?;
        Some(run.snapshot.advance(&run.machine, &chosen, true).unwrap().chosen.text(&run.machine))
    };
    std::iter::from_fn(next).take(steps).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_seed_repeats_from_wherever_it_is_taken_up() {
    let whole = |seed| play(&mut Run::under("any", MUTEX), Policy::Random, seed, 40);
    let mut run = Run::under("any", MUTEX);
    let halves = [(); 2].map(|()| play(&mut run, Policy::Random, 7, 20));
    assert_eq!(halves.join(" "), whole(7));
    assert_ne!(whole(7), whole(8));
}

#[test]
fn random_runs_make_every_choice() {
    let drawn = play(&mut Run::new("void P() { int k; while (true) k = random(3); }"), Policy::Random, 1, 60);
    assert!(["P:0", "P:1", "P:2"].iter().all(|word| drawn.contains(word)), "{drawn}");
}

#[test]
fn round_robin_gives_each_its_quantum_and_skips_those_who_cannot_move() {
    assert_eq!(play(&mut Run::new(WORKERS), Policy::RoundRobin { quantum: 2 }, 0, 11), "A A B B C A A B B A A");
}

#[test]
fn steps_are_shared_in_proportion_to_speed() {
    let steps = play(&mut Run::new(WORKERS), Policy::Speeds(vec![3, 1, 0]), 0, 40);
    assert_eq!(["A", "B", "C"].map(|name| steps.matches(name).count()), [30, 10, 0]);
}

#[test]
fn there_is_no_move_once_nobody_can_make_one() {
    assert_eq!(play(&mut Run::new("semaphore s; void P() { wait(s); }"), Policy::Random, 0, 9), "P");
    assert_eq!(play(&mut Run::new(WORKERS), Policy::Speeds(vec![0, 0, 1]), 0, 9), "C");
}
