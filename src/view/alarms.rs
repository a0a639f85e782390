//! What has gone wrong, and to whom.

use interleave_machine::run::Alarm;
use yew::prelude::*;

use super::text::{all, badge, plain, sentence, tag};
use crate::model::Session;

pub fn view(session: &Session) -> Html {
    let alarm = |alarm: &Alarm| {
        let involved = alarm.processes.iter().map(|process| badge(&session.stage, *process));
        let title = tag("h2", "", all([plain(alarm.kind.title())].into_iter().chain(involved)));
        let message = sentence(&session.stage.abbreviate(&alarm.message));
        html! { <div class="card alarm" role="alert">{ title }<p tabindex="0">{ message }</p></div> }
    };
    all(session.now.alarms.iter().map(alarm))
}
