//! Writes a lesson's sections, in the format that `parse` reads.

use interleave_machine::Settings;

use crate::{Lesson, Scenario};

impl Lesson {
    /// The sections that say what runs, and how it is drawn.
    #[doc(hidden)]
    pub fn program_sections(&self) -> String {
        let ticks = self.source.lines().map(|line| line.bytes().take_while(|byte| *byte == b'`').count());
        let fence = "`".repeat(ticks.max().unwrap_or_default().max(2) + 1);
        let mut text = format!("## Program\n{fence}\n{}\n{fence}\n\n## Settings\n", self.source.trim_end());
        let mut item = |name: &str, value: &str| text += &format!("- {name}: {value}\n");
        for (name, value) in self.settings.pairs() {
            item(name, &value);
        }
        self.max_value.inspect(|limit| item("max-value", &limit.to_string()));
        for size in &self.sizes {
            item("size", &format!("{} from {} to {}, {}", size.constant, size.least, size.most, size.label));
        }
        text += &format!("\n## Scene\n- kind: {}\n", self.scene.kind);
        for (part, name) in &self.scene.names {
            text += &format!("- {part}: {name}\n");
        }
        text
    }

    /// The sections that tell about its runs: the scenarios and the claims.
    #[doc(hidden)]
    pub fn run_sections(&self) -> String {
        let mut text: String = self.scenarios.iter().map(|scenario| self.scenario_section(scenario)).collect();
        let mut heading = None;
        for claim in &self.claims {
            let changes = self.changes(claim.settings, &claim.sizes);
            if heading.as_ref() != Some(&changes) {
                text += &format!("\n## Claims{}{changes}\n", if changes.is_empty() { "" } else { " with " });
            }
            text += &format!("- {}: {}\n", claim.property, claim.value);
            heading = Some(changes);
        }
        text
    }

    fn scenario_section(&self, scenario: &Scenario) -> String {
        let mut text = format!("\n## Scenario: {}\n", scenario.name);
        let changes = self.changes(scenario.settings, if scenario.any_size { &[] } else { &scenario.sizes });
        if !changes.is_empty() {
            text += &format!("- with: {changes}\n");
        }
        if scenario.any_size {
            text += "- any size: yes\n";
        }
        text += &format!("\n{}\n\n", scenario.opening);
        for moment in &scenario.moments {
            text += &format!("- `{}` {}\n", moment.schedule, moment.comment);
        }
        text
    }

    /// How these differ from the lesson's own, as in `memory tso, FENCES 1`.
    fn changes(&self, settings: Settings, sizes: &[i32]) -> String {
        let mut changes = Vec::new();
        for ((name, value), (_, own)) in settings.pairs().into_iter().zip(self.settings.pairs()) {
            changes.extend((value != own).then(|| format!("{name} {value}")));
        }
        for (size, value) in self.sizes.iter().zip(sizes) {
            changes.extend((*value != size.default).then(|| format!("{} {value}", size.constant)));
        }
        changes.join(", ")
    }
}
