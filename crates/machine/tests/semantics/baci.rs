use interleave_machine::run::Snapshot;

use crate::support::{Run, assert_has, first_error, outcomes};

fn output(source: &str) -> String {
    Run::new(source).finish().snapshot.output.to_string()
}

#[test]
fn the_smallest_priority_is_woken_first_and_the_default_is_ten() {
    let mut run = Run::new(
        "int order;
        monitor m { condition c;
            void ranked(int n) { waitc(c, n); order = 100 * order + n; }
            void plain() { waitc(c); order = 100 * order + 10; }
            void all() { while (!empty(c)) signalc(c); } }
        void a() { ranked(11); } void b() { plain(); } void c() { ranked(2); } void d() { all(); }
        main() { cobegin { a(); b(); c(); d(); } }",
    );
    assert_eq!(run.go("a a b b c c").finish().value("order"), 21011);
}

#[test]
fn strings() {
    let source = r#"string[30] line;
        void greet(string who) { stringConcat(line, who); }
        main() { string[9] a, b; int n, h;
            stringCopy(line, "7 ox"); greet(" ff \"a b\"");
            cout << sscanf(line, "%d %s %x %q", n, a, h, b) << stringLength(a) << stringCompare(a, b) << endl;
            sprintf(line, "%03d|%-3s|%X|%q", n, a, h, b);
            cout << line << sscanf(a, "%d", n) << n << char(65) << int('a'); }"#;
    assert_eq!(output(source), "421\n007|ox |FF|\"a b\"07A97");
    assert_has(&first_error(&source.replace("stringLength(a)", "a + 1")), "a string can only be");
    assert_has(&first_error(&source.replace("stringLength(a)", "stringLength(n)")), "not a string");
    let pascal = r#"program p; var s: string[5]; begin stringCopy(s, 'x'); writeln(s, "y", 'zz') end."#;
    assert_eq!(output(pascal), "xyzz\n");
}

#[test]
fn processes_are_numbered_from_one_for_revive() {
    let mut run = Run::new(
        "int who; void a() { who = which_proc(); suspend(); who = 9; } void b() { revive(who); }
        main() { cobegin { a(); b(); } }",
    );
    assert_eq!(run.go("a a").value("who"), 1);
    assert_eq!(run.finish().value("who"), 9);
}

#[test]
fn a_monitor_before_the_heading_and_init() {
    let source = "monitor m; procedure nothing; begin end; begin end;
        program p; var s: semaphore := init(2); begin nothing; wait(s) end.";
    assert_eq!(outcomes(source, "s"), [1]);
}

#[test]
fn an_open_array_parameter_keeps_the_bounds_of_its_argument() {
    let source = "int rows[2][3], got;
        int at(int a[], int i) { return a[i]; }
        int through(int a[], int i) { return at(a, i); }
        main() { int own[2] = {4, 5}; rows[1][2] = 30; got = through(rows[1], 2) + at(own, 1); }";
    assert_eq!(outcomes(source, "got"), [35]);
    let mut run = Run::new(&source.replace("rows[1], 2", "rows[0], 3"));
    assert_has(&run.finish().alarms()[0].message, "outside 0..2");
    assert_has(&first_error(&source.replace("return a[i]", "return max(a)")), "any length");
}

#[test]
fn extensions_are_refused_by_name_unless_the_program_defines_them() {
    assert_has(&first_error("main() { int i;\nreadnote('a', i=); }"), "2:1: `readnote` is jBACI's Linda");
    assert_has(&first_error("main() { moveto(1, 2, 3); }"), "graphics");
    assert_eq!(first_error("void postnote() {} main() { postnote(); create(1); }"), "it compiles");
}

#[test]
fn input_is_a_question_of_the_move() {
    let mut run = Run::new("int sum; main() { int a, b; cin >> a >> b; sum = a + b; }");
    assert_has(&run.told("main:-40"), "takes -40 from the input");
    assert_eq!(run.go("main:2").finish().value("sum"), -38);
}

#[test]
fn a_fixed_input_is_read_by_lines_and_can_decide_the_processes() {
    let source = "program p; var n, i: integer; c: char; w: string[9];
        procedure q(k: integer); begin write(k) end;
        begin readln(n); read(w); read(c); while not eoln do begin read(c); write(c) end; write(w);
          cobegin for i := 1 to n do q(i) coend end.";
    let machine = Run::new(source).machine.with_input("3 skipped\nab cd\n").unwrap();
    let mut run = Run { snapshot: Snapshot::start(&machine, &[]).unwrap(), machine };
    assert_eq!(run.finish().snapshot.output.to_string(), "cdab123");
}

#[test]
fn a_printed_rule_does_not_make_a_program_c() {
    assert_eq!(output("program p; begin write('====================') end."), "=".repeat(20));
}
