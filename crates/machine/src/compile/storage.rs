//! Variables that a routine declares and that outlive its calls: `static`, `extern` and `shared`.

use interleave_syntax::tree::{Name, Storage, Variables};

use super::names::Entity;
use super::{Compiled, Compiler, error};
use crate::program::Type;

impl<'a> Compiler<'a> {
    /// The main program's variables are shared anyway, so there `shared` only matters if the name is taken.
    pub(super) fn is_parents_own(&self, name: &Name, variables: &Variables) -> bool {
        self.here.is_parent
            && variables.storage == Storage::Shared
            && !self.scopes[0].contains_key(&self.key(&name.text))
    }

    pub(super) fn declare_lasting(&mut self, name: &Name, ty: &Type, variables: &'a Variables) -> Compiled<()> {
        let (key, is_static) = (self.key(&name.text), variables.storage == Storage::Static);
        if let (Some(&Entity::Shared(index)), false) = (self.scopes[0].get(&key), is_static) {
            if self.program.variables[index].ty != *ty {
                return error(name.span, format!("the shared `{}` is already declared, with another type", name.text));
            }
            self.declare(name, Entity::Shared(index))?;
            return self.initialise_lasting(index, variables);
        }
        let routine = &self.program.routines[self.here.routine as usize].name;
        let shown = if is_static { format!("{routine}.{}", name.text) } else { name.text.clone() };
        let index = self.add_shared(shown, ty.clone(), name.span)?;
        self.program.variables[index].read_only = variables.read_only;
        self.declare(name, Entity::Shared(index))?;
        if !is_static {
            self.scopes[0].entry(key).or_insert(Entity::Shared(index));
            self.note(name.span, format!("`{}` is read as one variable that every process shares", name.text));
        }
        self.initialise_lasting(index, variables)
    }

    /// It gets its value once, before the run, when the routine's other names mean nothing.
    fn initialise_lasting(&mut self, index: usize, variables: &'a Variables) -> Compiled<()> {
        let Some(initial) = &variables.initial else { return Ok(()) };
        self.activities.given_a_value.insert(index);
        let late = self.late_initialisers.len();
        self.initialise_global(index, initial)?;
        if self.late_initialisers.drain(late..).next().is_some() {
            return error(initial.span, "this variable gets its value before the run, so that must be a constant");
        }
        Ok(())
    }
}
