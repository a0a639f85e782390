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
const QUEUE_CAPS: [usize; 7] = [4, 6, 8, 12, 16, 32, 64];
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
    let mut analysis = check.widest_search();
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

    /// Searches with no limit but the user's. Where numbers then outgrow the budget, they get one too.
    fn widest_search(&mut self) -> Analysis {
        let given = self.options.max_value;
        let max_queue = given.map_or(QUEUE_CAPS[0], |limit| (limit.unsigned_abs() as usize).max(3));
        let mut cuts = Cuts { max_value: given, variables: None, locals: Vec::new(), max_queue };
        let mut analysis = self.pass(cuts.clone());
        loop {
            let outgrown = matches!(analysis.space.graph.stop, Some(Stop::States | Stop::Memory));
            let free = if outgrown { cuts.still_free(analysis.space.states.growing()) } else { Growing::default() };
            if free.is_empty() {
                break;
            }
            drop(analysis);
            cuts.locals.extend(free.locals);
            if given.is_none() {
                cuts.variables.get_or_insert_default().extend(free.variables);
                cuts.max_value = Some(LIMITS[0]);
            }
            analysis = self.pass(cuts.clone());
        }
        if given.is_none() {
            let limits = LIMITS[1..].iter().map(|limit| Cuts { max_value: Some(*limit), ..cuts.clone() });
            analysis = self.widened(analysis, Cut::Value, CHEAP_STATES, limits);
            let cuts = analysis.space.cuts().clone();
            let caps = QUEUE_CAPS[1..].iter().map(|cap| Cuts { max_queue: *cap, ..cuts.clone() });
            analysis = self.widened(analysis, Cut::Queue, CHEAP_STATES / 10, caps);
        }
        analysis
    }

    /// Tries ever wider limits, for as long as the last search was cut by that kind of limit and was cheap.
    fn widened(&mut self, mut best: Analysis, cut: Cut, cheap: usize, wider: impl Iterator<Item = Cuts>) -> Analysis {
        for cuts in wider {
            let graph = &best.space.graph;
            if graph.stop.is_some() || graph.len() > cheap || !graph.cuts.contains(&cut) {
                break;
            }
            let next = self.pass(cuts);
            if next.space.graph.stop.is_some() {
                break;
            }
            best = next;
        }
        best
    }
}

fn grouped(number: usize) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

fn basis(machine: &Machine, graph: &Graph, cuts: &Cuts) -> String {
    let relevant = machine.relevant_settings();
    let settings = machine.settings.pairs().into_iter().filter(|(name, _)| relevant.contains(name));
    let settings = settings.map(|(name, value)| format!("{name} `{value}`"));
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
        Some(Stop::Input) if machine.input.is_empty() => "The program reads input, and none has been fixed.".to_owned(),
        Some(Stop::Input) => "The program reads a value that its input does not have.".to_owned(),
        Some(Stop::Asked) => format!("The search was stopped at {states}."),
    };
    if !machine.input.is_empty() {
        text += &format!(" The input was fixed as {:?}.", machine.input.trim_end());
    }
    if let (Some(limit), true) = (cuts.max_value, graph.cuts.contains(&Cut::Value)) {
        let shared = |only: &Vec<usize>| {
            only.iter().map(|index| format!("`{}`", machine.program.variables[*index].name)).collect()
        };
        let mut names: Vec<String> = cuts.variables.as_ref().map_or(vec!["a shared number".to_owned()], shared);
        names.extend((!cuts.locals.is_empty()).then(|| "a private counter".to_owned()));
        let opening = if cuts.variables.is_some() { "The states outgrew the budget, so runs" } else { "Runs" };
        text += &format!(" {opening} were cut where {} passed {limit}.", names.join(" or "));
    }
    if graph.cuts.contains(&Cut::Queue) {
        text += &format!(" Runs were cut where a store buffer or a mailbox held more than {} entries.", cuts.max_queue);
    }
    text
}
