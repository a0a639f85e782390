//! The shared variables with their queues, and the program's output.

use interleave_machine::program::Variable;
use interleave_machine::run::Step;
use interleave_machine::step::{Event, Waited};
use yew::prelude::*;

use super::follow::Follow;
use super::text::{all, badge, plain, span, tag};
use crate::model::Session;

/// Of a longer array, only the start is shown.
const MAX_CELLS: usize = 64;

pub fn view(session: &Session) -> Html {
    let previewed = session.previewed().and_then(Result::ok);
    let variables = session.machine().program.shown_variables();
    let variables: Vec<Html> = variables.map(|it| variable(session, it, previewed.as_slice())).collect();
    let output = &session.now.snapshot.output;
    html! {
        <section class="card shared" aria-label="Shared variables">
            <div class="variables" tabindex="0">
                { tag("h2", "", plain(if variables.is_empty() { "Nothing is shared" } else { "Shared" })) }
                { all(variables) }
            </div>
            if !output.is_empty() {
                <Follow class="output" label="Output" token={session.now.snapshot.steps}>
                    { tag("h2", "", plain("Output")) }
                    { tag("pre", "", all([plain(output.trim_end()), span("followed", "")])) }
                </Follow>
            }
        </section>
    }
}

fn variable(session: &Session, variable: &Variable, previewed: &[Step]) -> Html {
    let cells = variable.cells().take(MAX_CELLS).map(|at| cell(session, variable, at, previewed));
    let hidden = variable.cells().len().saturating_sub(MAX_CELLS);
    let more = (hidden > 0).then(|| span("more", &format!("and {hidden} more")));
    tag("div", "variable", all([tag("code", "", plain(&variable.name)), all(cells), more.unwrap_or_default()]))
}

fn cell(session: &Session, variable: &Variable, cell: u32, previewed: &[Step]) -> Html {
    let (machine, snapshot) = (session.machine(), &session.now.snapshot);
    let (name, sleepers) = (machine.program.cell_name(cell), snapshot.state.sleepers(machine, cell));
    let used = access(&session.now.steps, cell);
    // Two names for one animation, so that it starts again when the next step uses the same cell.
    let beat = used.map(|_| if snapshot.steps % 2 == 0 { "even" } else { "odd" });
    let class = classes!("cell", used, beat, access(previewed, cell).map(|_| "previewed"));
    let queue = (!sleepers.is_empty()).then(|| {
        let count = variable.ty.is_semaphore().then(|| span("negative", &format!("(−{})", sleepers.len())));
        tag("span", "queue", all(count.into_iter().chain(sleepers.iter().map(|id| badge(&session.stage, *id)))))
    });
    let title = match (sleepers.len(), used) {
        (0, None) => name,
        (0, Some(used)) => format!("{name}, just {used}"),
        _ if !variable.ty.is_semaphore() => format!("{name}, with {} waiting", machine.names(&sleepers)),
        (count, _) => format!("{name}, with {} asleep. Some books write this as −{count}.", machine.names(&sleepers)),
    };
    html! {
        <span {class} {title}>
            { span("index", &variable.ty.subscripts(cell - variable.base)) }
            { span("value", &machine.show(cell, snapshot.state.cells[cell as usize])) }
            { queue }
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
