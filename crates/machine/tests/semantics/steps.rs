//! A step is one statement or one test, with at most one access to shared state.

use crate::support::{Run, outcomes};

fn steps_of(body: &str) -> usize {
    let source = format!(
        "int x, y, a[3]; bool no, yes = true; semaphore s = 5;
         void set() {{ x = 1; }}
         void P() {{ int k; {body} }} void main() {{ cobegin {{ P(); }} }}"
    );
    Run::new(&source).finish().snapshot.steps
}

#[test]
fn each_shared_access_takes_a_step() {
    let cases = [
        ("x = 1;", 1),
        ("k = 1;", 1),
        ("k = x;", 1),
        ("x = k + 1;", 1),
        ("x = x + 1;", 2),
        ("x++;", 2),
        ("x += y;", 3),
        ("x = y + y;", 3),
        ("a[x] = 1;", 2),
        ("a[k] = a[k + 1];", 2),
        ("x = y = 1;", 2),
        ("k = max(a);", 3),
        ("assert(x == y);", 2),
        ("printf(\"%d %d\", x, y);", 2),
        ("wait(s); wait(s); signal(s); signal(s);", 4),
        ("think(); think();", 2),
    ];
    assert_eq!(cases.map(|(body, _)| (body, steps_of(body))), cases);
}

#[test]
fn tests_short_circuit_from_the_left() {
    let cases =
        [("if (no && yes) ;", 1), ("if (yes && no) ;", 2), ("if (yes || no) ;", 1), ("if (no || no || no) ;", 3)];
    assert_eq!(cases.map(|(body, _)| (body, steps_of(body))), cases);
}

#[test]
fn structure_takes_no_step() {
    for body in
        ["{ { x = 1; } }", "while (true) { x = 1; break; }", "set();", "const int j = 1 - k; x = j;", "; x = 1; ;"]
    {
        assert_eq!(steps_of(body), 1, "{body}");
    }
}

#[test]
fn the_value_read_is_visible_between_the_two_steps() {
    let mut run = Run::new("int r = 7; void P() { r = r + 1; } void Q() { r = 0; }");
    assert_eq!(run.go("P").snapshot.watches[0].reads, [(0, 7)]);
    assert_eq!(run.go("Q").value("r"), 0);
    assert_eq!(run.go("P").value("r"), 8);
}

#[test]
fn a_race_is_still_a_race_through_calls_and_references() {
    for adder in [
        "void add() { x = x + 1; }",
        "int get() { return x; } void add() { x = get() + 1; }",
        "void bump(int &v) { v++; } void add() { bump(x); }",
        "void bump(int *v) { *v = *v + 1; } void add() { bump(&x); }",
        "void put(int v) { x = v; } void add() { put(x + 1); }",
        "void add() { const int seen = x; x = seen + 1; }",
    ] {
        let source = format!("int x; {adder} void main() {{ cobegin {{ add(); add(); }} }}");
        assert_eq!(outcomes(&source, "x"), [1, 2], "{adder}");
    }
}

#[test]
fn set_up_runs_before_the_first_step_and_the_rest_after_the_last() {
    let mut run = Run::new("int x; void P() { x = x * 2; } void main() { x = 5; cobegin { P(); } x = x + 1; }");
    assert_eq!(run.value("x"), 5);
    assert_eq!(run.go("P P").value("x"), 11);
    assert!(run.snapshot.state.is_finished());
}

#[test]
fn a_second_cobegin_waits_for_the_first() {
    let mut run =
        Run::new("int x; void A() { x = 1; } void B() { x = 2; } void main() { cobegin { A(); } cobegin { B(); } }");
    assert_eq!(run.refusal("B"), "B has not been started");
    assert_eq!(run.go("A B").value("x"), 2);
    assert_eq!(run.refusal("A"), "A has ended");
}

#[test]
fn both_styles_take_the_same_steps() {
    let c = "int t; void add() { for (int k = 1; k <= 3; k++) t = t + 1; } void main() { cobegin { add(); add(); } }";
    let pascal = "program sum; var t: integer;
        procedure add; var k: integer; begin for k := 1 to 3 do t := t + 1 end;
        begin cobegin add; add coend end.";
    assert_eq!(Run::new(c).finish().snapshot.steps, Run::new(pascal).finish().snapshot.steps);
    assert_eq!([outcomes(c, "t"), outcomes(pascal, "t")], [[2, 3, 4, 5, 6]; 2]);
}
