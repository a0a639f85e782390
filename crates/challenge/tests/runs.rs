//! The challenges that a run solves.

use interleave_challenge::{Aim, Attempt, Challenge, FILES, Hint, Judgement, Mood, Offer, Task};
use interleave_checker::{Options, Property, Verdict, check};
use interleave_machine::Machine;
use interleave_machine::run::{Schedule, Snapshot};
use interleave_machine::step::{Move, Section, State};

fn all() -> impl Iterator<Item = Challenge> {
    FILES.iter().map(|(id, _)| Challenge::named(id).unwrap()).filter(|it| matches!(it.task, Task::Run(_)))
}

fn attempt(schedule: &str) -> Attempt {
    Attempt { schedule: schedule.to_owned(), ..Attempt::default() }
}

fn judged(id: &str, schedule: &str) -> Judgement {
    Challenge::named(id).unwrap().judge(&attempt(schedule))
}

#[track_caller]
fn expect(id: &str, schedule: &str, mood: Mood, words: &str) {
    let judgement = judged(id, schedule);
    assert!(judgement.mood == mood && judgement.status.contains(words), "{judgement:?}");
}

/// Does what the plainest hint says until there is none. The run has a moment for each item.
fn follow_hints(challenge: &Challenge, mut moments: Vec<String>) -> Attempt {
    for _ in 0..100 {
        let so_far = attempt(&format!("{} |", moments.join(" | ")));
        match challenge.hints(&so_far).pop() {
            None => return so_far,
            Some(Hint { offer: Some(Offer::Back { moment }), .. }) => moments.truncate(moment - 1),
            Some(Hint { offer: Some(Offer::Move { word, join: false, .. }), .. }) => moments.push(word),
            Some(Hint { offer: Some(Offer::Move { word, .. }), .. }) => {
                *moments.last_mut().unwrap() += &format!(" {word}")
            }
            Some(other) => panic!("{}: {other:?}", challenge.lesson.id),
        }
    }
    panic!("{}: the hints go round in circles", challenge.lesson.id)
}

fn random_run(machine: &Machine, length: usize, random: &mut fastrand::Rng) -> Vec<Move> {
    let mut now = Snapshot::start(machine, &[]).unwrap();
    let mut step = || {
        let mover = random.choice(now.possible_moves(machine))?;
        let variants: Vec<Move> = machine.variants(&now.state, &mover).map(|(chosen, ..)| chosen).collect();
        let chosen = random.choice(variants)?;
        Some(now.advance(machine, &chosen, true).unwrap().chosen)
    };
    (0..length).map_while(|_| step()).collect()
}

#[test]
fn the_hints_solve_each_and_the_solution_is_the_least_that_does() {
    for challenge in all() {
        let id = &challenge.lesson.id;
        let judgement = challenge.judge(&follow_hints(&challenge, Vec::new()));
        let solution = judgement.solution.clone().unwrap_or_else(|| panic!("{id}: {judgement:?}"));
        assert_eq!(challenge.judge(&solution), judgement, "{id}");
        let (shorter, _) = solution.schedule.rsplit_once(' ').unwrap();
        assert_eq!(challenge.judge(&attempt(shorter)).solution, None, "{id}");
    }
}

#[test]
fn the_hints_solve_each_from_wherever_a_student_has_wandered() {
    let mut random = fastrand::Rng::with_seed(1);
    for challenge in all() {
        for length in [3, 7, 15] {
            let run = random_run(&challenge.machine, length, &mut random);
            let end = follow_hints(&challenge, run.iter().map(|it| it.text(&challenge.machine)).collect());
            assert_eq!(challenge.judge(&end).mood, Mood::Solved, "{}: {}", challenge.lesson.id, end.schedule);
        }
    }
}

#[test]
fn the_verdict_that_solving_reveals_agrees() {
    for challenge in all() {
        let property = match &*challenge.kind {
            "exclusion" => Property::MutualExclusion,
            "deadlock" => Property::DeadlockFreedom,
            "starve" => Property::StarvationFreedom,
            _ => continue,
        };
        let report = check(&challenge.machine, &Options::default());
        assert_eq!(report.finding(property).unwrap().verdict, Verdict::Violated, "{}", challenge.lesson.id);
    }
}

/// The definition, tried on every pair of moments.
fn has_fair_loop(machine: &Machine, run: &[Move], victims: &[usize]) -> bool {
    let mut states: Vec<State> = Vec::new();
    let schedule = Schedule::of_moves(Vec::new(), run.iter().cloned());
    schedule.replay(machine, |now, _| states.push(now.state.clone())).unwrap();
    for process in states.iter_mut().flat_map(|state| &mut state.processes) {
        process.requested = false;
        process.forget_dead_locals(&machine.program);
    }
    let is_fair_loop = |from: usize, to: usize| {
        let lap = &states[from..=to];
        let is_served = |process: usize| {
            let rests = |state: &State| state.processes[process].section == Section::Remainder;
            run[from..to].iter().any(|chosen| chosen.process() == Some(process))
                || lap.iter().any(|state| machine.obstacle(state, &Move::step(process)).is_some())
                || lap.iter().all(rests)
        };
        states[from] == states[to]
            && lap.iter().all(|state| victims.iter().all(|it| state.processes[*it].section == Section::Entry))
            && (0..machine.processes.len()).all(is_served)
    };
    (0..states.len()).any(|to| (0..=to).any(|from| is_fair_loop(from, to)))
}

