//! The settings and sizes. Changing one starts the run again.

use interleave_machine::Machine;
use yew::prelude::*;

use super::text::{all, menu, plain, tag};
use crate::app::Dispatch;
use crate::browser;
use crate::model::{Action, Setup};

struct Setting {
    /// As in [`interleave_machine::Settings::set`].
    name: &'static str,
    label: &'static str,
    /// Each value, with its label.
    options: &'static [(&'static str, &'static str)],
}

const SETTINGS: &[Setting] = &[
    Setting {
        name: "semaphores",
        label: "Semaphores",
        options: &[("fifo", "wake the oldest (fifo)"), ("any", "wake any one (any)"), ("busy", "busy-wait (busy)")],
    },
    Setting {
        name: "signal",
        label: "Signal",
        options: &[("hoare", "and wait (hoare)"), ("mesa", "and go on (mesa)")],
    },
    Setting {
        name: "locks",
        label: "Locks",
        options: &[("fifo", "go to the oldest (fifo)"), ("any", "go to any one (any)")],
    },
    Setting {
        name: "wakeups",
        label: "Wake-ups",
        options: &[("exact", "by a signal (exact)"), ("spurious", "at any time (spurious)")],
    },
    Setting { name: "memory", label: "Memory", options: &[("sc", "in order (sc)"), ("tso", "store buffers (tso)")] },
    Setting {
        name: "cpus",
        label: "CPUs",
        options: &[("each", "one each"), ("1", "1"), ("2", "2"), ("3", "3"), ("4", "4")],
    },
];

pub fn view(setup: &Setup, machine: Option<&Machine>, dispatch: &Dispatch) -> Html {
    let field = |label: &str, menu| tag("label", "", all([plain(label), menu]));
    let values = machine.map_or(setup.settings, |machine| machine.settings).pairs();
    let relevant = machine.map(Machine::relevant_settings);
    let matters = |setting: &&Setting| relevant.as_ref().is_none_or(|names| names.contains(&setting.name));
    let settings = SETTINGS.iter().filter(matters).map(|setting| {
        let value = values.iter().find(|(name, _)| *name == setting.name).map_or("", |(_, value)| value);
        let options = setting.options.iter().map(|(value, label)| (value.to_string(), label.to_string())).collect();
        let dispatch = dispatch.clone();
        let onchange = move |event: Event| dispatch.send(Action::Set(setting.name, browser::value_of(&event)));
        field(setting.label, menu(setting.label, options, value, onchange.into()))
    });
    let sizes = setup.lesson.sizes.iter().zip(&setup.sizes).enumerate().map(|(index, (size, value))| {
        let options = (size.least..=size.most).take(100).map(|value| (value.to_string(), value.to_string())).collect();
        let onchange = dispatch.on_number(move |value| Action::Resize(index, value));
        field(&size.label, menu(&size.label, options, &value.to_string(), onchange))
    });
    let fields: Vec<Html> = settings.chain(sizes).collect();
    if fields.is_empty() {
        return Html::default();
    }
    html! { <section class="card settings" aria-label="Settings">{ all(fields) }</section> }
}
