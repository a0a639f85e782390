use crate::support::{Run, outcomes};

#[test]
fn each_instruction_is_one_step_and_returns_the_old_value() {
    for (call, shared, returned) in [
        ("k = test_and_set(&x)", 1, 5),
        ("k = TestAndSet(x)", 1, 5),
        ("k = compare_and_swap(&x, 5, 8)", 8, 5),
        ("k = compare_and_swap(&x, 4, 8)", 5, 5),
        ("k = fetch_and_add(&x, 2)", 7, 5),
        ("swap(&x, &k)", 0, 5),
    ] {
        let mut run = Run::new(&format!("int x = 5, got; void P() {{ int k; {call}; got = k; }}"));
        assert_eq!(run.go("P").value("x"), shared, "{call}");
        assert_eq!(run.go("P").value("got"), returned, "{call}");
    }
}

#[test]
fn atomic_updates_are_never_lost() {
    for adder in [
        "void add() { atomic { x = x + 1; } }",
        "atomic void bump() { x = x + 1; } void add() { bump(); }",
        "void bump() { x = x + 1; } void add() { atomic { bump(); } }",
        "void add() { atomic { for (int k = 0; k < 3; k++) x++; x = x - 2; } }",
        "void add() { fetch_and_add(&x, 1); }",
    ] {
        let source = format!("int x; {adder} void main() {{ cobegin {{ add(); add(); add(); }} }}");
        assert_eq!(outcomes(&source, "x"), [3], "{adder}");
    }
}

#[test]
fn atomicity_ends_where_the_block_or_routine_does() {
    for adder in [
        "void add() { int k; atomic { k = x; } atomic { x = k + 1; } }",
        "atomic int get() { return x; } void add() { x = get() + 1; }",
        "atomic void put(int v) { x = v; } void add() { put(x + 1); }",
        "atomic int get() { return x; } atomic void put(int v) { x = v; } void add() { put(get() + 1); }",
        "void add() { x = fetch_and_add(&x, 0) + 1; }",
        "void add() { int k; while (true) { atomic { k = x; break; } } x = k + 1; }",
    ] {
        let source = format!("int x; {adder} void main() {{ cobegin {{ add(); add(); }} }}");
        assert_eq!(outcomes(&source, "x"), [1, 2], "{adder}");
    }
}

#[test]
fn each_round_of_a_loop_round_an_atomic_block_is_a_step() {
    let mut run = Run::new("int x; void P() { while (true) atomic { x = x + 1; } }");
    assert_eq!([(); 3].map(|()| run.go("P").value("x")), [1, 2, 3]);
}
