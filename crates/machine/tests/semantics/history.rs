use interleave_machine::Machine;
use interleave_machine::run::{History, Schedule};
use interleave_machine::step::Move;

use crate::support::{MUTEX, Run};

/// After moment m, `n` is m - 1.
fn counting(steps: usize) -> (Machine, History) {
    let machine = Run::new("int n; void Up() { while (true) fetch_and_add(&n, 1); } void Zero() { n = 0; }").machine;
    let history = History::new(&machine, &Schedule::of_moves(Vec::new(), vec![Move::step(0); steps])).unwrap();
    (machine, history)
}

#[test]
fn every_moment_can_be_revisited() {
    let (machine, history) = counting(200);
    for moment in 1..=201 {
        let (snapshot, steps) = history.at(&machine, moment);
        assert_eq!((snapshot.moment, snapshot.state.cells[0]), (moment, moment as i32 - 1));
        assert_eq!(steps.len(), usize::from(moment > 1));
    }
    let mut visited = Vec::new();
    history.visit(&machine, 60..=999, |snapshot, _| visited.push(snapshot.moment));
    assert_eq!(visited, (60..=201).collect::<Vec<_>>());
}

#[test]
fn a_branch_drops_what_came_after_and_leaves_clones_alone() {
    let (machine, original) = counting(140);
    for (moment, join) in [1, 2, 64, 65, 66, 129, 141].into_iter().flat_map(|moment| [(moment, false), (moment, true)])
    {
        let mut history = original.clone();
        let last = history.branch(&machine, moment, &[Move::step(1)], join).unwrap();
        assert_eq!(
            (last, history.last()),
            if join && moment > 1 { (moment, moment) } else { (moment + 1, moment + 1) }
        );
        let end = history.at(&machine, last).0;
        assert_eq!((end.steps, end.state.cells[0]), (moment, 0));
        assert_eq!(history.schedule().unwrap().replay(&machine, |_, _| {}).unwrap().state, end.state);
    }
    assert_eq!(original.at(&machine, 141).0.state.cells[0], 140);
}

#[test]
fn a_refused_branch_changes_nothing() {
    let machine = Run::new(MUTEX).machine;
    let schedule = Schedule::parse(&machine, "P(0) P(1) P(0) P(0)").unwrap();
    let mut history = History::new(&machine, &schedule).unwrap();
    assert!(history.branch(&machine, 3, &[Move::step(0), Move::step(1)], false).is_err());
    assert_eq!(history.schedule(), Some(schedule));
}

#[test]
fn an_endless_run_forgets_its_beginning() {
    let (machine, history) = counting(History::CAPACITY + 1000);
    assert!((History::CAPACITY..History::CAPACITY + 100).contains(&(history.last() - history.first())));
    assert_eq!(history.schedule(), None);
    assert_eq!(history.at(&machine, 1).0.state.cells[0], history.first() as i32 - 1);
}
