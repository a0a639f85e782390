//! A process is in the section of the step it last took.

use interleave_machine::step::Section::{self, Critical, Entry, Exit, Remainder};

use crate::support::Run;

fn looping(round: &str) -> Run {
    Run::new(&format!("int x; bool busy; semaphore s = 9; void P() {{ int k; while (true) {{ {round} }} }}"))
}

fn sections(round: &str, steps: usize) -> Vec<Section> {
    let mut run = looping(round);
    assert_eq!(run.section("P"), Remainder);
    (0..steps).map(|_| run.go("P").section("P")).collect()
}

#[test]
fn a_round_passes_through_all_four() {
    let round = "x = 1; critical_section(); x = 0; remainder_section();";
    assert_eq!(sections(round, 5), [Entry, Critical, Exit, Remainder, Entry]);
}

#[test]
fn private_steps_never_change_the_section() {
    let round = "k = 1; x = 1; critical_section(); k = 2; x = 0; remainder_section();";
    assert_eq!(sections(round, 7), [Remainder, Entry, Critical, Critical, Exit, Remainder, Remainder]);
}

#[test]
fn a_critical_block_keeps_the_process_inside() {
    let round = "wait(s); critical { x = x + 1; work(); } signal(s); remainder_section();";
    assert_eq!(sections(round, 7), [Entry, Critical, Critical, Critical, Critical, Exit, Remainder]);
}

#[test]
fn an_unmarked_remainder_begins_where_the_round_ends() {
    assert_eq!(sections("x = 1; critical_section(); x = 2; x = 0;", 5), [Entry, Critical, Exit, Remainder, Entry]);
}

#[test]
fn a_round_that_missed_the_critical_section_stays_in_entry() {
    assert_eq!(sections("if (x == 1) critical_section();", 3), [Entry, Entry, Entry]);
}

#[test]
fn a_process_that_has_ended_is_in_its_remainder_but_was_seen_inside() {
    let mut run = Run::new("int x; void P() { x = 1; critical_section(); }");
    assert_eq!(run.go("P P").section("P"), Critical);
    assert_eq!(run.finish().section("P"), Remainder);
}

#[test]
fn a_program_can_name_its_own_sections() {
    let mut run =
        Run::new("critical eat; remainder think; int x; void P() { while (true) { think(); x = 1; eat(); x = 0; } }");
    assert_eq!([(); 5].map(|()| run.go("P").section("P")), [Remainder, Entry, Critical, Exit, Remainder]);
}

#[test]
fn the_request_is_the_first_access_at_a_waiting_point() {
    let mut run = looping("x = 1; while (busy) ; critical_section(); busy = false; remainder_section();");
    assert_eq!([(); 3].map(|()| run.go("P").has_requested("P")), [false, true, false]);
}

#[test]
fn a_request_can_be_explicit_or_made_by_another_round() {
    let mut run = looping("request; x = 1; critical_section();");
    assert!(run.go("P").has_requested("P"));
    let mut run = looping("x = 1; if (x == 0) critical_section();");
    assert!(!run.go("P").has_requested("P"));
    assert!(run.go("P").has_requested("P"));
}

#[test]
fn a_loop_that_only_counts_is_no_waiting_point() {
    let mut run = looping("for (k = 0; k < 2; k++) x = k; critical_section();");
    assert!(!run.go("P P P P P P").has_requested("P"));
    assert_eq!(run.section("P"), Entry);
}
