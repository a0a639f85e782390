//! Monitors, locks, messages, CPUs, coroutines and store buffers: as scenes, and as trays under another scene.

mod common;

use common::*;
use interleave_machine::step::Move;
use interleave_machine::{Machine, Settings};
use interleave_scene::Scene;

const SLOT: &str = "monitor slot { bool full; condition filled;
      void put() { full = true; signal(filled); work(); } void take() { if (!full) wait(filled); work(); } }
    void taker() { slot.take(); } void giver() { slot.put(); } void late() { slot.put(); }";
const NESTED: &str = "monitor inner { condition c; void rest() { wait(c); } void wake() { signal(c); } }
    monitor outer { void rest() { inner.rest(); } void wake() { inner.wake(); } }
    void A() { outer.rest(); } void B() { outer.wake(); }";
const POST: &str = "mailbox(2) box = owner(B);
    void A() { send(box, 7); send(box, 8); send(box, 9); } void B() { int x; receive(box, x); }";
const SERVER: &str = "void store() { entry put(int x); entry take(int &x); int item;
      select { accept put(int x) { item = x; } or accept take(int &x) { x = item; } } }
    void client() { store.put(5); } void main() { cobegin { store(); client(); } }";
const TICK: &str = "int n; interrupt void tick() { n = 0; }
    void P(int i) { disable_interrupts(); n = 1; enable_interrupts(); } void main() { cobegin { P(0); P(1); } }";
const FLAGS: &str = "bool flag[2]; int turn;
    void P(int i) { flag[i] = true; turn = 1; while (flag[1 - i]); critical_section(); }
    void main() { cobegin { P(0); P(1); } }";

fn show(kind: &str, source: &str, chosen: &[(&str, &str)]) -> Show {
    let mut settings = Settings::default();
    chosen.iter().for_each(|(name, value)| settings.set(name, value).unwrap());
    Show { machine: Machine::compile(source, settings).unwrap(), kind: kind.to_owned(), names: vec![], narrow: false }
}

fn rooms<const N: usize>(scene: &Scene) -> [String; N] {
    std::array::from_fn(|id| room_of(scene, id))
}

fn texts(scene: &Scene, classes: &str) -> Vec<String> {
    all(&scene.root, classes).into_iter().filter(|element| !has(element, "gone")).map(words).collect()
}

#[test]
fn a_signal_moves_people_between_a_monitors_queues() {
    let schedule = "taker taker taker giver late giver giver";
    for narrow in [false, true] {
        let after = |signal| Show { narrow, ..show("auto", SLOT, &[("signal", signal)]) }.after(schedule);
        let ([taker, giver, late], mesa) = (rooms(&after("hoare")), after("mesa"));
        assert_eq!((&*taker, &*giver, &late[..5]), ("Monitor slot", "Signallers", "Entry"));
        assert_eq!(room_of(&mesa, 1), "Monitor slot");
        assert_eq!([2, 0].map(|id| words(all(figure(&mesa, id), "rank")[0])), ["1st", "2nd"]);
        assert_eq!(texts(&mesa, "label"), ["full = true"]);
    }
    assert_eq!(rooms(&show("auto", SLOT, &[]).after("taker taker taker")), ["filled", "Outside", "Outside"]);
}

#[test]
fn a_nested_call_keeps_the_outer_monitor() {
    let show = show("auto", NESTED, &[]);
    assert_eq!(room_of(&show.after("A A"), 0), "Monitor inner");
    let scene = show.after("A A A B");
    assert_eq!(rooms(&scene), ["c", "Entry queue"]);
    assert_eq!(texts(&scene, "chip"), ["A"]);
    assert_eq!((all(&scene.root, "warning").len(), all(&scene.root, "waits-for").len()), (2, 2));
}

