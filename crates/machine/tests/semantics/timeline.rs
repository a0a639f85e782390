use interleave_machine::run::Columns;

use crate::support::{Run, assert_has};

const M1_TO_M8: &str = include_str!("../../../../tests/programs/semaphore-m1-m8.pas");

#[test]
fn a_cell_shows_the_last_statement_or_waiting_or_the_activity() {
    let run = Run::new("bool go; void A() { while (!go) ; } void B() { cook(); go = true; }");
    let table = run.machine.table("A | B | A | B | A").unwrap();
    let cells: Vec<String> = table[1..].iter().map(|row| row[1..4].join("; ")).collect();
    let expected = [
        "-; -; false",
        "while (!go); -; false",
        "waiting; cook(); false",
        "waiting; cook(); false",
        "waiting; go = true; true",
        "while (!go); -; true",
    ];
    assert_eq!(cells, expected);
}

#[test]
fn p1_can_overtake_only_a_busy_waiter() {
    let schedule = "P1 P2 P3 | P1 | P1 | P1 P2 P2 | P1 | P2 | P1 P1 P2";
    let table = Run::under("busy", M1_TO_M8).machine.table(schedule).unwrap();
    assert_eq!(table[7], ["M7", "waiting", "signal(mutex)", "waiting", "1", "-", "P3, P1"]);
    assert_has(&Run::new(M1_TO_M8).machine.table(schedule).unwrap_err(), "step 11 of the schedule, `P1`");
}

#[test]
fn the_compact_table_leaves_out_what_would_not_help() {
    let machine = Run::new("int wide[9], x; void P() { x = 1; }").machine;
    assert_eq!(Columns::compact(&machine, 4).headings(&machine), ["Time", "P", "x"]);
    assert_eq!(Columns::all(&machine).headings(&machine).len(), 14);
}
