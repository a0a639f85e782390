//! Programs whose flaw shows only in an order of steps that a careless reduction would leave out.

use interleave_checker::Property;

use crate::breaks;

#[test]
fn a_process_that_runs_on_its_own_for_ever_hides_nobody() {
    let source = "int a, b; process p() { while (true) a = 1 - a; } process q() { b = 1; b = 2; assert(b == 0); }";
    breaks(source, Property::Assertions);
}

#[test]
fn entering_is_never_independent_of_leaving() {
    let source = "int a, b; process p() { while (true) { a = 1; critical_section(); a = 0; } }
        process q() { while (true) { b = 1; critical_section(); b = 0; } }";
    breaks(source, Property::MutualExclusion);
}

#[test]
fn a_conflict_that_shows_late_is_not_missed() {
    let source = "int a, b, c; process p() { a = 1; a = 0; while (true) work(); }
        process q() { for (int k = 0; k < 400; k++) b = k % 2; assert(a == 0); while (true) work(); }";
    breaks(source, Property::Assertions);
}

#[test]
fn a_read_is_tried_before_and_after_an_update_by_another() {
    for (first, second) in [("assert(a == 0);", "fetch_and_add(a, 1);"), ("fetch_and_add(a, 1);", "assert(a == 0);")] {
        let source = format!(
            "int a; process p() {{ {first} while (true) work(); }} process q() {{ {second} while (true) work(); }}"
        );
        breaks(&source, Property::Assertions);
    }
}

#[test]
fn a_twin_keeps_its_conflicts_when_sorting_moves_it() {
    // The winner is the first of the twins while it waits, and the second by the time that it writes `x`.
    let source = "int x, y, first, go; semaphore s;
        void R() { wait(s); go = 1; assert(x == 0); while (true) work(); }
        void P() { if (test_and_set(first) == 0) { while (!go) ; y = 1; x = 1; } else signal(s); while (true) work(); }
        void main() { cobegin { R(); P(); P(); } }";
    breaks(source, Property::Assertions);
}
