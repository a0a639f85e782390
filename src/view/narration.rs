//! What has just happened, in words, and the questions that the user has to answer.

use interleave_machine::run::Step;
use interleave_machine::step::Choice;
use yew::prelude::*;

use super::follow::Follow;
use super::text::{all, badge, button, markdown, menu, number_field, plain, sentence, span, tag};
use crate::app::Dispatch;
use crate::model::{Command, Session};

/// A choice with more answers than this is typed.
const MAX_OPTIONS: i64 = 12;
/// Of a moment with more steps than this, the earlier ones are folded away.
const MAX_SENTENCES: usize = 2;

pub fn view(session: &Session, dispatch: &Dispatch) -> Html {
    let (now, machine) = (&session.now, session.machine());
    let narrate = |step: &Step| sentence(&(step.narrate(machine) + " "));
    let folded = (now.steps.len() > MAX_SENTENCES).then(|| {
        let summary = tag("summary", "", plain(&format!("The {} steps of this moment", now.steps.len())));
        tag("details", "steps", all([summary, all(now.steps.iter().map(narrate))]))
    });
    // In a lesson that was made from a run, a comment may be the narration itself.
    let is_told = |comment: &str| now.steps.iter().all(|step| comment.contains(&step.narrate(machine)));
    let shown = match session.commentary() {
        Some(comment) if folded.is_some() || is_told(comment) => 0,
        None if folded.is_some() => 1,
        _ => now.steps.len(),
    };
    let told = now.steps[now.steps.len() - shown..].iter().map(narrate);
    let moment = tag("b", "moment", plain(&format!("M{}. ", session.cursor())));
    let alarms = all(now.alarms.iter().map(|alarm| span("alarm-title", &format!("{}. ", alarm.kind.title()))));
    let ending = match (session.can_move() || !now.alarms.is_empty(), now.snapshot.state.is_finished()) {
        (true, _) if now.steps.is_empty() && session.commentary().is_none() => "Step any process, or press Play.",
        (true, _) => "",
        (false, true) if now.snapshot.state.processes.iter().any(|process| process.is_alive()) => {
            "The run has finished: only servers are left, waiting for work."
        }
        (false, true) => "Every process has ended.",
        (false, false) => "No process can move.",
    };
    let steps = all(told.chain([tag("b", "", plain(ending))]));
    let words = match session.commentary() {
        Some(comment) => {
            let comment = markdown(crate::markdown::inline(comment));
            all([tag("p", "", all([moment, alarms, comment])), tag("p", "steps", steps)])
        }
        None => tag("p", "", all([moment, alarms, steps])),
    };
    let notice = session.notice.as_ref().map(|notice| tag("p", "notice", sentence(&format!("{notice}."))));
    html! {
        <section class="card narration" aria-label="Narration">
            // Reading out every step of auto-play would only drown the listener.
            <div class="words" aria-live={if session.playback.playing { "off" } else { "polite" }} aria-atomic="true"
                tabindex="0">{ notice }{ words }{ folded }</div>
            if session.cursor() == 1 { { start_choices(session, dispatch) } }
            if let Some(script) = session.abandoned_script() {
                { button("rejoin", if script.demonstration.is_some() { "Return to the checker’s run" } else { "Return to the scenario" }, dispatch.on(Command::Rejoin)) }
            }
            { question(session, dispatch) }
        </section>
    }
}

fn answers(session: &Session, choice: &Choice) -> Option<Vec<(i32, String)>> {
    let few = i64::from(choice.high) - i64::from(choice.low) < MAX_OPTIONS;
    few.then(|| (choice.low..=choice.high).map(|answer| (answer, choice.answer(session.machine(), answer))).collect())
}

fn question(session: &Session, dispatch: &Dispatch) -> Html {
    let Some(question) = &session.question else { return Html::default() };
    let (choice, asked) = (&question.choice, question.choice.question(session.machine()));
    let ways = match answers(session, choice) {
        Some(answers) => {
            all(answers.iter().map(|(answer, text)| button("answer", text, dispatch.on(Command::Answer(*answer)))))
        }
        None => {
            let any = (choice.low, choice.high) == (i32::MIN, i32::MAX);
            let label =
                if any { "A number".to_owned() } else { format!("A number from {} to {}", choice.low, choice.high) };
            let onchange = dispatch.on_number(|answer| Command::Answer(answer).into());
            html! { <label>{ plain(&format!("{label}, then Enter ")) }<input type="text" inputmode="numeric" {onchange} /></label> }
        }
    };
    html! {
        <Follow class="question" label={asked.replace('`', "")} token={question.answers.len()} focus=true>
            { question.mover.process().map(|process| badge(&session.stage, process)) }
            { tag("b", "", sentence(&asked)) }
            { ways }
            { button("quiet", "Cancel", dispatch.on(Command::Withdraw)) }
        </Follow>
    }
}

fn start_choices(session: &Session, dispatch: &Dispatch) -> Html {
    let field = |(index, choice): (usize, Choice)| {
        let asked = choice.question(session.machine());
        let (label, onchange) =
            (asked.replace('`', ""), dispatch.on_number(move |answer| Command::StartWith(index, answer).into()));
        let field = match answers(session, &choice) {
            Some(answers) => {
                let options = answers.into_iter().map(|(answer, text)| (answer.to_string(), text)).collect();
                menu(&label, options, &choice.taken.to_string(), onchange)
            }
            None => number_field(&label, choice.taken.into(), (choice.low, choice.high), onchange),
        };
        tag("label", "", all([tag("span", "", sentence(&asked)), field]))
    };
    tag("div", "start-choices", all(session.start_choices().into_iter().enumerate().map(field)))
}
