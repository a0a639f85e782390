use interleave_lesson::{catalogue, lesson};
use interleave_machine::Machine;
use interleave_machine::run::Schedule;
use serde_json::{Value, json};

use crate::desk::{Desk, Host};

/// A page whose clock moves on by `tick` whenever it is read.
#[derive(Default)]
struct Recorder {
    posted: Vec<Value>,
    clock: f64,
    tick: f64,
}

impl Host for Recorder {
    fn post(&mut self, message: Value) {
        self.posted.push(message);
    }

    fn milliseconds(&mut self) -> f64 {
        self.clock += self.tick;
        self.clock
    }
}

fn ask(desk: &mut Desk, request: Value) -> Value {
    let mut page = Recorder::default();
    desk.handle(&request.to_string(), &mut page);
    let reply = page.posted.pop().unwrap();
    assert_eq!(reply["kind"], "answer", "{reply}");
    reply["body"].clone()
}

fn checked(source: &str) -> Desk {
    let mut desk = Desk::default();
    ask(&mut desk, json!({ "kind": "check", "source": source, "settings": "" }));
    desk
}

fn look(desk: &mut Desk, keep: usize, moves: &str) -> Value {
    ask(desk, json!({ "kind": "look", "keep": keep, "moves": moves, "graph": true, "drawn": "" }))
}

const CROSSED: &str = "semaphore a = 1, b = 1;
    void P() { wait(a); wait(b); signal(b); signal(a); }
    void Q() { wait(b); wait(a); signal(a); signal(b); }
    void main() { cobegin { P(); Q(); } }";

#[test]
fn the_outlook_follows_a_run_that_is_sent_in_parts() {
    let mut desk = checked(CROSSED);
    assert_eq!(look(&mut desk, 0, "P")["outlook"]["warning"], Value::Null);
    let doomed = look(&mut desk, 2, "Q");
    assert!(doomed["outlook"]["warning"].as_str().unwrap().starts_with("From here deadlock is unavoidable"));
    assert_eq!(doomed["outlook"]["halt"], false);
    assert_eq!(look(&mut desk, 3, "P Q")["outlook"]["halt"], true);
    assert_eq!(look(&mut desk, 2, "")["outlook"]["hinted"], 1);
    assert_eq!(look(&mut desk, 2, "crash:P")["outlook"], Value::Null);
    assert_eq!(look(&mut desk, 9, "")["outlook"], Value::Null);
}

#[test]
fn travel_goes_on_if_it_can_and_otherwise_starts_again() {
    let mut desk = checked(CROSSED);
    let here = look(&mut desk, 0, "P P")["graph"]["here"].clone();
    let state = here.as_str().unwrap().trim_matches(|c: char| !c.is_ascii_digit());
    look(&mut desk, 0, "P");
    assert_eq!(ask(&mut desk, json!({ "kind": "travel", "state": state })), json!({ "onward": true, "schedule": "P" }));
    look(&mut desk, 0, "Q");
    assert_eq!(ask(&mut desk, json!({ "kind": "travel", "state": state })), json!({ "schedule": "P P" }));
}

#[test]
fn a_check_that_runs_out_of_time_is_unknown_and_keeps_its_violation() {
    let source =
        "int n; void P() { while (true) { n = n + 1; critical_section(); } } void main() { cobegin { P(); P(); } }";
    let mut page = Recorder { tick: 15_000.0, ..Recorder::default() };
    Desk::default().handle(&json!({ "kind": "check", "source": source, "settings": "" }).to_string(), &mut page);
    let [.., count, answer] = &page.posted[..] else { panic!("no count was sent") };
    assert_eq!(answer["body"]["heading"], "Out of time");
    for card in [count, answer] {
        assert_eq!(card["body"]["findings"][0]["verdict"], "violated");
        assert_eq!(card["body"]["findings"][1]["verdict"], "unknown");
    }
}

/// Its graph has millions of states, and its proof a few hundred.
fn large(section: &str) -> String {
    format!(
        "int a[14]; semaphore s = 1; void P(int i) {{ while (true) {{ a[i] = 1; a[i] = 2; a[i] = 0; }} }}
         void Q(int i) {{ while (true) {{ wait(s); {section} signal(s); }} }}
         void main() {{ cobegin {{ for (int i = 0; i < 14; i++) P(i); Q(0); Q(1); }} }}"
    )
}

/// A page whose time runs out as soon as it has been told that exclusion holds.
#[derive(Default)]
struct Impatient(Vec<Value>);

impl Host for Impatient {
    fn post(&mut self, message: Value) {
        self.0.push(message);
    }

