use interleave_syntax::{constant, with_constant};

#[test]
fn a_constant_is_read_and_rewritten_in_place() {
    for (before, after) in [
        ("// N = 1\nconst int M = 5, N = 5;", "// N = 1\nconst int M = 5, N = 12;"),
        ("#define N 5 // five\nint a[N];", "#define N 12 // five\nint a[N];"),
        ("program é; const N = 5; begin end.", "program é; const N = 12; begin end."),
    ] {
        assert_eq!(constant(before, "N"), Some(5));
        assert_eq!(with_constant(before, "N", 12).as_deref(), Some(after));
    }
}

#[test]
fn variables_and_local_constants_are_left_alone() {
    assert_eq!(with_constant("int N = 5;", "N", 1), None);
    assert_eq!(with_constant("void P() { const int N = 5; }", "N", 1), None);
}

#[test]
fn only_a_plain_number_is_read() {
    assert_eq!(constant("const int N = 2 + 3;", "N"), None);
}
