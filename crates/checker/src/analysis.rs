//! A whole check: the search, further ones under a limit if that outgrows its budget, and the verdicts.

use std::cell::OnceCell;

use interleave_machine::Machine;

use crate::basis;
use crate::graph::{Graph, Stop};
use crate::limits::{Cut, Cuts, Growing, Options};
use crate::proof::{Proof, prove};
use crate::report::{Finding, Property, Report, Verdict};
use crate::search::{Space, search};
use crate::tallies;
use crate::verdicts::{self, Terrain};

/// The limits that the checker tries when it has to pick one. It goes on to the next while the last was cheap.
const LIMITS: [i32; 14] = [1, 2, 3, 4, 6, 8, 12, 16, 32, 64, 128, 256, 1024, 4096];
const QUEUE_CAPS: [usize; 7] = [4, 6, 8, 12, 16, 32, 64];
const CHEAP_STATES: usize = 50_000;
/// A search for all the verdicts can pause at this size, to try for a proof of safety.
const LARGE_GRAPH: usize = 100_000;

/// How a check is getting on.
pub struct Progress<'a> {
    /// In the present search.
    pub states: usize,
    /// The limit on values in the present search.
    pub max_value: Option<i32>,
    /// The violations found so far. The list only grows.
    pub found: &'a [Finding],
    /// The safety verdicts, if they were proved ahead of the rest.
    pub proved: &'a [Finding],
}

/// A report, and the graph behind it for further questions.
pub struct Analysis {
    pub report: Report,
    /// The report needed no graph, and nothing is violated. The first question that does need one has it built.
    pub is_proof: bool,
    chart: OnceCell<Chart>,
    /// What the graph is of.
    subject: (Machine, Options, Cuts),
}

pub(crate) struct Chart {
    pub space: Space,
    pub terrain: Terrain,
    pub unavoidable: OnceCell<Vec<bool>>,
}

impl Analysis {
    /// Builds the graph if there is none yet, for as long as `carry_on` allows.
    pub fn build_graph(&self, carry_on: &mut dyn FnMut() -> bool) {
        self.chart_within(carry_on);
    }

    pub(crate) fn chart(&self) -> &Chart {
        self.chart_within(&mut || true)
    }

    fn chart_within(&self, carry_on: &mut dyn FnMut() -> bool) -> &Chart {
        self.chart.get_or_init(|| {
            let (machine, options, cuts) = &self.subject;
            let space = search(machine, options, cuts.clone(), &mut |_| carry_on());
            Chart { terrain: verdicts::judge(machine, &space, true).1, space, unavoidable: OnceCell::new() }
        })
    }
}

/// One search, under one set of limits.
struct Pass {
    analysis: Analysis,
    cuts: Cuts,
    cuts_met: Vec<Cut>,
    stop: Option<Stop>,
}

struct Check<'a> {
    machine: &'a Machine,
    options: &'a Options,
    carry_on: &'a mut dyn FnMut(Progress) -> bool,
    is_stopped: bool,
    found: Vec<Finding>,
    /// Of safety, made while the search for the other verdicts went on.
    proof: Option<Report>,
}

/// `carry_on` is told of the progress many times a second. If it answers no, the check ends with what it has.
pub fn analyse(machine: &Machine, options: &Options, carry_on: &mut dyn FnMut(Progress) -> bool) -> Analysis {
    let mut check = Check { machine, options, carry_on, is_stopped: false, found: Vec::new(), proof: None };
    let mut analysis = check.widest_search().analysis;
    for finding in &mut analysis.report.findings {
        // A violation is real whichever search met it.
        let earlier = check.found.iter().find(|earlier| earlier.property == finding.property);
        if let (Some(earlier), false) = (earlier, finding.verdict == Verdict::Violated) {
            *finding = earlier.clone();
        }
    }
    if let Some(proof) = check.proof.take() {
        strengthen(&mut analysis.report, proof);
    }
    check.look_past_tallies(&mut analysis.report);
    analysis
}