    fn milliseconds(&mut self) -> f64 {
        if self.0.iter().any(|message| message["body"]["findings"][0]["verdict"] == "holds") { 1e9 } else { 0.0 }
    }
}

#[test]
fn the_safety_verdicts_of_a_large_program_come_first_and_outlast_the_time_limit() {
    let (mut page, source) = (Impatient::default(), large("critical_section();"));
    Desk::default().handle(&json!({ "kind": "check", "source": source, "settings": "" }).to_string(), &mut page);
    let [.., count, answer] = &page.0[..] else { panic!("no count was sent") };
    assert_eq!(answer["body"]["heading"], "Out of time");
    for card in [count, answer] {
        let verdicts: Vec<_> = card["body"]["findings"].as_array().unwrap().iter().map(|it| &it["verdict"]).collect();
        assert_eq!(verdicts, ["holds", "holds", "unknown", "unknown", "unknown", "holds"]);
    }
}

#[test]
fn a_proof_gives_hints_without_a_graph_and_builds_one_only_while_there_is_time() {
    let mut desk = checked(&large("work();"));
    let request = |graph| json!({ "kind": "look", "keep": 0, "moves": "", "graph": graph, "drawn": "" });
    assert_eq!(ask(&mut desk, request(false))["outlook"]["hint"], "No order of steps can break a rule.");
    let mut page = Recorder { tick: 25_000.0, ..Recorder::default() };
    desk.handle(&request(true).to_string(), &mut page);
    assert!(page.posted[0]["body"]["graph"]["here"].is_string());
    assert_eq!(page.clock, 100_000.0, "the graph is built now, and up to the first look at the clock after a minute");
}

#[test]
fn a_bad_request_is_refused() {
    for request in ["", r#"{"kind":"travel","state":"1"}"#, r#"{"kind":"check","source":"void","settings":""}"#] {
        let mut page = Recorder::default();
        Desk::default().handle(request, &mut page);
        assert_eq!(page.posted[0]["kind"], "failure", "{request}");
    }
}

#[test]
fn a_programs_text_stays_text_in_the_graph() {
    let mut desk = checked("int n; void P() { while (n<1) ; } void main() { cobegin { P(); } }");
    let view = look(&mut desk, 0, "");
    let svg = view["graph"]["drawing"]["svg"].as_str().unwrap();
    assert!(svg.contains("n&lt;1") && !svg.contains("n<1"), "{svg}");
}

#[test]
fn every_lessons_runs_replay_and_its_graph_knows_the_start() {
    for lesson in catalogue().iter().map(|listed| lesson(listed.id).unwrap()) {
        let machine = Machine::compile(&lesson.source, lesson.settings).unwrap();
        let settings: String = lesson.settings.pairs().iter().map(|(name, value)| format!("{name}={value} ")).collect();
        let mut desk = Desk::default();
        let request =
            json!({ "kind": "check", "source": lesson.source, "settings": settings, "max_value": lesson.max_value });
        let card = ask(&mut desk, request);
        for run in card["findings"].as_array().unwrap().iter().map(|it| &it["run"]).filter(|run| !run.is_null()) {
            let lap = run["repeat"].as_str().unwrap_or_default();
            let text = format!("{} {lap} {lap}", run["schedule"].as_str().unwrap());
            Schedule::parse(&machine, &text).unwrap().replay(&machine, |_, _| {}).unwrap();
        }
        let graph = &look(&mut desk, 0, "")["graph"];
        let here = graph["here"].as_str().unwrap().replace("[data-id=", "data-id=\"").replace(']', "\"");
        assert!(graph["drawing"]["svg"].as_str().unwrap().contains(&here), "{}", lesson.id);
    }
}

#[test]
fn the_layout_uncrosses_arrows_and_keeps_neighbours_apart() {
    let places = crate::graph::layout::across(&[0, 0, 1, 1, 1], &[(0, 4), (1, 2), (1, 3)]);
    assert!(places[0] < places[1] && places[4] < places[2], "{places:?}");
    assert!((places[2] - places[3]).abs() > 0.999 && (places[4] - places[2]).abs() > 0.999, "{places:?}");
}

#[test]
fn other_settings_are_tried_after_the_verdicts() {
    let mut desk = Desk::default();
    let card = ask(&mut desk, json!({ "kind": "check", "source": lesson("peterson").unwrap().source, "settings": "" }));
    assert!(card["caveat"].as_str().unwrap().starts_with("Assumes 2 processes"));
    assert_eq!(card["other_settings"], json!([]));
    let failure = &ask(&mut desk, json!({ "kind": "other_settings" }))["other_settings"][0];
    assert_eq!((&failure["run"]["setting"], &failure["run"]["value"]), (&json!("memory"), &json!("tso")));
}
