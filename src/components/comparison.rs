//! The algorithms side by side. A worker of its own fills the table in, row by row.

use futures::future::abortable;
use interleave_machine::run::grouped;
use interleave_protocol::compare::{Algorithm, Cell, Compare};
use yew::prelude::*;

use super::widgets::sign;
use crate::formats::route::Route;
use crate::worker::Worker;

const INTRODUCTION: &str = "Each verdict covers every interleaving of that lesson’s program. An underlined one opens \
    a run that shows it; any other opens the lesson. “At most 1” is how often others can enter between a request and \
    its entry. (✓) holds as far as the growing numbers were followed.";

#[component]
pub fn Comparison() -> Html {
    let table = use_state(|| Ok(Vec::<Algorithm>::new()));
    use_effect_with(table.setter(), |table| {
        let table = table.clone();
        let (work, handle) =
            abortable(async move { table.set(Worker::default().follow(Compare, |rows| table.set(Ok(rows))).await) });
        wasm_bindgen_futures::spawn_local(async { work.await.unwrap_or_default() });
        move || handle.abort()
    });
    let rows = table.as_deref().unwrap_or_default();
    let status = match (&*table, rows.iter().position(|row| row.states.is_none())) {
        (Err(reason), _) => String::clone(reason),
        (_, Some(index)) => format!("Checking {} of {}…", index + 1, rows.len()),
        _ if rows.is_empty() => "Checking…".to_owned(),
        _ => format!("All {} were checked just now, in this browser.", rows.len()),
    };
    html! {
        <main class="document">
            <section class="card comparison">
                <h2>{ "The algorithms side by side" }</h2>
                <p role="status">{ status }</p>
                <p>{ INTRODUCTION }</p>
                if let Some(first) = rows.first() {
                    <table aria-label="Comparison">
                        <thead><tr>
                            <th scope="col">{ "Algorithm" }</th>
                            { for first.cells.iter().map(|cell| html! { <th scope="col">{ &cell.title }</th> }) }
                            <th scope="col" class="number">{ "Processes" }</th>
                            <th scope="col" class="number">{ "States" }</th>
                        </tr></thead>
                        { for rows.chunk_by(|a, b| a.chapter == b.chapter).map(chapter) }
                    </table>
                }
            </section>
        </main>
    }
}

fn chapter(rows: &[Algorithm]) -> Html {
    let row = |row: &Algorithm| {
        html! {
            <tr>
                <th scope="row"><a href={address(row, None)}>{ &row.title }</a></th>
                { for row.cells.iter().map(|it| cell(row, it)) }
                <td class="number">{ row.processes }</td>
                <td class="number">{ row.states.map(grouped) }</td>
            </tr>
        }
    };
    html! {
        <tbody>
            <tr><th scope="rowgroup" colspan={(rows[0].cells.len() + 3).to_string()}>{ &rows[0].chapter }</th></tr>
            { for rows.iter().map(row) }
        </tbody>
    }
}

fn cell(row: &Algorithm, cell: &Cell) -> Html {
    let Some(judged) = &cell.judged else {
        return html! { <td>{ if row.states.is_some() { "–" } else { "…" } }</td> };
    };
    let (sign, class) = sign(judged.verdict);
    html! {
        <td>
            <a class={classes!("chip", class, judged.has_run.then_some("has-run"))} title={judged.explanation.replace('`', "")}
                href={address(row, judged.has_run.then_some(&cell.key))}><b>{ sign }</b>{ " " }<span>{ &judged.word }</span></a>
        </td>
    }
}

/// Opens the lesson under this row's settings, with the run of a property if there is one.
fn address(row: &Algorithm, property: Option<&String>) -> String {
    let lesson = row.lesson.clone();
    let settings = row.settings.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join("/");
    match property {
        None if settings.is_empty() => Route::Lesson(lesson),
        _ => Route::Finding { lesson, property: property.cloned().unwrap_or_else(|| "lesson".to_owned()), settings },
    }
    .address()
}
