//! The buttons that move a process, and what each process is doing.

use std::rc::Rc;

use interleave_machine::step::{Move, Section, Status};
use yew::prelude::*;

use super::widgets::{SessionProps, colour, section_name, sentence, use_store, wrapping};
use crate::state::{Command, Session};

#[derive(Properties, PartialEq)]
pub struct MoveButtonProps {
    pub chosen: Move,
    pub label: AttrValue,
    /// A move that cannot happen keeps its button, and so the focus. Pointing at it tells why.
    pub is_refused: bool,
    #[prop_or_default]
    pub class: Classes,
    pub children: Html,
}

#[component]
pub fn MoveButton(MoveButtonProps { chosen, label, is_refused, class, children }: &MoveButtonProps) -> Html {
    let (store, chosen) = (use_store(), chosen.clone());
    let (show, hide) = (Command::Preview(Some(chosen.clone())), Command::Preview(None));
    let onclick = store.with(move |state, event: MouseEvent| {
        state.run(Command::Move { chosen: chosen.clone(), join: event.shift_key() })
    });
    html! {
        <button class={class.clone()} aria-label={label} aria-disabled={is_refused.then_some("true")} {onclick}
            onmouseenter={store.command(show.clone())} onmouseleave={store.command(hide.clone())}
            onfocus={store.command(show)} onblur={store.command(hide)}>{ children.clone() }</button>
    }
}

/// How much a process's heading has room for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Face {
    /// "Step" and its name, over its status.
    Name,
    /// "Step" and its badge, over its name and its status.
    Badge,
    /// Only its badge.
    Bare,
}

/// The number key that steps the process, where that is not the number in its name.
pub fn key_to_show(badge: &str, process: usize) -> Option<usize> {
    Some(process + 1)
        .filter(|key| *key < 10 && badge.trim_start_matches(|c: char| !c.is_ascii_digit()).parse() != Ok(*key))
}

#[derive(Properties, PartialEq)]
pub struct ProcessProps {
    id: usize,
    name: AttrValue,
    badge: AttrValue,
    face: Face,
    class: Classes,
    chosen: Move,
    is_refused: bool,
    /// In a word or two, and in full.
    status: (String, String),
}

impl ProcessProps {
    /// `words` are the scene's own for each process.
    pub fn of(session: &Session, id: usize, face: Face, words: &[String], hinted: Option<usize>) -> Self {
        let (machine, snapshot) = (session.machine(), &session.now.snapshot);
        let (status, section) =
            (snapshot.state.processes[id].status, session.stage.sections.of_process(machine, snapshot, id));
        // Only its interrupt can set an idle process going, so that takes the place of its step.
        let chosen = if status == Status::Idle { Move::Interrupt(id) } else { Move::step(id) };
        let (word, rest) = snapshot.status(machine, id);
        let own_words = words.get(id).filter(|words| !words.is_empty());
        let brief = match (status, own_words) {
            (Status::Asleep(cell), _) if machine.program.cell_type(cell).is_semaphore() => {
                format!("waits for {}", machine.program.cell_name(cell))
            }
            (Status::Ready, _) if snapshot.is_waiting(id) || snapshot.held_off_by(machine, id).is_some() => {
                word.to_lowercase()
            }
            (Status::Ready, Some(words)) => words.clone(),
            (Status::Ready, None) if section == Section::Outside => "ready".to_owned(),
            (Status::Ready, None) => section_name(section).to_owned(),
            _ => word.to_lowercase(),
        };
        let class = classes!(
            "process",
            colour(id),
            section_name(section),
            (hinted == Some(id)).then_some("hinted"),
            (session.now.last_mover() == Some(id)).then_some("moved"),
            session.now.alarms.iter().any(|alarm| alarm.processes.contains(&id)).then_some("involved"),
        );
        let (name, badge) = (machine.name(id).to_owned().into(), session.stage.badges[id].clone().into());
        Self {
            id,
            name,
            badge,
            face,
            class,
            is_refused: session.refuses(&chosen),
            chosen,
            status: (brief, format!("{word} {rest}")),
        }
    }
}

#[component]
pub fn Process(ProcessProps { id, name, badge, face, class, chosen, is_refused, status }: &ProcessProps) -> Html {
    let key = key_to_show(badge, *id)
        .map(|key| html! { <kbd data-key={key.to_string()} title={format!("Its key is {key}")} /> });
    let is_step = matches!(chosen, Move::Step { .. });
    let label = if is_step { format!("Step {name}") } else { format!("Interrupt: {name}") };
    // A badge stands for the figure, and is no part of the button's name.
    let initials = html! { <span class="initials" data-label={badge.clone()} /> };
    let words = match face {
        Face::Bare => initials,
        _ if !is_step => "Interrupt".into(),
        Face::Name => label.clone().into(),
        Face::Badge => html! { <>{ "Step" }{ initials }</> },
    };
    let is_named = *face == Face::Name && is_step;
    html! {
        <div class={class.clone()} role="group" aria-label={name} title={format!("{name}: {}", status.1.replace('`', ""))}>
            <MoveButton class="step" chosen={chosen.clone()} {label} is_refused={*is_refused}>
                { words }{ key.filter(|_| *face != Face::Bare) }
            </MoveButton>
            if *face != Face::Bare {
                if !is_named { <span class="name" aria-hidden="true">{ name }</span> }
                <span class="status" aria-hidden="true">{ wrapping(&status.0) }</span>
            }
            <span class="unseen">{ sentence(&status.1) }</span>
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct StepBarProps {
    pub session: Rc<Session>,
    pub words: Rc<[String]>,
    pub hinted: Option<usize>,
}

/// The Step buttons, where there is no timeline for them to head.
#[component]
pub fn StepBar(StepBarProps { session, words, hinted }: &StepBarProps) -> Html {
    let processes = &session.machine().processes;
    let letters: usize = processes.iter().map(|process| process.name.len() + "Step ".len()).sum();
    let face = if letters <= 40 { Face::Name } else { Face::Badge };
    html! {
        <section class="step-bar" aria-label="Processes">
            { for (0..processes.len()).map(|id| html! { <Process ..ProcessProps::of(session, id, face, words, *hinted) /> }) }
        </section>
    }
}

/// Moves that are not a process's step, which some settings add.
#[component]
pub fn OtherMoves(SessionProps { session }: &SessionProps) -> Html {
    let machine = session.machine();
    let others = machine.movers().into_iter().filter(|mover| !matches!(mover, Move::Step { .. } | Move::Interrupt(_)));
    let button = |chosen: Move| {
        let label = match chosen {
            Move::Drain(process) => format!("Drain a store of {}", machine.buffer_name(process)),
            Move::Spurious(process) => format!("Wake {} spuriously", machine.name(process)),
            _ => chosen.text(machine),
        };
        html! { <MoveButton is_refused={session.refuses(&chosen)} chosen={chosen.clone()} label={label.clone()}>{ label }</MoveButton> }
    };
    html! { <div class="other-moves">{ for others.map(button) }</div> }
}
