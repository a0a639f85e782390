use interleave_syntax::{Severity, Style, parse};

use crate::diagnostics;

#[test]
fn the_style_is_told_from_the_content_and_not_from_comments() {
    for (source, style) in [
        ("int x; // begin, then repeat until the end of the program", Style::C),
        ("int begin, end; void P() { begin = end; }", Style::C),
        ("void P() { printf(\"begin then end := var\"); }", Style::C),
        ("PROGRAM p; BEGIN END.", Style::Pascal),
        ("program p; (* int x; void f() { x++; x == 1; } *) begin end.", Style::Pascal),
        ("var x: integer; { a comment } process A; begin x ← 1 end;", Style::Pascal),
    ] {
        assert_eq!((Style::of(source), diagnostics(source)), (style, Vec::new()), "{source}");
    }
}

#[test]
fn listings_are_read_as_they_are_printed() {
    for source in [
        "int x\nvoid P() {\n x = 1\n x = 2\n}",
        "void P() { if (x ≤ 1 && x ≠ −1) x = x – 1; printf(“hi”); }",
        "\u{feff}int\u{a0}größe, 计数; void P() { größe = 计数; }",
        "typedef int semaphore; void P(void); main() { }",
        "program p; process A; begin while a and turn = 2 do skip; repeat x := 1 forever end;",
        "program p; process A; begin while busy do no-op; writeln('it''s') end;",
    ] {
        assert_eq!(diagnostics(source), [""; 0], "{source}");
    }
}

#[test]
fn a_guess_or_a_likely_slip_is_pointed_out_without_stopping_the_program() {
    let remarks =
        |source| parse(source).1.iter().map(|it| (it.severity, it.span.line_and_column(source).0)).collect::<Vec<_>>();
    assert_eq!(remarks("program p; begin\nwhile busy do {keep testing}\nx := 1 end."), [(Severity::Note, 2)]);
    assert_eq!(remarks("void P() {\nwhile (turn = 1) ; }"), [(Severity::Warning, 2)]);
}
