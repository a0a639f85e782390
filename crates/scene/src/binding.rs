//! Ties a scene's roles to the program's names. A role that is not bound stands for the name that it has itself.

use interleave_machine::Machine;
use interleave_machine::program::Variable;

use crate::kinds::Kind;

pub struct Binding<'a> {
    kind: &'static str,
    names: &'a [(String, String)],
    machine: &'a Machine,
}

impl<'a> Binding<'a> {
    pub fn new(kind: &Kind, names: &'a [(String, String)], machine: &'a Machine) -> Result<Self, String> {
        if let Some((role, _)) = names.iter().find(|(role, _)| !kind.roles.contains(&role.as_str())) {
            let known = if kind.roles.is_empty() { "nothing".to_owned() } else { kind.roles.join(", ") };
            return Err(format!("the `{}` scene has no role `{role}`; it binds {known}", kind.name));
        }
        Ok(Self { kind: kind.name, names, machine })
    }

    pub fn bound(&self, role: &str) -> Option<&'a str> {
        self.names.iter().find(|(known, _)| known == role).map(|(_, name)| name.as_str())
    }

    fn name<'b>(&'b self, role: &'b str) -> &'b str {
        self.bound(role).unwrap_or(role)
    }

    pub fn refusal(&self, role: &str, needed: &str) -> String {
        format!("`{role}` in the `{}` scene must name {needed}, and `{}` is not that", self.kind, self.name(role))
    }

    pub fn variable(&self, role: &str) -> Result<&'a Variable, String> {
        let found = self.machine.program.variable(self.name(role)).filter(|variable| !variable.cells().is_empty());
        found.ok_or_else(|| self.refusal(role, "a shared variable"))
    }

    /// Only a role that the lesson binds has to be found.
    pub fn optional<T>(&self, role: &str, find: fn(&Self, &str) -> Result<T, String>) -> Result<Option<T>, String> {
        let found = find(self, role);
        if self.bound(role).is_some() { found.map(Some) } else { Ok(found.ok()) }
    }
}
