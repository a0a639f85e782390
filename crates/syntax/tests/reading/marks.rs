use interleave_syntax::mark_line;

#[test]
fn a_mark_goes_on_changes_and_comes_off() {
    for plain in ["void P() {\n  while (true)\n    x = 1;\n}", "process P;\nbegin repeat\n    x := 1\nforever end;"] {
        let critical = mark_line(plain, 3, true).unwrap();
        assert_eq!(critical, plain.replace("    x", "    critical: x"));
        assert_eq!(mark_line(&critical, 3, false).unwrap(), plain.replace("    x", "    remainder: x"));
        assert_eq!(mark_line(&critical, 3, true).unwrap(), plain);
        assert_eq!([0, 1, 4, 5].map(|line| mark_line(plain, line, true)), [None, None, None, None]);
    }
}
