//! Past a limit comes a message that names it: never a stack overflow or a hang.

use crate::support::{Run, assert_has, first_error};

fn nestings(depth: usize) -> Vec<String> {
    let wrapped = |open: &str, core: &str, close: &str| format!("{}{core}{}", open.repeat(depth), close.repeat(depth));
    let bodies = [
        format!("x = {};", wrapped("(", "1", ")")),
        format!("x = {};", wrapped("!", "x", "")),
        format!("x = {};", wrapped("", "x", " + x")),
        format!("x = {};", wrapped("a[", "0", "]")),
        format!("x = {};", wrapped("f(", "0", ")")),
        format!("x = {};", wrapped("x ? 1 : ", "0", "")),
        wrapped("x = ", "1;", ""),
        wrapped("{", "x = 1;", "}"),
        wrapped("if (x == 0) ", "x = 1;", ""),
        wrapped("if (x == 1) x = 1; else ", "x = 1;", ""),
        wrapped("while (x == 0) ", "x = 1;", ""),
    ];
    let c = bodies.iter().map(|body| format!("int x, a[1]; int f(int n) {{ return n; }} void P() {{ {body} }}"));
    c.chain([format!("program p; var x: integer; process A; {};", wrapped("begin ", "x := 1", " end"))]).collect()
}

#[test]
fn nesting_within_the_limit_runs() {
    for source in nestings(190) {
        assert!(Run::new(&source).finish().snapshot.state.is_finished());
    }
}

#[test]
fn nesting_around_the_limit_fits_the_stack_of_a_page() {
    let compile = || (196..=201).flat_map(nestings).map(|source| first_error(&source)).collect::<Vec<_>>();
    let results = std::thread::Builder::new().stack_size(1 << 20).spawn(compile).unwrap().join().unwrap();
    assert!(results.iter().all(|result| result == "it compiles" || result.contains("nested more than 200")));
    assert!(results.iter().any(|result| result == "it compiles"));
}

#[test]
fn deeper_nesting_is_refused() {
    nestings(5000).iter().for_each(|source| assert_has(&first_error(source), "nested more than 200"));
}

#[test]
fn sizes_are_limited() {
    let processes =
        |n| format!("void P(int i) {{ work(); }} void main() {{ cobegin {{ for (int i = 0; i < {n}; i++) P(i); }} }}");
    assert!(Run::new(&processes(64)).finish().snapshot.state.is_finished());
    for (source, limit) in [
        (processes(65), "64 processes"),
        (processes(2_000_000_000), "64 processes"),
        (" ".repeat(256 * 1024 + 1), "256 KB"),
        ("int a[100001]; void P() { work(); }".into(), "100,000"),
        ("int a[70000][70000]; void P() { work(); }".into(), "100,000"),
        ("int a[60000], b[60000]; void P() { work(); }".into(), "100,000"),
        ("void P() { int a[60000], b[60000]; }".into(), "100,000"),
        ("#define A A A\nvoid P() { A; }".into(), "limit"),
    ] {
        assert_has(&first_error(&source), limit);
    }
}

#[test]
fn endless_recursion_is_a_fault() {
    for routine in ["void f() { f(); }", "void f() { x = 1; f(); }"] {
        let mut run = Run::new(&format!("int x; {routine} void main() {{ cobegin {{ f(); }} }}"));
        assert_has(&run.finish().alarms()[0].message, "more than 200 deep");
    }
}

#[test]
fn a_loop_that_touches_nothing_still_takes_finite_steps() {
    for body in [
        "while (true) ;",
        "for (;;) { continue; }",
        "while (true) { const int k = 1; idle(); }",
        "int k; while (true) k = 1;",
    ] {
        let mut run =
            Run::new(&format!("void idle() {{ }} void P() {{ {body} }} void main() {{ cobegin {{ P(); }} }}"));
        assert_eq!(run.go("P P P").alarm_kinds(), [], "{body}");
    }
}

#[test]
fn code_that_runs_in_one_go_must_end() {
    let mut run = Run::new("int x; void P() { atomic { while (x == 0) ; } }");
    assert_has(&run.go("P").alarms()[0].message, "5,000,000");
}

#[test]
fn only_the_end_of_the_output_is_kept() {
    let mut run =
        Run::new(&format!("void P() {{ for (int k = 0; k < 99; k++) printf(\"{}%d\", k); }}", "é".repeat(500)));
    let output = &run.finish().snapshot.output;
    assert!(output.len() <= 16 * 1024 && output.ends_with("é98"));
}
