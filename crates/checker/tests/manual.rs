//! The examples in docs/semantics.md give what their first lines say.

mod support;

use interleave_checker::{Options, check};
use interleave_machine::Settings;

#[test]
fn every_example_gives_what_it_says() {
    let examples: Vec<&str> = include_str!("../../../docs/semantics.md").split("```").skip(1).step_by(2).collect();
    assert!(examples.len() >= 6);
    for source in examples.iter().map(|block| block.strip_prefix("c\n").unwrap()) {
        let mut options = Options::default();
        options.max_memory = 24 << 20;
        let report = check(&support::machine(source, Settings::default()), &options);
        let verdicts =
            report.findings.iter().map(|finding| format!("{} {}", finding.property.key(), finding.verdict.key()));
        let bounds = report.findings.iter().filter_map(|finding| Some(format!("bound {}", finding.bound?)));
        let outcomes = report.outcomes.iter().map(|outcome| {
            outcome.values.iter().fold(outcome.name.clone(), |text, value| format!("{text} {}", value.text))
        });
        let found: Vec<String> = verdicts.chain(bounds).chain(outcomes).collect();
        for claim in source.lines().next().unwrap().strip_prefix("// Gives: ").unwrap().split(", ") {
            assert!(found.iter().any(|line| line == claim), "{claim} is not in {found:?}\n{source}");
        }
    }
}
