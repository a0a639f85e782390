//! The kinds of scene, a file for each.

mod sections;

use interleave_machine::Machine;

use crate::binding::Binding;
use crate::{Scene, View};

pub struct Kind {
    pub name: &'static str,
    pub roles: &'static [&'static str],
    pub draw: fn(&Binding, &View) -> Result<Scene, String>,
}

static KINDS: [Kind; 1] = [sections::KIND];

pub fn find(name: &str, _machine: &Machine) -> Result<&'static Kind, String> {
    let name = if name == "auto" { "sections" } else { name };
    KINDS.iter().find(|kind| kind.name == name).ok_or_else(|| {
        let known: Vec<&str> = KINDS.iter().map(|kind| kind.name).collect();
        format!("there is no scene called `{name}`; there are auto, {}", known.join(", "))
    })
}
