//! The bottom bar: moving through the run, and auto-play.

use std::rc::Rc;

use interleave_machine::step::Move;
use yew::prelude::*;

use super::widgets::{Checkbox, Menu, NumberField, Select, SessionProps, badge, use_store};
use crate::browser;
use crate::state::{Command, Mode, PACES, Playback, Session, Stage, State, Tuning};

const MODES: [(Mode, &str, &str); 3] = [
    (Mode::Random, "random", "Random"),
    (Mode::RoundRobin, "round-robin", "Round-robin"),
    (Mode::Speeds, "speeds", "A speed for each process"),
];

#[derive(Properties, PartialEq)]
pub struct ControlsProps {
    pub session: Rc<Session>,
    /// The task needs several steps in one moment, so that choice is not left under More.
    pub offers_joining: bool,
}

#[component]
pub fn SameMoment(SessionProps { session }: &SessionProps) -> Html {
    let onchange = use_store().with(|state, joining| state.run(Command::Joining(joining)));
    html! {
        <span class="same-moment" title="Steps join the present row of the table. Holding Shift does the same.">
            <Checkbox label="Same moment" checked={session.joining} {onchange} />
        </span>
    }
}

#[component]
pub fn Controls(ControlsProps { session, offers_joining }: &ControlsProps) -> Html {
    let store = use_store();
    let control = |class: &'static str, name: &'static str, is_able: bool, command: Command| {
        html! {
            <button {class} aria-disabled={(!is_able).then_some("true")} onclick={store.command(command)}>{ name }</button>
        }
    };
    let (play_class, play) =
        if session.playback.playing { ("primary pause", "Pause") } else { ("primary play", "Play") };
    let scrub = store.with(|state, event: InputEvent| {
        browser::value_of(&event).parse().into_iter().for_each(|it| state.run(Command::Go(it)))
    });
    let (first, last, cursor) = (session.history.first(), session.history.last(), session.cursor());
    let band = session.lap().map(|lap| {
        let (from, label) = (
            1000 * lap.first.saturating_sub(first) / (last - first).max(1),
            format!("The loop begins at M{}", lap.first),
        );
        html! { <span class="loop-band" role="img" title={label} ~style={format!("--from: {from}")} /> }
    });
    html! {
        <div class="bar controls">
            <div class="transport">
                { control("reset", "Reset", true, Command::Reset) }
                { control("back", "Back", cursor > first, Command::Back) }
                { control(play_class, play, true, Command::PlayOrPause) }
                { control("next", "Next", session.has_next(), Command::Next) }
            </div>
            <div class="scrubber">
                <span class="track">
                    { band }
                    <input type="range" aria-label="Moment" aria-valuetext={format!("M{cursor}")} min={first.to_string()}
                        max={last.to_string()} value={cursor.to_string()} oninput={scrub} />
                </span>
                <span class="position">{ format!("M{cursor} of {last}") }</span>
            </div>
            if *offers_joining {
                <SameMoment {session} />
            } else if session.joining {
                <button class="joining" onclick={store.command(Command::Joining(false))}>{ "Stop joining moments" }</button>
            }
            <AutoPlay ..AutoPlayProps::of(session) />
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct AutoPlayProps {
    stage: Rc<Stage>,
    /// The script's name, and its place among the lesson's scenarios.
    script: Option<(String, Option<usize>)>,
    mode: Mode,
    seed: u32,
    quantum: u32,
    speeds: Vec<u32>,
    pace: usize,
}

impl AutoPlayProps {
    fn of(session: &Session) -> Self {
        let Playback { seed, quantum, pace, ref speeds, .. } = session.playback;
        let script = session.script.as_ref().map(|script| (script.name.clone(), script.scenario));
        Self { stage: session.stage.clone(), script, mode: session.mode(), seed, quantum, speeds: speeds.clone(), pace }
    }
}

#[component]
fn AutoPlay(AutoPlayProps { stage, script, mode, seed, quantum, speeds, pace }: &AutoPlayProps) -> Html {
    let store = use_store();
    // A script from elsewhere than the lesson is on offer for as long as it is loaded.
    let foreign =
        script.iter().filter(|(_, scenario)| scenario.is_none()).map(|(name, _)| ("script".to_owned(), name.clone()));
    let scenarios = stage
        .setup
        .lesson
        .scenarios
        .iter()
        .enumerate()
        .map(|(index, it)| (format!("scenario-{index}"), format!("Scenario: {}", it.name)));
    let options: Vec<_> =
        foreign.chain(scenarios).chain(MODES.map(|(_, value, label)| (value.to_owned(), label.to_owned()))).collect();
    let chosen = match (MODES.iter().find(|(known, ..)| known == mode), script) {
        (Some((_, value, _)), _) => (*value).to_owned(),
        (_, Some((_, Some(index)))) => format!("scenario-{index}"),
        _ => "script".to_owned(),
    };
    let tune =
        |tuning: Box<dyn Fn(i32) -> Tuning>| store.with(move |state, value| state.run(Command::Tune(tuning(value))));
    let field = |label: &'static str, value: u32, range, tuning: fn(i32) -> Tuning| {
        html! {
            <label>{ label }<NumberField {label} value={value as i32} {range} onchange={tune(Box::new(tuning))} /></label>
        }
    };
    let speed = |(index, (mover, speed)): (usize, (Move, &u32))| {
        let (name, onchange) = (mover.text(&stage.machine), tune(Box::new(move |speed| Tuning::Speed(index, speed))));
        html! {
            <label>
                <span>if index < stage.badges.len() { { badge(stage, index) }{ " " } }{ &name }</span>
                <NumberField label={format!("Speed of {name}")} value={*speed as i32} range={(0, Playback::MAX_SPEED)} {onchange} />
            </label>
        }
    };
    let parameters = match mode {
        Mode::Script => Html::default(),
        Mode::Random => field("Seed", *seed, (0, i32::MAX), Tuning::Seed),
        Mode::RoundRobin => field("Quantum", *quantum, (1, Playback::MAX_QUANTUM), Tuning::Quantum),
        // An optional move comes by chance, at no speed.
        Mode::Speeds => stage
            .machine
            .movers()
            .into_iter()
            .take_while(|it| !it.is_optional())
            .zip(speeds)
            .enumerate()
            .map(speed)
            .collect(),
    };
    let paces: Vec<_> =
        PACES.iter().enumerate().map(|(index, (label, _))| (index.to_string(), (*label).to_owned())).collect();
    let set_pace =
        store.with(|state, pace: String| state.run(Command::Tune(Tuning::Pace(pace.parse().unwrap_or_default()))));
    html! {
        <Menu label="Auto-play" class="upward auto-play">
            <div class="choices">
                <label>{ "Schedule" }<Select label="Schedule" {options} {chosen} onchange={store.with(choose_schedule)} /></label>
                { parameters }
                <label>{ "Speed" }<Select label="Speed" options={paces} chosen={pace.to_string()} onchange={set_pace} /></label>
            </div>
        </Menu>
    }
}

fn choose_schedule(state: &mut State, value: String) {
    match (value.strip_prefix("scenario-").and_then(|index| index.parse().ok()), MODES.iter().find(|it| it.1 == value))
    {
        (Some(index), _) => state.follow_scenario(index),
        (_, Some((mode, ..))) => state.run(Command::Tune(Tuning::Mode(*mode))),
        _ => state.run(Command::Rejoin),
    }
}
