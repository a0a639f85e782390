use super::drafts::{Draft, Drafts, fingerprint};
use super::embed::{Options, Panel};
use super::run::{Run, Subject};
use super::{backup, link, progress};
use crate::browser::storage;

#[test]
fn a_run_comes_back_from_its_link_and_no_part_of_the_link_is_taken_for_it() {
    let run = Run { source: Some("int é;".to_owned()), lap: Some((2, 3)), sizes: Some(vec![-1]), ..Run::default() };
    let subject = Subject::Run(Box::new(run));
    let path = subject.path().unwrap();
    assert_eq!(Subject::at(&format!("{path}).")), Ok(subject));
    for length in "run/".len()..path.len() {
        assert!(Subject::at(&path[..length]).unwrap_err().contains("incomplete"), "{length}");
    }
}

#[test]
fn a_link_holds_up_to_a_megabyte() {
    let source = |length: usize| serde_json::json!({ "s": " ".repeat(length - r#"{"s":""}"#.len()) });
    assert!(link::unpack(&link::pack(&source(link::MAX_UNPACKED_BYTES)).unwrap()).is_ok());
    assert!(link::pack(&source(link::MAX_UNPACKED_BYTES + 1)).unwrap_err().contains("too large"));
}

#[test]
fn an_embeds_options_come_back_from_its_address() {
    let panels = Some(vec![Panel::Scene, Panel::Controls]);
    let options =
        Options { panels, theme: Some("dark".to_owned()), step: Some(3), editable: true, ..Options::default() };
    let query = options.query();
    assert_eq!(query, "?panels=scene,controls&theme=dark&step=3&editable=1");
    let given = |name: &str| query[1..].split('&').find_map(|pair| Some(pair.strip_prefix(name)?[1..].to_owned()));
    assert_eq!(Options::read(given), Ok(options));
}

#[test]
fn fingerprints_are_fnv_1a() {
    assert_eq!([fingerprint(""), fingerprint("foobar")], ["811c9dc5", "bf9cf968"]);
}

#[test]
fn saved_work_of_version_1_loads_and_replaces_nothing() {
    let saved = include_bytes!("../../tests/browser/stored/work-version-1.json");
    let (mut drafts, mine) =
        (Drafts::new(true), Draft { name: "mine".into(), text: "int x;".into(), ..Draft::default() });
    drafts.store("program", Some(&mine)).unwrap();
    assert!(backup::load(saved).unwrap().starts_with("Loaded 1 draft, 1 solved challenge and 1 unfinished attempt."));
    assert_eq!(drafts.load("program").0, Some(mine));
    assert_eq!(drafts.earlier()[0].draft.name, "lab2.cm");
    assert!(progress::solution("one-plus-one").is_some());

    let (again, keys) = (backup::write(), storage::keys(""));
    keys.iter().for_each(|key| storage::forget(key));
    backup::load(again.as_bytes()).unwrap();
    assert_eq!(backup::write(), again);
}

#[test]
fn a_file_that_is_not_saved_work_changes_nothing() {
    let foreign = r#"{"format":"interleave-work","version":1,"records":{"interleave-theme":"dark"}}"#;
    assert!(backup::load(foreign.as_bytes()).is_ok());
    assert!(backup::load(foreign.replace(":1", ":2").as_bytes()).unwrap_err().contains("newer"));
    assert!(backup::load(&foreign.as_bytes()[..30]).unwrap_err().contains("not a whole file"));
    assert_eq!(storage::keys(""), [""; 0]);
}
