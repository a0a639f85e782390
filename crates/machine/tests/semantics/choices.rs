//! `random` and `...` are choices: a schedule can make them, and all of them can be listed.

use interleave_machine::run::Schedule;

use crate::support::{Run, assert_has, outcomes};

#[test]
fn every_number_can_be_drawn() {
    assert_eq!(outcomes("int x; void P() { x = random(3); }", "x"), [0, 1, 2]);
    assert_eq!(outcomes("int x; void P() { x = rand(-1, 1); }", "x"), [-1, 0, 1]);
    assert_eq!(outcomes("int x; void P() { x = 10 * random(2) + random(2); }", "x"), [0, 1, 10, 11]);
    assert_eq!(outcomes("int x; void P() { x = random(1 + random(3)); }", "x"), [0, 1, 2]);
}

#[test]
fn a_schedule_names_the_number() {
    let source = "int x; void P() { x = rand(3, 6); }";
    assert_eq!(Run::new(source).go("P:5").value("x"), 5);
    assert_eq!(Run::new(source).go("P").value("x"), 3);
    assert_eq!(Run::new(source).refusal("P:7"), "the choice here goes from 3 to 6, so it cannot be 7");
}

#[test]
fn an_arbitrary_initial_value_is_chosen_before_the_first_step() {
    let run = Run::new(
        "program p; var turn: 1..2; up: boolean; process A; begin work end; begin turn := ...; up := ... end.",
    );
    let start =
        |text| Schedule::parse(&run.machine, text).map(|schedule| schedule.replay(&run.machine, |_, _| {}).unwrap());
    assert_eq!(start("").unwrap().state.cells, [1, 0]);
    assert_eq!(start("init:up=true init:turn=2").unwrap().state.cells, [2, 1]);
    assert_eq!(start("init:up=true").unwrap().state.cells, [1, 1]);
    assert_has(&start("init:turn=3").unwrap_err().to_string(), "from 1 to 2");
    assert_has(&start("init:other=1").unwrap_err().to_string(), "`other` has no arbitrary initial value");
}
