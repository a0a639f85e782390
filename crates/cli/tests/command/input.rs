//! Bad input gets exit code 2 and a message that names the cause.

use crate::support::{Folder, interleave};

const LESSON: &str = "# Mine\n- format: 1\n\nProse.\n\n## Program\n```c\nint x;\nvoid P() { x = 1 / x; }\n```\n";

#[test]
fn a_mistake_is_shown_in_its_line() {
    let folder = Folder::with("p.c", "semaphore s;\nvoid P() {\n\tsingal(s);\n}\n");
    folder.interleave(&["run", "p.c"]).assert(2, &["p.c:3:2", "singal(s);", "^^^^^^", "did you mean `signal`?"]);
}

#[test]
fn a_warning_does_not_stop_the_run() {
    Folder::with("p.c", "int x;\nvoid P() { if (x = 1) ; }")
        .interleave(&["run", "p.c"])
        .assert(0, &["warning", "p.c:2:16"]);
}

#[test]
fn lines_in_a_lesson_file_count_from_its_top() {
    let folder = Folder::with("faults.md", LESSON).and("wrong.md", LESSON.replace("/ x", "/ y"));
    folder.interleave(&["run", "faults.md"]).assert(1, &["faults.md:9:16", "At line 9,"]);
    folder.interleave(&["check", "faults.md"]).assert_prints(&["At line 9,"]);
    folder.interleave(&["run", "wrong.md"]).assert(2, &["wrong.md:9:20"]);
}

#[test]
fn a_lesson_in_a_newer_format_is_refused() {
    let folder = Folder::with("new.md", LESSON.replace("format: 1", "format: 2"));
    folder.interleave(&["run", "new.md"]).assert(2, &["new.md:2:1", "needs a newer Interleave"]);
}

#[test]
fn a_file_hides_a_lesson_of_the_same_name() {
    Folder::with("peterson", "void Mine() { work(); }").interleave(&["run", "peterson"]).assert_prints(&["Mine"]);
}

#[test]
fn bad_arguments_are_named() {
    for (arguments, cause) in [
        (&["run", "petersen"][..], "did you mean the lesson `peterson`?"),
        (&["run", "missing.c"], "missing.c: there is no such file or lesson"),
        (&["run", "."], "directory"),
        (&["run", "peterson", "--semaphores", "lifo"], "fifo, any, busy"),
        (&["run", "peterson", "--set", "N=3"], "no top-level constant called `N`"),
        (&["run", "bakery", "--set", "N"], "as in N=3"),
        (&["run", "bakery", "--set", "N=0"], "at least one element"),
        (&["run", "peterson", "--seed", "1", "--schedule", "P(0)"], "cannot be used with"),
        (&["check", "peterson", "--max-states", "0"], "--max-states"),
        (&["check", "peterson", "--only", "luck"], "safety"),
        (&["check"], "FILE|LESSON"),
    ] {
        interleave(arguments).assert(2, &[cause]);
    }
}
