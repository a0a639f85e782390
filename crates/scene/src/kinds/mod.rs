//! The kinds of scene, a file for each.

mod barber;
mod buffer;
mod memory;
mod messages;
mod monitor;
mod philosophers;
mod processors;
mod readers_writers;
mod resources;
mod sections;
mod smokers;

use interleave_machine::run::inspect;

use crate::binding::Binding;
use crate::{Scene, View};

pub struct Kind {
    pub name: &'static str,
    pub roles: &'static [&'static str],
    pub draw: fn(&Binding, &View) -> Result<Scene, String>,
}

static KINDS: [Kind; 13] = [
    sections::KIND,
    resources::KIND,
    memory::KIND,
    monitor::KIND,
    messages::KIND,
    processors::CPUS,
    processors::COROUTINES,
    processors::STATES,
    philosophers::KIND,
    barber::KIND,
    smokers::KIND,
    buffer::KIND,
    readers_writers::KIND,
];

pub fn find(name: &str, view: &View) -> Result<&'static Kind, String> {
    let machine = view.machine;
    let name = match name {
        "auto" if machine.has_critical_section() => "sections",
        "auto" if !view.guarded_rooms().is_empty() => "monitor",
        "auto" if !view.mailboxes().is_empty() => "messages",
        "auto" if view.has_coroutines() => "coroutines",
        "auto" if view.machine.uses_interrupts() => "cpus",
        "auto" if inspect::blocked(machine, view.snapshot).is_some() => "states",
        "auto" if machine.program.shown_variables().any(|variable| variable.ty.is_semaphore()) => "resources",
        "auto" => "memory",
        named => named,
    };
    KINDS.iter().find(|kind| kind.name == name).ok_or_else(|| {
        let known: Vec<&str> = KINDS.iter().map(|kind| kind.name).collect();
        format!("there is no scene called `{name}`; there are auto, {}", known.join(", "))
    })
}
