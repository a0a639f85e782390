//! The bottom bar: moving through the run, and auto-play.

use yew::prelude::*;

use super::text::{all, badge, menu, number_field, plain, span, tag};
use crate::app::Dispatch;
use crate::browser;
use crate::model::{Action, Command, Mode, PACES, Playback, Session, Tuning};

/// A value in the menu, its label, and what choosing it does.
type Offer = (String, String, Action);

pub fn view(session: &Session, dispatch: &Dispatch) -> Html {
    let (history, playback) = (&session.history, &session.playback);
    let control = |class: &'static str, name: &'static str, able: bool, command: Command| {
        html! { <button {class} aria-disabled={(!able).then_some("true")} onclick={dispatch.on(command)}>{ name }</button> }
    };
    let (play_class, play) = if playback.playing { ("primary pause", "Pause") } else { ("primary play", "Play") };
    let scrub = dispatch.on_number(|moment| Command::Go(moment as usize).into());
    let paces = PACES.iter().enumerate().map(|(index, (label, _))| (index.to_string(), label.to_string())).collect();
    let pace = dispatch.on_number(|pace| Command::Tune(Tuning::Pace(pace as usize)).into());
    let (first, last, cursor) = (history.first(), history.last(), session.cursor());
    html! {
        <footer class="bar controls">
            <div class="transport">
                { control("reset", "Reset", true, Command::Reset) }
                { control("back", "Back", cursor > first, Command::Back) }
                { control(play_class, play, true, Command::PlayOrPause) }
                { control("next", "Next", session.has_next(), Command::Next) }
            </div>
            <label class="joining" title="Steps join the present row of the table. Holding Shift does the same.">
                <input type="checkbox" checked={session.joining} onchange={dispatch.on(Command::Joining(!session.joining))} />
                { "Same moment" }
            </label>
            <div class="scrubber">
                <span class="track">
                    { crate::check::loop_band(session) }
                    <input type="range" aria-label="Moment" aria-valuetext={format!("M{cursor}")} min={first.to_string()}
                        max={last.to_string()} value={cursor.to_string()} oninput={scrub.reform(Event::from)} />
                </span>
                { span("position", &format!("M{cursor} of {last}")) }
            </div>
            <div class="auto-play">
                { schedule_menu(session, dispatch) }
                { parameters(session, dispatch) }
                { menu("Speed", paces, &playback.pace.to_string(), pace) }
            </div>
        </footer>
    }
}

fn schedule_menu(session: &Session, dispatch: &Dispatch) -> Html {
    let followed = session.script.as_ref().map(|script| script.scenario);
    let mut offers: Vec<Offer> = Vec::new();
    // A script from elsewhere than the lesson is on offer for as long as it is loaded.
    if let Some(script) = session.script.as_ref().filter(|script| script.scenario.is_none()) {
        offers.push(("script".to_owned(), script.name.clone(), Command::Rejoin.into()));
    }
    for (index, scenario) in session.stage.setup.lesson.scenarios.iter().enumerate() {
        offers.push((format!("scenario-{index}"), format!("Scenario: {}", scenario.name), Action::Scenario(index)));
    }
    let mut chosen = followed.flatten().map_or_else(|| "script".to_owned(), |index| format!("scenario-{index}"));
    for (mode, value, label) in [
        (Mode::Random, "random", "Random"),
        (Mode::RoundRobin, "round-robin", "Round-robin"),
        (Mode::Speeds, "speeds", "A speed for each process"),
    ] {
        offers.push((value.to_owned(), label.to_owned(), Command::Tune(Tuning::Mode(mode)).into()));
        if mode == session.mode() {
            value.clone_into(&mut chosen);
        }
    }
    let options = offers.iter().map(|(value, label, _)| (value.clone(), label.clone())).collect();
    let dispatch = dispatch.clone();
    let onchange = move |event: Event| {
        if let Some((_, _, action)) = offers.iter().find(|(value, _, _)| *value == browser::value_of(&event)) {
            dispatch.send(action.clone());
        }
    };
    tag("span", "schedule", menu("Schedule", options, &chosen, onchange.into()))
}

fn parameters(session: &Session, dispatch: &Dispatch) -> Html {
    let playback = &session.playback;
    let field = |label: &'static str, value: u32, range, tuning: fn(i32) -> Tuning| {
        let onchange = dispatch.on_number(move |value| Command::Tune(tuning(value)).into());
        tag("label", "", all([plain(label), number_field(label, value.into(), range, onchange)]))
    };
    let speed = |(index, (mover, speed)): (usize, (interleave_machine::step::Move, &u32))| {
        let name = mover.text(session.machine());
        let onchange = dispatch.on_number(move |speed| Command::Tune(Tuning::Speed(index, speed)).into());
        let face = if index < session.stage.badges.len() { badge(&session.stage, index) } else { plain(&name) };
        let field = number_field(&format!("Speed of {name}"), (*speed).into(), (0, Playback::MAX_SPEED), onchange);
        tag("label", "", all([face, field]))
    };
    match session.mode() {
        Mode::Script => Html::default(),
        Mode::Random => field("Seed", playback.seed, (0, i32::MAX), Tuning::Seed),
        Mode::RoundRobin => field("Quantum", playback.quantum, (1, Playback::MAX_QUANTUM), Tuning::Quantum),
        Mode::Speeds => {
            // An optional move comes by chance, at no speed.
            let movers = session.machine().movers().into_iter().take_while(|mover| !mover.is_optional());
            tag("div", "speeds", all(movers.zip(&playback.speeds).enumerate().map(speed)))
        }
    }
}