/// Takes over the verdicts on which the proof got further than the graph.
fn strengthen(report: &mut Report, proof: Report) {
    let mut is_used = false;
    for finding in &mut report.findings {
        let Some(proved) = proof.finding(finding.property) else { continue };
        if let (Verdict::Unknown, _) | (Verdict::HoldsWithinLimits, Verdict::Holds) = (finding.verdict, proved.verdict)
        {
            (*finding, is_used) = (proved.clone(), true);
        }
    }
    if is_used {
        report.max_value = report.max_value.or(proof.max_value);
        report.basis += &format!(" Exclusion, deadlock and assertions had a search of their own. {}", proof.basis);
    }
}

impl Check<'_> {
    /// A limit that the checker picked for itself must not hide a loop.
    fn look_past_tallies(&mut self, report: &mut Report) {
        let (machine, options) = (self.machine, self.options);
        let has_own_limit = report.max_value.is_some() && options.max_value.is_none();
        if !has_own_limit || self.is_stopped {
            return;
        }
        if let Some(still) = Some(machine.with_ceilings([])).filter(|_| false) {
            let still = analyse(&still, options, &mut |progress| self.tell(progress.states, progress.max_value));
            tallies::adopt(machine, report, &still.report);
        }
    }

    fn keep_violations(&mut self, findings: impl IntoIterator<Item = Finding>) {
        for finding in findings {
            let is_new = self.found.iter().all(|known| known.property != finding.property);
            if finding.verdict == Verdict::Violated && is_new {
                self.found.push(finding);
            }
        }
    }

    fn tell(&mut self, states: usize, max_value: Option<i32>) -> bool {
        let proved = self.proof.as_ref().map_or(&[][..], |proof| &proof.findings);
        let progress = Progress { states, max_value, found: &self.found, proved };
        self.is_stopped = self.is_stopped || !(self.carry_on)(progress);
        !self.is_stopped
    }

    /// `beside` is the graph that has been built so far, and keeps its memory.
    fn try_to_prove(&mut self, cuts: &Cuts, beside: &Graph) -> Option<Proof> {
        let is_safety = |it| matches!(it, Property::MutualExclusion | Property::DeadlockFreedom | Property::Assertions);
        let is_settled = self.proof.is_some() || self.found.iter().any(|finding| is_safety(finding.property));
        if is_settled || self.options.unreduced || !self.options.shortcuts.proof {
            return None;
        }
        let max_memory = self.options.max_memory.saturating_sub(beside.bytes());
        let options = Options { max_memory, ..self.options.clone() };
        prove(self.machine, &options, cuts, &mut |states| self.tell(states.max(beside.len()), cuts.max_value))
    }

    /// Returns the proof if it is the whole answer. If other verdicts apply, it is kept for the end.
    fn prove_beside(&mut self, cuts: &Cuts, graph: &Graph) -> Option<Proof> {
        let proof = self.try_to_prove(cuts, graph)?;
        if !self.machine.has_critical_section() {
            return Some(proof);
        }
        self.proof = Some(proof.report);
        None
    }

    fn pass(&mut self, cuts: Cuts) -> Pass {
        let (machine, options) = (self.machine, self.options);
        let mut has_tried = options.only_safety;
        if has_tried && let Some(proof) = self.try_to_prove(&cuts, &Graph::default()) {
            return self.pass_by_proof(proof, cuts);
        }
        // Where the graph is needed anyway, a proof only helps one who is watching, or if the graph will not fit.
        let is_eager = options.safety_first || !machine.has_critical_section();
        let (mut next_look, mut whole_answer) = (0, None);
        let space = search(machine, options, cuts.clone(), &mut |graph| {
            if graph.len() > 2 * next_look {
                next_look = graph.len();
                self.keep_violations(verdicts::early_violations(machine, graph));
            }
            let is_large = (is_eager && graph.len() > LARGE_GRAPH) || graph.bytes() > options.max_memory / 3;
            if is_large && !std::mem::replace(&mut has_tried, true) {
                whole_answer = self.prove_beside(&cuts, graph);
            }
            whole_answer.is_none() && self.tell(graph.len(), cuts.max_value)
        });
        if space.graph.stop == Some(Stop::Memory) && !has_tried {
            whole_answer = self.prove_beside(&cuts, &space.graph);
        }
        if let Some(proof) = whole_answer {
            return self.pass_by_proof(proof, cuts);
        }
        let (mut report, terrain) = verdicts::judge(machine, &space, options.only_safety);
        self.keep_violations(report.findings.iter().cloned());
        basis::record(&mut report, machine, &space.graph, &cuts, &[]);
        let (cuts_met, stop) = (space.graph.cuts.clone(), space.graph.stop);
        let chart = OnceCell::from(Chart { space, terrain, unavoidable: OnceCell::new() });
        let subject = (machine.clone(), options.clone(), cuts.clone());
        Pass { analysis: Analysis { report, is_proof: false, chart, subject }, cuts, cuts_met, stop }
    }

    fn pass_by_proof(&self, Proof { report, cuts_met }: Proof, cuts: Cuts) -> Pass {
        let (chart, subject) = (OnceCell::new(), (self.machine.clone(), self.options.clone(), cuts.clone()));
        Pass { analysis: Analysis { report, is_proof: true, chart, subject }, cuts, cuts_met, stop: None }
    }

    /// Searches with no limit but the user's. Where numbers then outgrow the budget, they get one too.
    fn widest_search(&mut self) -> Pass {
        let given = self.options.max_value;
        let max_queue = given.map_or(QUEUE_CAPS[0], |limit| (limit.unsigned_abs() as usize).max(3));
        let mut cuts = Cuts { max_value: given, variables: None, locals: Vec::new(), max_queue };
        let mut pass = self.pass(cuts.clone());
        loop {
            let outgrown = matches!(pass.stop, Some(Stop::States | Stop::Memory));
            let growing = || cuts.still_free(pass.analysis.chart().space.states.growing());
            let free = if outgrown { growing() } else { Growing::default() };
            if free.is_empty() {
                break;
            }
            drop(pass);
            cuts.locals.extend(free.locals);
            if given.is_none() {
                cuts.variables.get_or_insert_default().extend(free.variables);
                cuts.max_value = Some(LIMITS[0]);
            }
            pass = self.pass(cuts.clone());
        }
        if given.is_none() {
            let limits = LIMITS[1..].iter().map(|limit| Cuts { max_value: Some(*limit), ..cuts.clone() });
            pass = self.widened(pass, Cut::Value, CHEAP_STATES, limits);
            let cuts = pass.cuts.clone();
            let caps = QUEUE_CAPS[1..].iter().map(|cap| Cuts { max_queue: *cap, ..cuts.clone() });
            pass = self.widened(pass, Cut::Queue, CHEAP_STATES / 10, caps);
        }
        pass
    }

    /// Tries ever wider limits, for as long as the last search was cut by that kind of limit and was cheap.
    fn widened(&mut self, mut best: Pass, cut: Cut, cheap: usize, wider: impl Iterator<Item = Cuts>) -> Pass {
        let mut bound = tallies::bound(&best.analysis.report);
        for cuts in wider {
            if best.stop.is_some() || best.analysis.report.states > cheap || !best.cuts_met.contains(&cut) {
                break;
            }
            let mut next = self.pass(cuts);
            if next.stop.is_some() {
                break;
            }
            let before = std::mem::replace(&mut bound, tallies::bound(&next.analysis.report));
            tallies::doubt_growing_bound(self.machine, &mut next.analysis.report, before);
            best = next;
        }
        best
    }
}
