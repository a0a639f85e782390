use std::sync::Arc;

use interleave_syntax::Diagnostic;

use crate::program::{Program, Routine, Type};
use crate::run::{Columns, Schedule, Snapshot};
use crate::{Settings, step};

/// A program under some settings, with the processes that it starts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Machine {
    #[doc(hidden)]
    pub program: Arc<Program>,
    #[doc(hidden)]
    pub settings: Settings,
    /// A process is known everywhere by its index here.
    #[doc(hidden)]
    pub processes: Vec<ProcessInfo>,
    /// The cells that processes can sleep on, in order. The state has a queue for each.
    pub(crate) queue_cells: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct ProcessInfo {
    /// `P(0)`, `adder#2`
    pub name: String,
    pub routine: u32,
    pub arguments: Vec<i32>,
}

impl Machine {
    /// On failure, returns what is wrong with the program, in the order of the text.
    pub fn compile(source: &str, settings: Settings) -> Result<Self, Vec<Diagnostic>> {
        Self::new(Arc::new(crate::compile(source)?), settings).map_err(|error| vec![error])
    }

    /// The timeline table of a schedule: the headings, then a row for each moment.
    pub fn table(&self, schedule: &str) -> Result<Vec<Vec<String>>, String> {
        let schedule = Schedule::parse(self, schedule).map_err(|error| error.to_string())?;
        let columns = Columns::all(self);
        let mut table = vec![columns.headings(self)];
        let each = |snapshot: &Snapshot, steps: &[_]| table.push(columns.row(self, snapshot, steps).texts());
        schedule.replay(self, each).map_err(|error| error.to_string())?;
        Ok(table)
    }

    #[doc(hidden)]
    pub fn new(program: Arc<Program>, settings: Settings) -> Result<Self, Diagnostic> {
        let waitable = program.variables.iter().filter(|variable| variable.ty.is_semaphore());
        let queue_cells = waitable.flat_map(|variable| variable.cells()).collect();
        let mut machine = Self { program, settings, processes: Vec::new(), queue_cells };
        let started = step::discover_processes(&machine)?;
        let calls: Vec<String> =
            started.iter().map(|(routine, arguments)| machine.call_text(*routine, arguments)).collect();
        for (index, (routine, arguments)) in started.into_iter().enumerate() {
            let twins = |calls_so_far: &[String]| calls_so_far.iter().filter(|call| **call == calls[index]).count();
            let number = if twins(&calls) > 1 { format!("#{}", twins(&calls[..=index])) } else { String::new() };
            machine.processes.push(ProcessInfo { name: format!("{}{number}", calls[index]), routine, arguments });
        }
        Ok(machine)
    }

    /// The call without spaces, and without anything else that a schedule would trip over.
    fn call_text(&self, routine: u32, arguments: &[i32]) -> String {
        let routine = &self.program.routines[routine as usize];
        let shown = routine.locals[..routine.parameters].iter().map(|parameter| {
            let value = arguments[parameter.slot as usize];
            match &parameter.ty {
                Type::Array { .. } if parameter.by_reference => self.program.variable_of(value as u32).name.clone(),
                Type::Array { .. } => parameter.name.clone(),
                _ if parameter.by_reference => self.program.cell_name(value as u32),
                Type::Character if !char::from_u32(value as u32).is_some_and(char::is_alphanumeric) => {
                    value.to_string()
                }
                ty => ty.show(value),
            }
        });
        let shown: Vec<String> = shown.collect();
        if shown.is_empty() { routine.name.clone() } else { format!("{}({})", routine.name, shown.join(",")) }
    }

    #[doc(hidden)]
    pub fn name(&self, process: usize) -> &str {
        self.processes.get(process).map_or("the main program", |process| &process.name)
    }

    #[doc(hidden)]
    pub fn process_named(&self, name: &str) -> Option<usize> {
        let find = |same: fn(&str, &str) -> bool| self.processes.iter().position(|process| same(&process.name, name));
        find(|a, b| a == b).or_else(|| find(str::eq_ignore_ascii_case))
    }

    /// The index of the parent, which follows the processes in a state.
    #[doc(hidden)]
    pub fn parent(&self) -> usize {
        self.processes.len()
    }

    #[doc(hidden)]
    pub fn routine_of(&self, process: usize) -> &Routine {
        &self.program.routines
            [self.processes.get(process).map_or(self.program.parent, |process| process.routine) as usize]
    }

    /// Whether the process has a critical section, and so an entry and an exit.
    #[doc(hidden)]
    pub fn competes(&self, process: usize) -> bool {
        self.routine_of(process).effects.critical
    }

    #[doc(hidden)]
    pub fn has_critical_section(&self) -> bool {
        (0..self.processes.len()).any(|process| self.competes(process))
    }

    /// The queue of those who sleep on a cell.
    #[doc(hidden)]
    pub fn queue_of(&self, cell: u32) -> Option<usize> {
        self.queue_cells.binary_search(&cell).ok()
    }
}
