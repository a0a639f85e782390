//! The verdict card: a chip for each finding, the final values, and what lies ahead of the present state.

use yew::prelude::*;

use super::dom::{control, element, truth};
use super::link::{self, Knowledge, Link, Phase};
use crate::data::Data;
use crate::model::Session;
use crate::view::text::{plain, sentence, span, tag};

/// Is open in place of a property's explanation.
const ASSUMPTIONS: &str = "assumptions";

pub fn verdicts(session: &Session, settings: Html) -> Html {
    let known = link::knowledge(&session.stage);
    let (card, explained) = (&known.card, &known.viewing.explained);
    let done = card.text("heading");
    let (heading, phase) = match known.phase {
        Phase::Checking => ("Checking every interleaving…", "checking"),
        Phase::Done => (done.as_str(), "done"),
        Phase::Stopped => ("The check was stopped", "stopped"),
        Phase::Failed => ("The check failed", "failed"),
    };
    let (mut chips, mut outcomes, mut open) = (Vec::new(), Vec::new(), Html::default());
    for finding in card.list("findings") {
        chips.push(chip(&finding, known.phase == Phase::Checking, explained));
        if finding.text("key") == *explained {
            open = explanation(&finding, card);
        }
    }
    if explained == ASSUMPTIONS {
        open = assumptions(card);
    }
    chips.push(tools(&known));
    for variable in card.list("outcomes") {
        outcomes.push(outcome(&variable));
    }
    let parts = vec![
        element("div", &[("class", "verdicts-head")], vec![tag("h2", "", plain(heading)), settings]),
        element("div", &[("class", "chips")], chips),
        element("div", &[("class", "outcomes")], outcomes),
        element(
            "div",
            &[("class", "other-settings")],
            card.list("other_settings").iter().map(setting_failure).collect(),
        ),
        caveat(card, explained == ASSUMPTIONS),
        element("div", &[("role", "status")], remarks(&known, !session.now.alarms.is_empty())),
        open,
    ];
    element("section", &[("class", "card verdicts"), ("aria-label", "Verdicts"), ("data-phase", phase)], parts)
}

fn tools(known: &Knowledge) -> Html {
    let (label, pressed, action): (_, _, fn(&mut Link)) = match known.phase {
        Phase::Checking => ("Stop", "", Link::stop),
        Phase::Done => ("Hint", truth(known.viewing.hinting), Link::toggle_hint),
        _ => ("Check again", "", Link::again),
    };
    let button = control(&[("aria-pressed", pressed)], vec![plain(label)], Box::new(move || link::change(&action)));
    element("span", &[("class", "check-tools")], vec![span("states", &known.card.text("count")), button])
}

fn remarks(known: &Knowledge, alarmed: bool) -> Vec<Html> {
    let remark = |class, lead: &str, words: &str| {
        element("p", &[("class", class)], vec![tag("b", "", plain(lead)), sentence(words)])
    };
    let mut remarks = Vec::new();
    // An alarm says more than the warning that foretold it.
    if let (Some(words), false) = (known.outlook.maybe("warning"), alarmed) {
        remarks.push(remark("doom", "⚠ ", &words));
    }
    if known.phase == Phase::Failed {
        remarks.push(remark("notice", &known.trouble, " You can still step."));
    } else if known.phase == Phase::Done && known.viewing.hinting {
        let words = known.outlook.maybe("hint");
        remarks.push(remark("advice", "Hint: ", words.as_deref().unwrap_or("The check did not cover this state.")));
    }
    remarks
}

fn show_me(run: Data, face: &str) -> Html {
    let label = "show me: ".to_owned() + &run.text("name");
    let show = move || {
        link::change(&|link| link.show(&run));
        // Where the parts stack, the run starts far above the card.
        crate::browser::window().scroll_to_with_x_and_y(0.0, 0.0);
    };
    control(&[("class", "show"), ("aria-label", &label), ("title", &label)], vec![plain(face)], Box::new(show))
}

fn explain(key: String) -> Box<dyn Fn()> {
    Box::new(move || link::adjust(&|viewing| viewing.explained = key.clone()))
}

fn chip(finding: &Data, checking: bool, explained: &str) -> Html {
    let (key, verdict, run) = (finding.text("key"), finding.text("verdict"), finding.get("run"));
    let (verdict, sign, words) = match checking && verdict == "unknown" {
        true => ("pending", "…".to_owned(), finding.text("title")),
        false => (verdict.as_str(), finding.text("sign"), finding.text("headline")),
    };
    let open = key == explained;
    let mut parts = vec![control(
        &[("class", "why"), ("title", "What does this mean?"), ("aria-expanded", truth(open))],
        vec![tag("b", "", plain(&sign)), plain(&words)],
        explain(if open { String::new() } else { key.clone() }),
    )];
    if run.exists() {
        parts.push(show_me(run, "show me"));
    }
    element("span", &[("class", &("chip ".to_owned() + verdict)), ("data-property", &key)], parts)
}

fn outcome(variable: &Data) -> Html {
    let mut parts = vec![tag("span", "", sentence(&variable.text("lead")))];
    for value in variable.list("values") {
        let (run, text) = (value.get("run"), value.text("text"));
        parts.push(if run.exists() { show_me(run, &text) } else { span("", &text) });
    }
    element("p", &[], parts)
}

fn setting_failure(failure: &Data) -> Html {
    let parts = vec![sentence(&(failure.text("summary") + " ")), show_me(failure.get("run"), "show me")];
    element("p", &[("class", "setting-failure")], parts)
}

fn caveat(card: &Data, open: bool) -> Html {
    let Some(words) = card.maybe("caveat") else { return element("p", &[("class", "caveat")], Vec::new()) };
    let toggle = explain(if open { "" } else { ASSUMPTIONS }.to_owned());
    let more = control(&[("class", "more"), ("aria-expanded", truth(open))], vec![plain("All assumptions")], toggle);
    element("p", &[("class", "caveat")], vec![sentence(&(words + " ")), more])
}

fn assumptions(card: &Data) -> Html {
    let items = card.list("assumptions").iter().map(|item| tag("li", "", sentence(&item.text("text")))).collect();
    note("What the verdicts rest on", vec![element("ul", &[], items)], card)
}

fn explanation(finding: &Data, card: &Data) -> Html {
    let mut parts = vec![tag("p", "", sentence(&finding.text("explanation")))];
    parts.extend(finding.list("fails_with").iter().map(setting_failure));
    note(&finding.text("headline"), parts, card)
}

fn note(heading: &str, body: Vec<Html>, card: &Data) -> Html {
    let close = control(&[("class", "quiet")], vec![plain("Close")], explain(String::new()));
    let parts =
        [vec![tag("h3", "", plain(heading)), close], body, vec![tag("p", "basis", sentence(&card.text("basis")))]];
    element("div", &[("class", "card explanation"), ("role", "note"), ("tabindex", "0")], parts.concat())
}
