//! A run from the checker in the ordinary view: its banner, and the marks of its loop.

use std::rc::Rc;

use yew::prelude::*;

use super::dom::{control, element};
use crate::app::Dispatch;
use crate::data::Data;
use crate::model::{Command, Demonstration, Session};
use crate::view::text::{plain, sentence, span, tag};

pub fn demonstrate(run: &Data) -> Command {
    Command::Demonstrate(Rc::new(Demonstration {
        name: run.text("name"),
        bad: run.is("bad"),
        schedule: run.text("schedule"),
        repeat: run.text("repeat"),
        outline: format!("{} {}", run.text("shape"), run.text("fairness")),
        ending: run.text("ending"),
    }))
}

pub fn banner(session: &Session, dispatch: &Dispatch) -> Html {
    let Some(shown) = session.demonstration() else { return Html::default() };
    let mut title = vec![span("lead", "Showing: "), plain(&shown.name)];
    if let Some(round) = session.lap().and_then(|lap| lap.round(session.cursor())) {
        title.push(span("round", &format!("↻ round {round}")));
    }
    let dispatch = dispatch.clone();
    let dismiss = Box::new(move || dispatch.send(Command::Dismiss));
    let parts = vec![
        element("h2", &[], title),
        control(&[("class", "quiet"), ("aria-label", "Close this run")], vec![plain("×")], dismiss),
        tag("p", "", sentence(&shown.outline)),
    ];
    let class = if shown.bad { "card replay bad" } else { "card replay" };
    element("section", &[("class", class), ("aria-label", "The checker’s run")], parts)
}

/// For a row of the timeline.
pub fn loop_class(lap: Option<crate::model::Lap>, moment: usize) -> Option<&'static str> {
    let lap = lap?;
    let round = lap.round(moment)?;
    Some(if lap.round(moment - 1) == Some(round) { "in-loop" } else { "in-loop loop-start" })
}

/// Lies under the scrubber, from the first moment of the loop to the end.
pub fn loop_band(session: &Session) -> Html {
    let Some(lap) = session.lap() else { return Html::default() };
    let (first, last) = (session.history.first(), session.history.last());
    let from = 1000 * lap.first.saturating_sub(first) / (last - first).max(1);
    let label = format!("The loop begins at M{}", lap.first);
    let style = format!("--from: {from}");
    element("span", &[("class", "loop-band"), ("role", "img"), ("title", &label), ("style", &style)], Vec::new())
}
