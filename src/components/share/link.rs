//! The Link tab.

use std::rc::Rc;

use interleave_machine::run::grouped;
use yew::prelude::*;

use super::parts::status;
use crate::components::widgets::{CopyButton, CopyField};
use crate::formats::run::Subject;
use crate::state::Host;

/// Some mail and chat programs cut longer ones.
const SAFE_LENGTH: usize = 2000;

#[derive(Properties, PartialEq)]
pub struct LinkTabProps {
    pub subject: Rc<Subject>,
    pub host: Host,
}

#[component]
pub fn LinkTab(LinkTabProps { subject, host }: &LinkTabProps) -> Html {
    let link = subject.path().map(|path| host.address(&format!("#/{path}")));
    let said = link.clone().map(|link| {
        let caution = " Some mail and chat programs cut links this long; a lesson file is safer there.";
        format!("{} characters.{}", grouped(link.len()), if link.len() > SAFE_LENGTH { caution } else { "" })
    });
    let about = match &**subject {
        Subject::Challenge(_) => "This link opens the challenge, unsolved.".to_owned(),
        Subject::Run(run) => format!(
            "This link opens the same program, settings and run, at M{}. Everything is in the link itself, and nothing is sent to a server.",
            run.moment.unwrap_or(1)
        ),
    };
    html! {
        <div class="stack">
            <p>{ about }</p>
            <CopyField label="The link" text={link.clone().unwrap_or_default()} rows=4 />
            <div class="line-up"><CopyButton class="primary" label="Copy link" text={link.ok().map(AttrValue::from)} />{ status(&said) }</div>
        </div>
    }
}