#[test]
fn a_monitors_buffer_is_full_from_out_for_count() {
    let source =
        "monitor m { int slot[3] = {5, 6, 7}; int head = 2, count = 2; void f() { work(); } } void P() { m.f(); }";
    let mut show =
        Show::new("monitor", &[("buffer", "m.slot"), ("out", "m.head"), ("count", "m.count")], source, "fifo");
    let scene = show.after("");
    assert_eq!(texts(&scene, "item"), ["5", "7"]);
    let columns = |classes| all(&scene.root, classes).into_iter().map(|it| place(it).0).collect::<Vec<_>>();
    assert_eq!(columns("pointer"), columns("slot")[2..]);
    show.names[0].1 = "m.nothing".to_owned();
    assert!(show.refusal().contains("`m.nothing` is not"));
}

#[test]
fn a_lock_is_a_room_or_a_pair_of_trays() {
    let source =
        "lock l; condition c; void A() { acquire(l); wait(c, l); } void B() { acquire(l); } void C() { acquire(l); }";
    assert_eq!(rooms(&show("auto", source, &[]).after("A A B C")), ["c", "Lock l", "Entry queue"]);
    let scene = show("sections", source, &[]).after("A A B C");
    assert!(scene.description.contains("Holds l: B. Wants l: C. c: A."), "{}", scene.description);
}

#[test]
fn a_letter_travels_from_hand_to_slot_to_hand() {
    let show = show("auto", POST, &[]);
    let [start, sent, full, taken] = ["", "A", "A A A", "A A A B"].map(|schedule| show.after(schedule));
    let seven =
        |scene| all(&Scene::clone(scene).root, "letter").into_iter().find(|it| words(it) == "7").cloned().unwrap();
    assert!(has(&seven(&start), "gone") && distance(&seven(&start), figure(&start, 0)) < 50);
    assert!(distance(&seven(&sent), all(&sent.root, "pigeonhole")[0]) < 10);
    assert!(distance(&seven(&taken), figure(&taken, 1)) < 50);
    assert!(seven(&start).key == seven(&sent).key && seven(&sent).key == seven(&taken).key);
    assert_eq!((texts(&full, "heading"), all(&full.root, "wants p0").len()), (vec!["box: 2 of 2".to_owned()], 1));
    assert_eq!(texts(&show.after("A B"), "heading"), ["box: ended"]);
}

#[test]
fn direct_messages_say_who_sent_them() {
    let scene = show("auto", "void A() { send(B, 4); } void B() { int x; receive(x); }", &[]).after("A");
    assert_eq!(texts(&scene, "heading"), ["To A", "To B"]);
    assert_eq!(texts(&scene, "title"), ["from A"]);
}

#[test]
fn two_meet_in_the_room_of_an_entry() {
    let show = show("auto", SERVER, &[]);
    let selecting = show.after("store");
    assert_eq!((caption(&selecting, 0).as_str(), all(&selecting.root, "wants").len()), ("selecting", 2));
    assert_eq!(room_of(&show.after("client"), 1), "store.put");
    let meeting = show.after("client store");
    assert_eq!((rooms(&meeting), caption(&meeting, 1).as_str()), (["store.put"; 2].map(String::from), "being served"));
}

#[test]
fn a_mask_closes_the_interrupt_line_and_holds_off_the_others() {
    let show = show("auto", TICK, &[("cpus", "1")]);
    let line = |schedule| all(&show.after(schedule).root, "line")[0].steps.clone();
    assert_eq!((line(""), line("P(0)")), (Some(Move::Interrupt(2)), None));
    let masked = show.after("P(0)");
    assert_eq!(rooms(&masked), ["CPU 0: masked", "CPU 0: masked", "Handlers"]);
    assert_eq!(caption(&masked, 1), "held off");
    let served = show.after("irq:tick");
    assert!(distance(figure(&served, 2), all(&served.root, "core")[0]) < 5);
}

