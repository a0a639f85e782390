//! Ties a scene's roles to the program's names. A role that is not bound stands for the name that it has itself.

use interleave_machine::Machine;
use interleave_machine::program::Variable;

/// Binding this leaves all of a classic scene's roles to the program's shape.
pub const INFERRED: (&str, &str) = ("roles", "inferred");

pub struct Binding<'a> {
    kind: &'static str,
    names: &'a [(String, String)],
    machine: &'a Machine,
}

impl<'a> Binding<'a> {
    pub fn new(
        kind: &'static str,
        roles: &[&str],
        names: &'a [(String, String)],
        machine: &'a Machine,
    ) -> Result<Self, String> {
        if let Some((role, _)) = names.iter().find(|(role, _)| !roles.contains(&role.as_str())) {
            let known = if roles.is_empty() { "nothing".to_owned() } else { roles.join(", ") };
            return Err(format!("the `{kind}` scene has no role `{role}`; it binds {known}"));
        }
        Ok(Self { kind, names, machine })
    }

    pub fn bound(&self, role: &str) -> Option<&'a str> {
        self.names.iter().find(|(known, _)| known == role).map(|(_, name)| name.as_str())
    }

    /// The roles as they are named, or as they were `found` in the program's shape: if the lesson asks for that, or if it
    /// binds nothing and the names do not fit.
    pub fn named_or_found<T>(&self, named: impl FnOnce() -> Result<T, String>, found: Option<T>) -> Result<T, String> {
        match self.bound(INFERRED.0) {
            None if self.names.is_empty() => named().or_else(|why| found.ok_or(why)),
            None => named(),
            Some(word) if word == INFERRED.1 => {
                found.ok_or_else(|| format!("the program does not have the shape that the `{}` scene needs", self.kind))
            }
            Some(_) => Err(self.refusal(INFERRED.0, "the word `inferred`")),
        }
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

    /// A number, or a top-level constant.
    pub fn number(&self, role: &str) -> Result<i32, String> {
        let name = self.name(role);
        let constant = || interleave_syntax::constant(&self.machine.program.source, name);
        name.parse().ok().or_else(constant).ok_or_else(|| self.refusal(role, "a constant or a number"))
    }

    /// The processes that run the routine.
    pub fn processes(&self, role: &str) -> Result<Vec<usize>, String> {
        let machine = self.machine;
        let runs = |id: &usize| machine.program.same_name(&machine.routine_of(*id).name, self.name(role));
        let found: Vec<usize> = (0..machine.processes.len()).filter(runs).collect();
        if found.is_empty() { Err(self.refusal(role, "a routine that runs as a process")) } else { Ok(found) }
    }

    pub fn activity(&self, role: &str) -> Result<u32, String> {
        let program = &self.machine.program;
        let found = program.activities.iter().position(|activity| program.same_name(&activity.name, self.name(role)));
        found.map(|index| index as u32).ok_or_else(|| self.refusal(role, "an activity"))
    }

    /// The name of a private variable that all these processes have.
    pub fn local(&self, role: &str, processes: &[usize]) -> Result<String, String> {
        let named = |name: &str| self.machine.program.same_name(name, self.name(role));
        let has = |id: &usize| self.machine.routine_of(*id).locals.iter().any(|local| named(&local.name));
        processes
            .iter()
            .all(has)
            .then(|| self.name(role).to_owned())
            .ok_or_else(|| self.refusal(role, "a private variable"))
    }

    /// Only a role that the lesson binds has to be found.
    pub fn optional<T>(&self, role: &str, find: fn(&Self, &str) -> Result<T, String>) -> Result<Option<T>, String> {
        let found = find(self, role);
        if self.bound(role).is_some() { found.map(Some) } else { Ok(found.ok()) }
    }
}
