//! The scenes that suit any program.

mod common;

use common::*;
use interleave_machine::step::Move;

const MUTEX: &str = "semaphore mutex = 1;
    void P(int i) { wait(mutex); critical_section(); signal(mutex); remainder_section(); }
    void main() { cobegin { P(0); P(1); P(2); P(3); } }";
const ADDERS: &str = "int total; void adder() { total = total + 1; } void main() { cobegin { adder(); adder(); } }";
const CROSSED: &str = "semaphore s = 1, q = 1;
    void first() { wait(s); wait(q); signal(s); signal(q); }
    void second() { wait(q); wait(s); signal(q); signal(s); }
    void main() { cobegin { first(); second(); } }";

#[test]
fn a_process_walks_through_the_rooms_and_shuts_the_gate() {
    for narrow in [false, true] {
        let show = Show { narrow, ..Show::new("sections", &[("gate", "mutex")], MUTEX, "fifo") };
        let expected = [("Remainder", "open"), ("Entry", "shut"), ("Critical", "shut"), ("Exit", "open")];
        for (steps, (room, gate)) in expected.into_iter().enumerate() {
            let scene = show.after(&"P(0) ".repeat(steps));
            assert_eq!(room_of(&scene, 0), room);
            assert!(has(all(&scene.root, "gate")[0], gate));
        }
    }
}

#[test]
fn only_a_fifo_queue_shows_its_order() {
    let after = |semaphores| Show::new("sections", &[], MUTEX, semaphores).after("P(0) P(0) P(3) P(1) P(2)");
    let scene = after("fifo");
    let ranks = [3, 1, 2].map(|id| words(all(figure(&scene, id), "rank")[0]));
    assert_eq!(ranks, ["1st", "2nd", "3rd"]);
    let from_gate = [3, 1, 2].map(|id| distance(figure(&scene, id), all(&scene.root, "gate")[0]));
    assert!(from_gate.is_sorted());
    assert!(all(&after("any").root, "rank").is_empty());
}

#[test]
fn conditions_differ_in_words_and_only_the_able_can_be_clicked() {
    let scene = Show::new("sections", &[], MUTEX, "fifo").after("P(0) P(0) P(0) P(0) P(1) P(2) crash:P(1)");
    assert_eq!([0, 1, 2, 3].map(|id| caption(&scene, id)), ["ended", "crashed", "for mutex", ""]);
    assert_eq!([0, 1, 2, 3].map(|id| figure(&scene, id).steps.clone()), [None, None, None, Some(Move::step(3))]);
    let scene = Show::new("sections", &[], MUTEX, "busy").after("P(0) P(1)");
    assert_eq!((caption(&scene, 1).as_str(), &figure(&scene, 1).steps), ("spinning", &Some(Move::step(1))));
}

#[test]
fn a_violation_marks_those_involved() {
    let scene = Show::new("sections", &[], &MUTEX.replace("= 1", "= 2"), "fifo").after("P(0) P(0) P(2) P(2)");
    assert_eq!([0, 1, 2, 3].map(|id| all(figure(&scene, id), "warning").len()), [1, 0, 1, 0]);
    assert!(scene.description.ends_with("Critical: P(0) and P(2). Mutual exclusion is broken."));
}

#[test]
fn a_copy_travels_out_goes_stale_and_overwrites() {
    let show = Show::new("memory", &[], ADDERS, "fifo");
    let (start, read) = (show.after(""), show.after("adder#1 adder#2"));
    assert_eq!(all(&start.root, "copy gone").len(), 2);
    assert_eq!(place(all(&start.root, "copy")[1]), place(all(&start.root, "slot")[0]));
    assert_eq!(words(all(&read.root, "copy")[1]), "total 0");
    assert!(distance(all(&read.root, "copy")[1], figure(&read, 1)) < 100 && all(&read.root, "stale").is_empty());
    let stale = show.after("adder#1 adder#2 adder#1");
    assert_eq!((caption(&stale, 1).as_str(), all(&stale.root, "copy stale").len()), ("out of date", 1));
    let twice = Show::new("memory", &[], &ADDERS.replace("+ 1;", "+ 1; work();"), "fifo");
    let lost = twice.after("adder#1 adder#2 adder#1 adder#2");
    assert_eq!(caption(&lost, 1), "overwrote 1");
    assert_eq!(place(all(&lost.root, "copy")[1]), place(all(&lost.root, "slot")[0]));
}

#[test]
fn crossed_semaphores_draw_a_cycle() {
    let show = Show::new("resources", &[], CROSSED, "fifo");
    let count = |schedule, classes| all(&show.after(schedule).root, classes).len();
    assert_eq!((count("first second first", "permit held"), count("first second first", "wants p0")), (2, 1));
    assert_eq!(count("first second first", "waits-for"), 0);
    let deadlock = "first second first second";
    assert_eq!((count(deadlock, "waits-for holds"), count(deadlock, "waits-for wants")), (2, 2));
}

#[test]
fn auto_goes_by_the_program() {
    for (source, kind) in [(MUTEX, "sections"), (CROSSED, "resources"), (ADDERS, "memory")] {
        assert_eq!(Show::new("auto", &[], source, "fifo").after(""), Show::new(kind, &[], source, "fifo").after(""));
    }
}

#[test]
fn bad_bindings_are_explained() {
    let refusal = |kind, names: &[(&str, &str)]| Show::new(kind, names, MUTEX, "fifo").refusal();
    assert!(refusal("circus", &[]).starts_with("there is no scene called `circus`; there are auto, sections"));
    assert_eq!(
        refusal("sections", &[("door", "mutex")]),
        "the `sections` scene has no role `door`; it binds gate, tickets"
    );
    assert!(refusal("sections", &[("gate", "mutx")]).contains("a shared variable, and `mutx` is not"));
    assert!(refusal("philosophers", &[("forks", "mutex")]).contains("a semaphore for each philosopher"));
    for kind in ["barber", "smokers", "buffer", "readers-writers"] {
        assert!(refusal(kind, &[]).contains("a routine that runs as a process"));
    }
}

#[test]
fn text_stays_text_in_svg() {
    let source = r#"char a = '<', b = '&', c = '"'; void p() { work(); } void main() { cobegin { p(); } }"#;
    let svg = Show::new("memory", &[], source, "fifo").after("").root.to_svg();
    assert!(svg.contains(">'&lt;'</text>") && svg.contains(">'&amp;'</text>") && svg.contains("c is '&quot;'.\""));
}
