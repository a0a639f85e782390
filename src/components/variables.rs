//! Every variable as it is now: the shared ones with their queues, and each process's own.

use interleave_machine::program::Variable;
use interleave_machine::run::Step;
use interleave_machine::step::{Event, Waited};
use yew::prelude::*;

use super::widgets::{SessionProps, badge};
use crate::state::Session;

/// Of a longer array, only the start is shown.
const MAX_CELLS: usize = 64;

#[component]
pub fn Variables(SessionProps { session }: &SessionProps) -> Html {
    let (program, state) = (&session.machine().program, &session.now.snapshot.state);
    let private = |id: usize| {
        let locals = state.processes[id].locals(program);
        html! { if !locals.is_empty() { <p class="locals">{ badge(&session.stage, id) }{ for locals.iter().map(local) }</p> } }
    };
    html! {
        <>
            <section class="variables" aria-label="Shared variables" tabindex="0">
                if program.shown_variables().next().is_none() { <p>{ "Nothing is shared" }</p> }
                { for program.shown_variables().map(|it| variable(session, it)) }
            </section>
            <section class="private" aria-label="Private variables">{ for (0..session.machine().processes.len()).map(private) }</section>
        </>
    }
}

pub fn local((name, value): &(String, String)) -> Html {
    html! { <span class="local">{ format!("{name} = {value}") }</span> }
}

fn variable(session: &Session, variable: &Variable) -> Html {
    let hidden = variable.cells().len().saturating_sub(MAX_CELLS);
    html! {
        <div class="variable">
            <code>{ &variable.name }</code>
            { for variable.cells().take(MAX_CELLS).map(|at| cell(session, variable, at)) }
            if hidden > 0 { <small>{ format!("and {hidden} more") }</small> }
        </div>
    }
}

fn cell(session: &Session, variable: &Variable, cell: u32) -> Html {
    let (machine, snapshot) = (session.machine(), &session.now.snapshot);
    let (name, sleepers) = (machine.program.cell_name(cell), snapshot.state.sleepers(machine, cell));
    let used = access(&session.now.steps, cell);
    let title = match (sleepers.len(), used) {
        (0, None) => name,
        (0, Some(used)) => format!("{name}, just {used}"),
        _ if !variable.ty.is_semaphore() => format!("{name}, with {} waiting", machine.names(&sleepers)),
        (count, _) => format!("{name}, with {} asleep. Some books write this as −{count}.", machine.names(&sleepers)),
    };
    html! {
        <span class={classes!("cell", used)} {title}>
            <small>{ variable.ty.subscripts(cell - variable.base) }</small>
            { machine.show(cell, snapshot.state.cells[cell as usize]) }
            if variable.ty.is_semaphore() && !sleepers.is_empty() { <small>{ format!("(−{})", sleepers.len()) }</small> }
            { for sleepers.iter().map(|id| badge(&session.stage, *id)) }
        </span>
    }
}

/// What the steps did to the cell. A write outranks a read.
fn access(steps: &[Step], wanted: u32) -> Option<&'static str> {
    let accesses = steps.iter().flat_map(|step| &step.outcome.events).filter_map(|(_, event)| match *event {
        Event::Read { cell, .. } | Event::Waited { cell, result: Waited::Failed | Waited::Slept } => {
            Some((cell, false))
        }
        Event::Wrote { cell, .. } | Event::Waited { cell, .. } | Event::Signalled { cell, .. } => Some((cell, true)),
        _ => event.changed_cell().map(|cell| (cell, true)),
    });
    let written = accesses.filter(|(cell, _)| *cell == wanted).map(|(_, written)| written).max()?;
    Some(if written { "written" } else { "read" })
}
