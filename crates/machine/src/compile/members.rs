//! What a dot can mean: a monitor's routine or variable, a process's entry, or an operation such as `c.wait`.

use interleave_syntax::Span;
use interleave_syntax::tree::{Expr, Name};

use super::builtins::Builtin;
use super::names::Entity;
use super::{Compiled, Compiler};
use crate::program::Type;

pub(super) enum Member {
    Routine,
    Entry(usize),
    /// An entry of a variable of a process type.
    InstanceEntry,
    Operation(Builtin),
    /// A monitor's variable, a record's field, or a mistake.
    Data,
}

impl Compiler<'_> {
    pub(super) fn member(&self, owner: &Expr, name: &Name) -> Member {
        if let Some(Entity::Routine(_)) = self.monitor_member(owner, name) {
            return Member::Routine;
        }
        if self.field_of(owner, name).is_some() {
            return Member::Data;
        }
        if self.instances_named(owner).is_some() {
            return Member::InstanceEntry;
        }
        if let Some((process, [])) = owner.as_call()
            && let Some(entry) = self.entry_of(&process.text, &name.text)
        {
            return Member::Entry(entry);
        }
        let synchronises = self.type_of_place(owner).is_some_and(|ty| ty.synchronises());
        let operation = self.typed_builtin(name, owner).or(Builtin::named(&name.text, 1));
        operation.filter(|_| synchronises).map_or(Member::Data, Member::Operation)
    }

    pub(super) fn member_call(
        &mut self,
        owner: &Expr,
        name: &Name,
        arguments: &[Expr],
        span: Span,
    ) -> Compiled<Option<Type>> {
        match self.member(owner, name) {
            Member::Routine => self.monitor_call(owner, name, arguments, span),
            Member::Entry(entry) => self.entry_call(entry, arguments, span).map(|()| None),
            Member::InstanceEntry => {
                let call = |compiler: &mut Self, instance| match compiler.instance_entry(instance, name) {
                    Some(entry) => compiler.entry_call(entry, arguments, span),
                    None => compiler.no_member(owner, name),
                };
                self.for_instance(owner, &call).map(|()| None)
            }
            Member::Operation(builtin) => {
                self.builtin(builtin, name, &[std::slice::from_ref(owner), arguments].concat(), span)
            }
            Member::Data if arguments.is_empty() => {
                let place = match self.field_of(owner, name) {
                    Some((offset, ty)) => self.part_of(owner, offset, ty, span)?,
                    None => self.monitor_variable(owner, name, span)?,
                };
                self.load(place).map(Some)
            }
            Member::Data => self.no_member(owner, name),
        }
    }
}