#[test]
fn control_passes_between_coroutines() {
    let source = "coroutine a, b; void other() { work(); } void main() { newprocess(other, b); transfer(a, b); }";
    let scene = show("auto", source, &[]).at_random(0, 2, false).pop().unwrap().1;
    assert_eq!(
        (rooms(&scene), caption(&scene, 0).as_str()),
        (["Suspended", "In control"].map(String::from), "suspended")
    );
}

#[test]
fn only_the_oldest_store_drains_and_it_goes_to_its_variable() {
    assert!(all(&show("auto", FLAGS, &[]).after("P(0)").root, "stores").is_empty());
    let show = show("auto", FLAGS, &[("memory", "tso")]);
    let scene = show.after("P(0) P(0)");
    assert_eq!(room_of(&scene, 0), "Entry");
    let stores: Vec<_> =
        all(&scene.root, "store").into_iter().map(|store| (words(store), store.steps.clone())).collect();
    assert_eq!(stores, [("flag[0]=true".to_owned(), Some(Move::Drain(0))), ("turn=1".to_owned(), None)]);
    let drained = show.after("P(0) P(0) drain:P(0)");
    assert_eq!(place(all(&drained.root, "store gone")[0]), place(all(&drained.root, "label altered")[0]));
}

#[test]
fn spinning_is_running_and_wasted() {
    let source = "bool go; void A() { while (!go); } void B() { block(); } void C() { go = true; wakeup(B); }";
    let scene = show("auto", source, &[]).after("B A A A");
    assert_eq!(rooms(&scene), ["Running", "Blocked", "Ready"]);
    assert_eq!(rooms(&show("auto", source, &[]).after("B C C")), ["Ready", "Ended", "Ended"]);
    assert!(scene.description.contains("A: wasted 3 of 3. B: wasted 0 of 1"), "{}", scene.description);
}

#[test]
fn customers_of_the_bakery_hold_their_tickets() {
    let scene = &scenario("bakery")[4];
    assert_eq!([0, 1, 2].map(|id| words(all(figure(scene, id), "number")[0])), ["1", "1", "2"]);
    assert!(all(&scenario("bakery")[1].root, "number").is_empty());
}

#[test]
fn crowded_programs_stay_in_bounds() {
    let source = "monitor type M { int a[99]; condition c[30]; void f(int i) { signal(c[i]); a[i] = 1; } } M m[9];
        lock l[20]; mailbox box[20]; int x; interrupt void tick() { x = 0; }
        void P(int i) { while (true) { x = i; m[i % 9].f(i); acquire(l[i]); send(box[0], 1); send(0, i); release(l[i]); } }
        void main() { cobegin { for (int i = 0; i < 20; i++) P(i); } }";
    for kind in ["sections", "memory", "monitor", "messages", "cpus", "coroutines", "states"] {
        for narrow in [false, true] {
            for (_, scene) in (Show { narrow, ..show(kind, source, &[("memory", "tso")]) }).at_random(3, 40, true) {
                assert_eq!(all(&scene.root, "figure").len(), 21);
                assert!(narrow || scene.height <= 300);
            }
        }
    }
}

#[test]
fn a_result_goes_to_the_caller_and_has_no_value_before() {
    let scenes = scenario("rendezvous-select");
    let held = |moment: usize, process: usize| {
        let letters = all(&scenes[moment].root, "letter").into_iter().filter(|letter| !has(letter, "gone"));
        let near = letters.filter(|letter| distance(letter, figure(&scenes[moment], process)) < 50);
        near.map(words).collect::<Vec<_>>().join(" ")
    };
    assert_eq!([0, 1, 2].map(|process| held(5, process)), ["", "2", "?"]);
    assert_eq!([0, 1, 2].map(|process| held(6, process)), ["", "2", "1"]);
}

#[test]
fn a_message_that_is_passed_on_is_drawn_once() {
    let letters = all(&scenario("batch-pipeline")[6].root, "letter")
        .into_iter()
        .filter(|it| !has(it, "gone"))
        .map(words)
        .collect::<Vec<_>>();
    assert_eq!(letters, ["2", "3"]);
}
