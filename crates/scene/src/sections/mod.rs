//! The four sections of a program: as it marks them, or else as its locks suggest. For display only.

mod marked;

use interleave_machine::Machine;
use interleave_machine::program::Op;
use interleave_machine::run::{Entry, Snapshot, Step};
use interleave_machine::step::{Section, Status};

#[derive(Clone, Debug, PartialEq)]
pub struct Sections {
    marked: bool,
    locks: bool,
    sites: Vec<Section>,
}

impl Sections {
    pub fn of(machine: &Machine) -> Self {
        let mut sites = vec![None; machine.program.sites.len()];
        for (site, section) in marked::sections_of_sites(machine) {
            let known = &mut sites[site as usize];
            *known = Some(if known.is_none_or(|known| known == section) { section } else { Section::Outside });
        }
        let locks = machine.program.code.iter().any(|instruction| instruction.op == Op::Acquire);
        let sites = sites.into_iter().map(Option::unwrap_or_default).collect();
        Self { marked: machine.has_critical_section(), locks, sites }
    }

    /// The program has sections to show, marked or inferred.
    pub fn exist(&self) -> bool {
        self.marked || self.locks
    }

    pub fn are_marked(&self) -> bool {
        self.marked
    }

    /// By its index in `program.sites`. A statement that runs in no section, or in several, is `Outside`.
    pub fn of_site(&self, site: u32) -> Section {
        self.sites.get(site as usize).copied().unwrap_or_default()
    }

    pub fn of_process(&self, machine: &Machine, snapshot: &Snapshot, process: usize) -> Section {
        let own = &snapshot.state.processes[process];
        match own.status {
            _ if self.marked || !self.locks => own.section,
            Status::Asleep(cell) if machine.program.cell_type(cell).is_lock() => Section::Entry,
            _ if snapshot.holders.iter().any(|(_, holder)| *holder == process) => Section::Critical,
            _ => Section::Remainder,
        }
    }

    /// The section of the process's cell in the timeline row of this moment.
    pub fn of_entry(
        &self,
        machine: &Machine,
        snapshot: &Snapshot,
        _: &[Step],
        process: usize,
        entry: &Entry,
    ) -> Section {
        if self.marked { entry.section } else { self.of_process(machine, snapshot, process) }
    }

    /// Who is in entry, oldest first.
    pub fn attempting(&self, machine: &Machine, snapshot: &Snapshot) -> Vec<usize> {
        if self.marked {
            return snapshot.attempting.clone();
        }
        (0..machine.processes.len()).filter(|id| self.of_process(machine, snapshot, *id) == Section::Entry).collect()
    }
}
