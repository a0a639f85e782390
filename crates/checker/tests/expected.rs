//! The verdicts in tests/programs/expected.json, which come from a separate checker.

mod support;

use interleave_checker::{Options, Property, check};
use interleave_machine::Settings;
use serde_json::{Map, Value, json};

#[test]
fn every_expected_verdict_holds_and_every_run_shows_what_it_claims() {
    let rows: Vec<Value> = serde_json::from_str(&support::program("expected.json")).unwrap();
    assert_eq!(rows.len(), 21);
    for row in rows {
        let (mut settings, mut options) = (Settings::default(), Options::default());
        for flag in row["flags"].as_array().unwrap().chunks(2) {
            match (flag[0].as_str().unwrap(), flag[1].as_str().unwrap()) {
                ("--max-value", value) => options.max_value = value.parse().ok(),
                (name, value) => settings.set(&name[2..], value).unwrap(),
            }
        }
        let machine = support::machine(&support::program(row["file"].as_str().unwrap()), settings);
        let report = check(&machine, &options);

        let mut found: Map<String, Value> = report
            .findings
            .iter()
            .map(|finding| (finding.property.key().into(), finding.verdict.key().into()))
            .collect();
        if let Some(finding) = report.finding(Property::BoundedWaiting) {
            found.insert("bound".into(), json!(finding.bound));
        }
        for outcome in &report.outcomes {
            found.insert(
                "outcomes".into(),
                json!({ &outcome.name: outcome.values.iter().map(|value| value.number).collect::<Vec<_>>() }),
            );
        }
        assert_eq!(Value::Object(found), row["expect"], "{} {}", row["file"], row["flags"]);
        support::verify_runs(&machine, &report);
    }
}
