//! Watches every step of a run for what goes wrong, and for what the program prints.

use interleave_machine::Machine;
use interleave_machine::run::{Alarm, Snapshot, Step};
use interleave_machine::step::Event;

use crate::diagnostics::{Origin, Problem};

const OUTPUT_BYTES: usize = 4 * 1024 * 1024;

#[derive(Default)]
pub struct Witness {
    /// The first of each kind, with its moment and step.
    alarms: Vec<(Alarm, usize, usize)>,
    output: String,
    output_overflowed: bool,
}

impl Witness {
    pub fn see_start(&mut self, machine: &Machine, snapshot: &Snapshot) {
        self.output += &snapshot.output;
        self.see_alarms(machine, snapshot);
    }

    pub fn see_step(&mut self, machine: &Machine, snapshot: &Snapshot, step: &Step) {
        for (_, event) in &step.outcome.events {
            if let Event::Printed(text) = event {
                self.output_overflowed |= self.output.len() + text.len() > OUTPUT_BYTES;
                self.output += if self.output_overflowed { "" } else { text };
            }
        }
        self.see_alarms(machine, snapshot);
    }

    fn see_alarms(&mut self, machine: &Machine, snapshot: &Snapshot) {
        for alarm in snapshot.alarms(machine) {
            if self.alarms.iter().all(|(earlier, ..)| earlier.kind != alarm.kind) {
                self.alarms.push((alarm, snapshot.moment, snapshot.steps));
            }
        }
    }

    pub fn is_alarmed(&self) -> bool {
        !self.alarms.is_empty()
    }

    pub fn output(&self) -> String {
        let rest = if self.output_overflowed { "\n(Output past the first 4 MB is not shown.)" } else { "" };
        format!("{}{rest}", self.output)
    }

    pub fn problems(&self, origin: &Origin) -> Vec<Problem> {
        let problem = |(alarm, moment, step): &(Alarm, usize, usize)| {
            let message = origin.renumber(&alarm.message);
            let message = format!("{} at M{moment} (step {step}). {message}", alarm.kind.title());
            Problem { place: alarm.span.map(|span| origin.place(span)), ..Problem::error(message) }
        };
        self.alarms.iter().map(problem).collect()
    }
}