#[test]
fn a_run_starves_exactly_when_it_has_a_fair_loop() {
    let (mut random, mut tally) = (fastrand::Rng::with_seed(2), [0, 0]);
    for challenge in all() {
        let Task::Run(Aim::Starve(starvation)) = &challenge.task else { continue };
        for _ in 0..150 {
            let run = random_run(&challenge.machine, random.usize(5..70), &mut random);
            let starves = has_fair_loop(&challenge.machine, &run, &starvation.victims);
            let schedule = Schedule::of_moves(Vec::new(), run).text(&challenge.machine);
            let mood = challenge.judge(&attempt(&schedule)).mood;
            assert_eq!(mood == Mood::Solved, starves, "{}: {schedule}", challenge.lesson.id);
            tally[usize::from(starves)] += 1;
        }
    }
    assert!(tally.iter().all(|runs| *runs > 50), "{tally:?}");
}

#[test]
fn a_loop_has_to_be_fair_to_the_winner_and_to_the_victim() {
    expect("always-too-late", "P(0) P(1) P(1) P(1)", Mood::Underway, "not fair yet: P(0) is owed a step");
    expect("always-too-late", "P(0) P(1) P(0) P(0) P(0) P(0)", Mood::Underway, "not fair yet: P(1) is owed a step");
    expect("always-too-late", "P(0) P(1) P(0) P(0) P(0) P(0) P(1)", Mood::Solved, "M8 is M3 again");
    expect("always-too-late", "P(1) P(0) P(1) P(1) P(1) P(1) P(0)", Mood::Underway, "not fair yet");
}

#[test]
fn a_value_counts_only_at_the_end() {
    expect("one-plus-one", "adder(1) adder(1)", Mood::Underway, "So far, `total` = 1");
    expect("one-plus-one", "adder(1) adder(1) adder(2) adder(2)", Mood::Astray, "In the end, `total` = 2");
    expect("one-plus-one", "adder(2) adder(1) adder(1) adder(2)", Mood::Solved, "M5 with `total` = 1");
}

#[test]
fn a_crash_a_changed_program_or_an_impossible_run_solves_nothing() {
    expect("one-plus-one", "adder(1) adder(1) crash:adder(2)", Mood::Astray, "a run with a crash does not count");
    expect("flags-up", "P(0) crash:P(0) P(1) P(1) P(1)", Mood::Astray, "a run with a crash does not count");
    expect("one-plus-one", "adder(1) adder(1) adder(1)", Mood::Astray, "not a run of the program");
    expect("one-plus-one", "adder(3)", Mood::Astray, "no process called `adder(3)`");
    expect("flags-up", &"P(0) ".repeat(100_000), Mood::Astray, "too long");
    let challenge = Challenge::named("one-plus-one").unwrap();
    let source = Some(challenge.lesson.source.replace("= 0", "= -1"));
    let changed = Attempt { source, ..attempt("adder(1) adder(1) adder(2) adder(2)") };
    assert!(challenge.judge(&changed).status.contains("has been changed"));
}

#[test]
fn moments_after_the_cursor_do_not_count() {
    let challenge = Challenge::named("one-plus-one").unwrap();
    let at = |moment| Attempt { moment: Some(moment), ..attempt("adder(2) adder(1) adder(1) adder(2)") };
    assert_eq!([4, 5].map(|moment| challenge.judge(&at(moment)).mood), [Mood::Underway, Mood::Solved]);
}

#[test]
fn a_table_says_where_the_run_leaves_it() {
    let wrong = judged("bank-statement", "deposit deposit");
    assert_eq!((wrong.mood, wrong.rows), (Mood::Astray, 2));
    assert!(wrong.status.contains("M3 differs") && wrong.status.contains("`100`, and your run has `150`"));
    expect("bank-statement", "deposit withdraw |", Mood::Astray, "each row is one step");
    expect("bank-statement", "deposit withdraw", Mood::Underway, "M3 matches. Next: Time `M4`, balance `70`.");
    expect("m1-to-m8", "P1", Mood::Underway, "M2 does not match yet");
    expect("m1-to-m8", "P1 P2 P3 | P1 | P1 | P1 P2 P2 | P1 | P2 | P1 P1 P2", Mood::Solved, "All 8 rows match");
}

#[test]
fn a_hint_gives_the_distance_or_the_last_good_moment() {
    let hints = |schedule| Challenge::named("one-plus-one").unwrap().hints(&attempt(schedule));
    assert_eq!(hints("adder(2)")[0].text, "The goal can be reached from here, in 3 steps.");
    assert_eq!(hints("adder(2)")[1].text, "Step adder(1).");
    assert_eq!(hints("adder(2) adder(2) adder(1)")[1].offer, Some(Offer::Back { moment: 2 }));
}
