//! Whether a search that found nothing wrong has put a property to a real test.

use interleave_machine::program::{Op, Set};
use interleave_machine::run::list;

use super::Judge;
use crate::basis::{grouped, name_of};
use crate::limits::{Cut, Flaw};
use crate::report::{Finding, Property, Verdict};

impl Judge<'_> {
    fn has_picked_limit(self) -> bool {
        self.graph.cuts.iter().any(|cut| matches!(cut, Cut::Picked(..)))
    }

    /// Why a limit that the checker picked leaves the property open, if it does.
    pub(super) fn doubt_about_limits(self, property: Property) -> Option<String> {
        let flaws = self.graph.cuts.iter().filter_map(|cut| match *cut {
            Cut::Picked(number, Some(flaw)) if flaw != Flaw::InAWait || property.concerns_waiting() => {
                Some((flaw, number))
            }
            _ => None,
        });
        let Some((flaw, number)) = flaws.max_by_key(|(flaw, _)| *flaw) else {
            return self.doubt_about_entries(property);
        };
        let name = name_of(self.machine, number);
        let reason = match flaw {
            Flaw::InAWait => {
                return Some(format!(
                    "While a process waits, {name} keeps growing, so the search could not follow that wait to its end. \
                     Take the number out, or stop it at a small value."
                ));
            }
            Flaw::BelowProcesses => "before each process had added to it".to_owned(),
            Flaw::Bounded => "on their way to the end of the program".to_owned(),
            Flaw::BelowConstant(constant) => format!("although the program counts to {}", grouped(constant as usize)),
        };
        Some(format!(
            "No run that breaks this was found, but that proves little. There are too many states, so runs were cut \
             where {name} grew, {reason}. Try smaller numbers or fewer processes."
        ))
    }

    fn doubt_about_entries(self, property: Property) -> Option<String> {
        if !self.has_picked_limit() || matches!(property, Property::DeadlockFreedom | Property::Assertions) {
            return None;
        }
        let (machine, entered) = (self.machine, self.graph.labels.iter().fold(0, |mask, label| mask | label.entered));
        // The proof lets one of several identical processes stand for all.
        let routine = |id: usize| machine.processes[id].routine;
        let has_entered = |id: usize| crate::graph::members(entered).any(|other| routine(other) == routine(id));
        let outsider = (0..self.graph.processes).find(|id| machine.competes(*id) && !has_entered(*id))?;
        Some(format!(
            "Within the limits of the search {} never reached its critical section, so this was not put to the test.",
            machine.name(outsider)
        ))
    }

    /// The `assert`s that no run has tested, of those in routines that are started or called.
    fn untested_assertions(self) -> Vec<u32> {
        let (machine, program) = (self.machine, &self.machine.program);
        let mut tested = Set::default();
        for pc in self.graph.labels.iter().flat_map(|label| &label.assertions).chain(&self.graph.first_assertions) {
            tested.insert(*pc as usize);
        }
        let code =
            machine.routines_in_use().iter().flat_map(|index| program.routines[index].code.clone()).collect::<Vec<_>>();
        code.into_iter()
            .filter(|pc| program.code[*pc as usize].op == Op::Assert && !tested.contains(*pc as usize))
            .collect()
    }

    /// An `assert` that no run reaches earns no tick, unless all runs are known and it lies on a branch that none takes.
    pub(super) fn with_untested_assertions(self, mut finding: Finding, can_deadlock: bool) -> Finding {
        let (program, untested) = (&self.machine.program, self.untested_assertions());
        if untested.is_empty() {
            return finding;
        }
        let texts = untested.iter().take(3).map(|pc| format!("`{}`", program.text(program.code[*pc as usize].span)));
        let texts = list(texts.chain((untested.len() > 3).then(|| format!("{} more", untested.len() - 3))));
        let main = &self.machine.routine_of(self.machine.parent()).code;
        let follows_the_end = |pc: &u32| {
            main.contains(pc) && program.code[main.start as usize..*pc as usize].iter().any(|it| it.op == Op::Join)
        };
        let never_ends = !self.graph.labels.iter().any(|label| label.finishes) && untested.iter().any(follows_the_end);
        if self.has_picked_limit() {
            let explanation =
                format!("Within the limits of the search no run reached {texts}, so there may be a failure.");
            return Finding::unknown(Property::Assertions, explanation);
        }
        if never_ends && !can_deadlock {
            let explanation = format!(
                "No run reaches {texts}, because the processes never all end. Let them end, or write an `invariant`."
            );
            let headline = "An assertion is never reached".to_owned();
            return Finding::new(Property::Assertions, Verdict::Unknown, headline, explanation);
        }
        finding.explanation += &format!(" No run reaches {texts}.");
        finding
    }
}
