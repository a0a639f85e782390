//! What sequential code computes, and how processes are started.

use crate::support::Run;

#[test]
fn c_style_computes_what_c_does() {
    for (body, expected) in [
        ("x = -7 / 2;", -3),
        ("x = -7 % 2;", -1),
        ("x = 1 + 2 * 3 - 4 - 1;", 2),
        ("x = 1 < 2 == 1;", 1),
        ("x = !0 + !5;", 1),
        ("x = 0 ? 1 : 0 ? 2 : 3;", 3),
        ("int k = 1; x = k++ * 10; x += ++k;", 13),
        ("bool b = 5; x = b + b;", 2),
        ("x = factorial(5);", 120),
        ("int k = 3; twice(k); x = k;", 6),
        ("grid[1][2] = 4; grid[0][2] = 1; x = grid[1][2] * 10 + grid[0][2];", 41),
        ("int own[3] = {1, 2, 3}; x = max(own) * 10 + min(own);", 31),
        ("for (int k = 0; k < 9; k++) { if (k == 2) continue; if (k == 4) break; x += k; }", 4),
        ("do { x++; if (x < 3) continue; } while (x < 2);", 2),
        ("switch (2) { case 1: x += 1; case 2: x += 2; case 3: x += 4; break; default: x += 8; }", 6),
        ("for (int k = 0; k < 3; k++) switch (k) { case 1: continue; default: x++; }", 2),
        ("int k = 1; { int k = 2; x = k; } x = x * 10 + k;", 21),
        ("for (int k = 0; k < 3; k++) { int fresh; fresh++; x += fresh; }", 3),
        ("x = ((1, 5) < (2, 0)) + 2 * ((1, 5) < (1, 5)) + 4 * ((1, 4) < (1, 5));", 5),
        ("x = SUM(1, 2) * 3;", 7),
        ("x = 'b' - 'a' + GREEN;", 2),
    ] {
        let mut run = Run::new(&format!(
            "#define SUM(a, b) a + b\n enum Colour {{ RED, GREEN }}; int x, grid[2][3];
             int factorial(int n) {{ if (n == 0) return 1; return n * factorial(n - 1); }}
             void twice(int &v) {{ v = v * 2; }}
             void P() {{ {body} }} void main() {{ cobegin {{ P(); }} }}"
        ));
        assert_eq!((run.finish().value("x"), run.alarms().len()), (expected, 0), "{body}");
    }
}

#[test]
fn pascal_style_computes_what_pascal_does() {
    for (body, expected) in [
        ("X := 7 DIV 2 * 10 + 7 Mod 2", 31),
        ("for k := 3 downto 1 do x := x * 10 + k", 321),
        ("for k := 2 to 1 do x := 1", 0),
        ("x := 2; for k := 1 to x do x := x + 1", 4),
        ("repeat x := x + 2 until x > 4", 6),
        ("case 5 of 1, 2: x := 1; 3..6: x := 2; else x := 3 end", 2),
        ("if true and x = 0 then if false then x := 1 else x := 2", 2),
        ("a[-1] := 4; a[1] := 2; x := a[-1] * 10 + a[1]", 42),
        ("x := fib(7)", 13),
        ("k := 1; x := 2; exchange2(k, x); x := x * 10 + k", 12),
    ] {
        let mut run = Run::new(&format!(
            "program t; var x: integer; a: array[-1..1] of integer;
             function fib(n: integer): integer; begin if n < 2 then fib := n else fib := fib(n - 1) + fib(n - 2) end;
             procedure exchange2(var p, q: integer); var t: integer; begin t := p; p := q; q := t end;
             process A1; var k: integer; begin {body} end;"
        ));
        assert_eq!((run.finish().value("x"), run.alarms().len()), (expected, 0), "{body}");
    }
}

#[test]
fn processes_are_named_by_their_calls() {
    let routines = "void A() { work(); } void B(int i, bool b) { work(); }";
    for (main, names) in [
        ("void main() { cobegin { A(); B(1, true); A(); } }", "A#1 B(1,true) A#2"),
        ("void main() { parbegin(A, B(-1, false)); }", "A B(-1,false)"),
        ("void main() { cobegin { for (int i = 0; i < 2; i++) B(i, false); } }", "B(0,false) B(1,false)"),
        ("void main() { cobegin { left: { work(); } right: { work(); } } }", "left right"),
        ("", "A"),
    ] {
        let machine = Run::new(&format!("{routines} {main}")).machine;
        assert_eq!(machine.processes.iter().map(|process| &process.name[..]).collect::<Vec<_>>().join(" "), names);
    }
}

#[test]
fn a_declared_name_hides_a_built_in() {
    let mut run = Run::new("int x; semaphore write = 1; void v(int n) { x = n; } void A() { wait(write); v(4); }");
    assert_eq!([run.finish().value("x"), run.value("write")], [4, 0]);
}

#[test]
fn output_is_shown_and_is_no_part_of_the_state() {
    let source = "void A() { cout << \"a\" << 1 << endl; } void B() { printf(\"%d%c%%\\n\", 2, 'b'); }";
    let [first, second] = ["A B", "B A"].map(|schedule| Run::new(source).go(schedule).snapshot.clone());
    assert_eq!([&*first.output, &*second.output], ["a1\n2b%\n", "2b%\na1\n"]);
    assert_eq!(first.state, second.state);
}
