//! The processes: a card each while they are few, and otherwise a row each beside one listing.

use interleave_machine::step::{Move, Status};
use yew::prelude::*;

use super::follow::Follow;
use super::kept::{Part, Same, kept};
use super::text::{all, badge, plain, section_name, sentence, span, tag};
use super::{code, colour};
use crate::app::Dispatch;
use crate::model::{Command, Session, Stage};

/// Three cards stand side by side only if no line is longer than this.
const WIDTH_OF_THREE: usize = 27;
/// So few rows have a line for their private variables.
const TALL_ROWS: usize = 3;
/// More rows than this take one line each.
const ROOMY_ROWS: usize = 5;

pub fn view(session: &Session, narrow: bool, dispatch: &Dispatch) -> Html {
    let stage = &session.stage;
    let everyone: Vec<usize> = (0..stage.machine.processes.len()).collect();
    let fits = everyone.len() <= 2 || (everyone.len() == 3 && stage.listing.width() <= WIDTH_OF_THREE);
    let body = if fits && !narrow {
        let card = |id: &usize| {
            let listing = code::listing(session, &stage.listings[*id], &[*id], *id);
            process(session, *id, "card", listing, dispatch)
        };
        tag("div", "cards", all(everyone.iter().map(card)))
    } else {
        let leader = session.preview.as_ref().and_then(Move::process).or(last_mover(session)).unwrap_or_default();
        let rows = everyone.iter().map(|id| process(session, *id, "row", Html::default(), dispatch));
        let class = match everyone.len() {
            ..=TALL_ROWS => "rows tall",
            count if count > ROOMY_ROWS => "rows tight",
            _ => "rows",
        };
        html! {
            <div class="card crowd">
                <Follow {class} label="Each process" token={last_mover(session).unwrap_or_default()}>{ all(rows) }</Follow>
                { code::listing(session, &stage.listing, &everyone, leader) }
            </div>
        }
    };
    html! { <section class="processes" aria-label="Processes">{ body }{ other_moves(session, dispatch) }{ preview(session) }</section> }
}

fn last_mover(session: &Session) -> Option<usize> {
    session.now.steps.last().and_then(|step| step.chosen.process())
}

fn process(session: &Session, id: usize, shape: &'static str, listing: Html, dispatch: &Dispatch) -> Html {
    let (machine, snapshot) = (session.machine(), &session.now.snapshot);
    let state = &snapshot.state.processes[id];
    let class = classes!(
        "process",
        shape,
        colour(id),
        section_name(state.section),
        matches!(state.status, Status::Ended | Status::Crashed | Status::Unborn).then_some("gone"),
        (session.hinted == Some(id)).then_some("hinted"),
        (last_mover(session) == Some(id)).then_some("followed"),
        session.now.alarms.iter().any(|alarm| alarm.processes.contains(&id)).then_some("involved"),
    );
    // Only its interrupt can set an idle process going, so that takes the place of its step.
    let mover = if state.status == Status::Idle { Move::Interrupt(id) } else { Move::step(id) };
    let [step, crash] = [mover, Move::Crash(id)].map(|chosen| Offer::of(session, chosen, dispatch));
    let (status, locals) = (snapshot.status(machine, id), state.locals(&machine.program));
    kept(None, Process { stage: Same(session.stage.clone()), id, class, status, locals, step, crash, listing })
}

#[derive(PartialEq)]
struct Process {
    stage: Same<Stage>,
    id: usize,
    class: Classes,
    status: (String, String),
    locals: Vec<(String, String)>,
    step: Offer,
    crash: Offer,
    listing: Html,
}

impl Part for Process {
    fn draw(&self) -> Html {
        let Self { stage, id, status: (word, rest), locals, .. } = self;
        let (id, name) = (*id, stage.machine.name(*id));
        let local = |(name, value): &(String, String)| span("local", &format!("{name} = {value}"));
        let told = locals.iter().fold(format!("{word} {}", rest.replace('`', "")), |text, (name, value)| {
            format!("{text}\n{name} = {value}")
        });
        let key = (id < 9).then(|| html! { <kbd data-key={(id + 1).to_string()} /> });
        let (label, face) = match self.step.chosen {
            Move::Interrupt(_) => (format!("Interrupt: {name}"), span("fire", "Interrupt")),
            _ => (format!("Step {name}"), all([plain("Step"), key.unwrap_or_default()])),
        };
        let named = if stage.badges[id] == name { "name short" } else { "name" };
        html! {
            <div class={self.class.clone()} role="group" aria-label={name.to_owned()}>
                { tag("div", "who", all([badge(stage, id), span(named, name)])) }
                { self.step.button("step", label, face) }
                { self.crash.button("crash", format!("Crash {name}"), span("", "Crash")) }
                { self.listing.clone() }
                <p class="status" title={told}>{ tag("b", "", plain(word)) }{ sentence(&stage.abbreviate(&format!(" {rest}"))) }</p>
                { tag("p", "locals", all(locals.iter().map(local))) }
            </div>
        }
    }
}

/// Moves that are not a process's step, which some settings add.
fn other_moves(session: &Session, dispatch: &Dispatch) -> Html {
    let others =
        session.machine().movers().into_iter().filter(|mover| !matches!(mover, Move::Step { .. } | Move::Interrupt(_)));
    let button = |mover: Move| {
        let text = match mover {
            Move::Drain(process) => format!("Drain a store of {}", session.machine().buffer_name(process)),
            Move::Spurious(process) => format!("Wake {} spuriously", session.machine().name(process)),
            _ => mover.text(session.machine()),
        };
        Offer::of(session, mover, dispatch).button("", text.clone(), plain(&text))
    };
    tag("div", "other-moves", all(others.map(button)))
}

/// A move that cannot happen keeps its button, and so the focus; pointing at it tells why.
#[derive(PartialEq)]
struct Offer {
    chosen: Move,
    refused: bool,
    dispatch: Dispatch,
}

impl Offer {
    fn of(session: &Session, chosen: Move, dispatch: &Dispatch) -> Self {
        let refused = session.now.snapshot.obstacle(session.machine(), &chosen).is_some();
        Self { chosen, refused, dispatch: dispatch.clone() }
    }

    fn button(&self, class: &'static str, label: String, face: Html) -> Html {
        let (chosen, dispatch) = (self.chosen.clone(), &self.dispatch);
        let (show, hide) = (Command::Preview(Some(chosen.clone())), Command::Preview(None));
        let mover = dispatch.clone();
        let onclick =
            move |event: MouseEvent| mover.send(Command::Move { chosen: chosen.clone(), join: event.shift_key() });
        html! {
            <button {class} aria-label={label} aria-disabled={self.refused.then_some("true")} {onclick}
                onmouseenter={dispatch.on(show.clone())} onmouseleave={dispatch.on(hide.clone())}
                onfocus={dispatch.on(show)} onblur={dispatch.on(hide)}>{ face }</button>
        }
    }
}

fn preview(session: &Session) -> Html {
    let (lead, words) = match session.previewed() {
        Some(Ok(step)) => {
            let open = step.outcome.choices.iter().find(|choice| choice.low < choice.high);
            match open {
                Some(choice) => ("You will choose: ", choice.question(session.machine())),
                None => ("If you click: ", step.narrate(session.machine())),
            }
        }
        Some(Err(reason)) => ("Not now: ", reason + "."),
        None => {
            let key = "`▸` marks the next step, shading the last. Number keys step; with Shift, in the same moment.";
            return tag("p", "preview idle", sentence(key));
        }
    };
    tag("p", "preview", tag("span", "", all([tag("b", "", plain(lead)), sentence(&words)])))
}
