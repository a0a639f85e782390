//! The checker agrees with every claim of every built-in lesson.

use interleave_checker::{Options, Property, Report, check};
use interleave_lesson::{catalogue, lesson};
use interleave_machine::Machine;

fn found(report: &Report, property: &str) -> Option<String> {
    if let Some(variable) = property.strip_prefix("outcomes ") {
        let outcome = report.outcomes.iter().find(|outcome| outcome.name == variable && report.exhaustive)?;
        return Some(outcome.values.iter().map(|value| value.text.as_str()).collect::<Vec<_>>().join(" "));
    }
    if property == "bound" {
        return Some(report.finding(Property::BoundedWaiting)?.bound?.to_string());
    }
    Some(report.findings.iter().find(|finding| finding.property.key() == property)?.verdict.key().to_owned())
}

#[test]
fn every_claim_is_true() {
    let mut false_claims = Vec::new();
    for listing in catalogue() {
        let lesson = lesson(listing.id).unwrap_or_else(|| panic!("{} cannot be read", listing.id));
        let mut options = Options::default();
        options.max_value = lesson.max_value;
        for claims in lesson.claims.chunk_by(|a, b| a.settings == b.settings && a.sizes == b.sizes) {
            let source = lesson.source_with(&claims[0].sizes);
            let report = check(&Machine::compile(&source, claims[0].settings).unwrap(), &options);
            for claim in claims {
                let found = found(&report, &claim.property);
                if found.as_ref() != Some(&claim.value) {
                    false_claims.push(format!("{}: {claim:?}, but the checker finds {found:?}", lesson.id));
                }
            }
        }
    }
    assert!(false_claims.is_empty(), "{}", false_claims.join("\n"));
}

/// Safety alone takes another search, and the lessons have primitives that no generated program has.
#[test]
fn checking_only_safety_gives_every_lesson_the_same_verdicts_and_outcomes() {
    let values = |report: &Report| -> Vec<Vec<i32>> {
        report.outcomes.iter().map(|outcome| outcome.values.iter().map(|value| value.number).collect()).collect()
    };
    for lesson in catalogue().iter().map(|listed| lesson(listed.id).unwrap()) {
        let machine = Machine::compile(&lesson.source, lesson.settings).unwrap();
        let mut options = Options::default();
        options.max_value = lesson.max_value;
        let whole = check(&machine, &options);
        options.only_safety = true;
        let safety = check(&machine, &options);
        for finding in &safety.findings {
            assert_eq!(finding.verdict, whole.finding(finding.property).unwrap().verdict, "{}", lesson.id);
        }
        assert_eq!(values(&safety), values(&whole), "{}", lesson.id);
    }
}
