//! A whole check: the search, further ones under a limit if that outgrows its budget, and the verdicts.

use std::cell::OnceCell;

use interleave_machine::Machine;
use interleave_machine::run::list;

use crate::graph::{Graph, Stop};
use crate::limits::{Cut, Cuts, Growing, Options};
use crate::report::{Finding, Report, Verdict};
use crate::search::{Space, search};
use crate::verdicts::{self, Terrain};

/// The limits that the checker tries when it has to pick one. It goes on to the next while the last was cheap.
const LIMITS: [i32; 14] = [1, 2, 3, 4, 6, 8, 12, 16, 32, 64, 128, 256, 1024, 4096];
const CHEAP_STATES: usize = 50_000;

/// How a check is getting on.
pub struct Progress<'a> {
    /// In the present search.
    pub states: usize,
    /// The limit on values in the present search.
    pub max_value: Option<i32>,
    /// The violations found so far. The list only grows.
    pub found: &'a [Finding],
}

/// A report, and the graph behind it for further questions.
pub struct Analysis {
    pub report: Report,
    pub(crate) space: Space,
    pub(crate) terrain: Terrain,
    pub(crate) unavoidable: OnceCell<Vec<bool>>,
}

struct Check<'a> {
    machine: &'a Machine,
    options: &'a Options,
    carry_on: &'a mut dyn FnMut(Progress) -> bool,
    found: Vec<Finding>,
}

/// `carry_on` is told of the progress many times a second. If it answers no, the check ends with what it has.
pub fn analyse(machine: &Machine, options: &Options, carry_on: &mut dyn FnMut(Progress) -> bool) -> Analysis {
    let mut check = Check { machine, options, carry_on, found: Vec::new() };
    let first = check.pass(Cuts { max_value: options.max_value, only: None });
    let outgrown = matches!(first.space.graph.stop, Some(Stop::States | Stop::Memory)) && options.max_value.is_none();
    let growing = if outgrown { first.space.states.growing() } else { Growing::default() };
    let mut analysis = if growing.is_empty() { first } else { check.under_limits(first, &growing) };
    for finding in &mut analysis.report.findings {
        // A violation is real whichever search met it.
        let earlier = check.found.iter().find(|earlier| earlier.property == finding.property);
        if let (Some(earlier), false) = (earlier, finding.verdict == Verdict::Violated) {
            *finding = earlier.clone();
        }
    }
    analysis
}

impl Check<'_> {
    fn keep_violations(found: &mut Vec<Finding>, findings: impl IntoIterator<Item = Finding>) {
        for finding in findings {
            if finding.verdict == Verdict::Violated && found.iter().all(|known| known.property != finding.property) {
                found.push(finding);
            }
        }
    }

    fn pass(&mut self, cuts: Cuts) -> Analysis {
        let Self { machine, options, carry_on, found } = self;
        let mut next_look = 0;
        let space = search(machine, options, cuts.clone(), &mut |graph| {
            if graph.len() > 2 * next_look {
                next_look = graph.len();
                Self::keep_violations(found, verdicts::early_violations(machine, graph));
            }
            carry_on(Progress { states: graph.len(), max_value: cuts.max_value, found })
        });
        let (mut report, terrain) = verdicts::judge(machine, &space, options.only_safety);
        Self::keep_violations(found, report.findings.iter().cloned());
        report.max_value = cuts.max_value.filter(|_| space.graph.cuts.contains(&Cut::Value));
        report.basis = basis(machine, &space.graph, &cuts);
        Analysis { report, space, terrain, unavoidable: OnceCell::new() }
    }

    fn under_limits(&mut self, unlimited: Analysis, growing: &Growing) -> Analysis {
        drop(unlimited);
        let mut best: Option<Analysis> = None;
        for limit in LIMITS {
            let next = self.pass(Cuts { max_value: Some(limit), only: Some(growing.clone()) });
            let graph = &next.space.graph;
            let last = graph.stop.is_some() || graph.len() > CHEAP_STATES || !graph.cuts.contains(&Cut::Value);
            if graph.stop.is_none() || best.is_none() {
                best = Some(next);
            }
            if last {
                break;
            }
        }
        best.expect("the first limit is always tried")
    }
}

fn grouped(number: usize) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

fn basis(machine: &Machine, graph: &Graph, cuts: &Cuts) -> String {
    let relevant = machine.program.variables.iter().any(|variable| variable.ty.is_semaphore());
    let settings =
        machine.settings.pairs().into_iter().filter(|_| relevant).map(|(name, value)| format!("{name} `{value}`"));
    let settings =
        Some(list(settings)).filter(|settings| !settings.is_empty()).map(|settings| format!(", with {settings}"));
    let states = format!(
        "{} state{}{}",
        grouped(graph.len()),
        if graph.len() == 1 { "" } else { "s" },
        settings.unwrap_or_default()
    );
    let mut text = match graph.stop {
        None if graph.cuts.is_empty() => format!("Every interleaving was explored: {states}."),
        None => format!("Every interleaving within the limits was explored: {states}."),
        Some(Stop::States) => format!("The search reached its cap on states, at {states}."),
        Some(Stop::Memory) => format!("The search reached its cap on memory, at {states}."),
        Some(Stop::Choices) => format!("The search met a step with more than 100,000 ways to choose, at {states}."),
        Some(Stop::Asked) => format!("The search was stopped at {states}."),
    };
    if let (Some(limit), true) = (cuts.max_value, graph.cuts.contains(&Cut::Value)) {
        text += &match &cuts.only {
            None => format!(" Runs were cut where a shared number passed {limit}."),
            Some(growing) => {
                let shared =
                    growing.variables.iter().map(|index| format!("`{}`", machine.program.variables[*index].name));
                let names: Vec<String> =
                    shared.chain((!growing.locals.is_empty()).then(|| "a private counter".to_owned())).collect();
                format!(" The states outgrew the budget, so runs were cut where {} passed {limit}.", names.join(" or "))
            }
        };
    }
    text
}
