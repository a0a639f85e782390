//! A mistake is reported with its line, column and cause.

use crate::support::{assert_has, first_error};

#[test]
fn mistakes_in_a_statement() {
    for (statement, place, cause) in [
        ("y = 1;", "3:1:", "`y`"),
        ("x = tun;", "3:5:", "did you mean `turn`"),
        ("singal(s);", "3:1:", "did you mean `signal`"),
        ("grab(s);", "3:1:", "given a semaphore"),
        ("critical_sectoin();", "3:1:", "did you mean `critical_section`"),
        ("helpr(1);", "3:1:", "did you mean `helper`"),
        ("wait(x);", "3:6:", "needs a semaphore"),
        ("wait(s, s);", "3:1:", "argument"),
        ("helper();", "3:1:", "argument"),
        ("N = 2;", "3:1:", "constant"),
        ("x[0] = 1;", "3:1:", "not an array"),
        ("x = a;", "3:5:", "array"),
        ("x = helper(1);", "3:5:", "value"),
        ("break;", "3:1:", "not inside a loop"),
        ("return 1;", "3:1:", "no result type"),
        ("int k; int k;", "3:12:", "declared twice"),
        ("semaphore own;", "3:11:", "private to one process"),
        ("cobegin { helper(1); }", "3:1:", "only the main program"),
    ] {
        let globals = "const int N = 1; int x, turn, a[2]; semaphore s; void helper(int i) { x = i; }";
        let error =
            first_error(&format!("{globals}\nvoid P() {{\n{statement}\n}}\nvoid main() {{ cobegin {{ P(); }} }}"));
        assert!(error.starts_with(place) && error.contains(cause), "{statement} gives {error}");
    }
}

#[test]
fn mistakes_in_a_declaration() {
    for (declaration, place, cause) in [
        ("float x;", "1:1:", "real numbers"),
        ("thing x;", "1:1:", "not a type"),
        ("int a[0];", "1:6:", "at least one element"),
        ("int n; int a[n];", "1:14:", "must be a constant"),
        ("int a[2] = {1, 2, 3};", "1:12:", "2"),
        ("semaphore s = -1;", "1:15:", "cannot start at -1"),
        ("binarysem s = 2;", "1:15:", "cannot start at 2"),
        ("critical eat;", "1:10:", "no process performs"),
        ("int x; invariant x++ > 0;", "1:8:", "can only look at the state"),
    ] {
        let error = first_error(&format!("{declaration}\nvoid P() {{ work(); }}"));
        assert!(error.starts_with(place) && error.contains(cause), "{declaration} gives {error}");
    }
}

#[test]
fn a_program_needs_a_process() {
    assert_has(&first_error(""), "no process to run");
    assert_has(
        &first_error("void producer() { work(); } void main() { cobegin { producr(); } }"),
        "did you mean `producer`",
    );
}

#[test]
fn an_activity_may_resemble_a_process_or_a_variable() {
    assert_eq!(first_error("int items; void producer() { produce(); item(); }"), "it compiles");
}
