//! Activities: names that are called and never defined.

use std::collections::HashMap;

use interleave_syntax::Span;
use interleave_syntax::tree::{Declaration, Expr, ExprKind, Name, Unary};

use super::names::{Entity, one_edit_apart, plain};
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Activity, Op, Role, Type};

#[derive(Default)]
pub(super) struct Catalogue {
    ids: HashMap<String, u32>,
    marks: HashMap<String, Role>,
    /// Where each activity is first performed, by its id.
    first_use: Vec<Option<Span>>,
    /// Names in marks and rules, which must turn out to be activities.
    mentions: Vec<Name>,
}

const SECTION_NAMES: [&str; 4] = ["critical_section", "critical_region", "remainder_section", "noncritical_section"];

fn role_by_name(name: &str) -> Role {
    let name = plain(name);
    match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "cs" | "critical" | "criticalsection" | "criticalregion" => Role::Critical,
        "sleep" | "delay" | "pause" | "yield" => Role::Idle,
        "ncs" | "remainder" | "remaindersection" | "remainderregion" => Role::Remainder,
        name if name.starts_with("noncritical") || (name.starts_with("other") && name.ends_with("processing")) => {
            Role::Remainder
        }
        _ => Role::Work,
    }
}

impl Compiler<'_> {
    pub(super) fn mark_activities(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            let Declaration::Marks { critical, activities } = declaration else { continue };
            for name in activities {
                self.activities
                    .marks
                    .insert(self.key(&name.text), if *critical { Role::Critical } else { Role::Remainder });
                self.activities.mentions.push(name.clone());
            }
        }
    }

    pub(super) fn is_marked(&self, name: &str) -> bool {
        self.activities.marks.contains_key(&self.key(name))
    }

    pub(super) fn role(&self, name: &str) -> Role {
        self.activities.marks.get(&self.key(name)).copied().unwrap_or_else(|| role_by_name(name))
    }

    fn activity_id(&mut self, name: &str) -> u32 {
        let next = self.program.activities.len() as u32;
        let id = *self.activities.ids.entry(self.key(name)).or_insert(next);
        if id == next {
            self.program.activities.push(Activity { name: name.to_owned(), role: self.role(name), watched: false });
            self.activities.first_use.push(None);
        }
        id
    }

    pub(super) fn watch_activity(&mut self, name: &Name) -> u32 {
        let id = self.activity_id(&name.text);
        self.program.activities[id as usize].watched = true;
        self.activities.mentions.push(name.clone());
        id
    }

    pub(super) fn emit_activity(&mut self, name: &str, span: Span) {
        let id = self.activity_id(name);
        self.activities.first_use[id as usize].get_or_insert(span);
        let role = self.program.activities[id as usize].role;
        let effects = self.effects();
        effects.critical |= role == Role::Critical;
        effects.remainder |= role == Role::Remainder;
        effects.acts = true;
        self.emit(Op::Activity(id), span);
    }

    pub(super) fn activity_call(&mut self, name: &Name, arguments: &[Expr], span: Span) -> Compiled<()> {
        if !self.is_marked(&name.text) {
            self.refuse_misspelt_builtin(name)?;
        }
        for argument in arguments {
            let ty = self.type_of_place(argument);
            let addressed = matches!(argument.kind, ExprKind::Unary(Unary::AddressOf, _));
            if let Some((kind, operations)) = ty.as_ref().and_then(Type::operations) {
                let message = format!("`{}` is not defined, and it is given {kind}", name.text);
                return hinted(name.span, message, format!("the operations on {kind} are {operations}"));
            }
            if addressed && self.names_shared(argument) {
                let message =
                    format!("`{}` is not defined, so what it does to a shared variable is unknown", name.text);
                return hinted(name.span, message, "define it, or check its spelling");
            }
            if !addressed && !matches!(argument.kind, ExprKind::Text(_)) && !ty.is_some_and(|ty| ty.is_array()) {
                self.value(argument)?;
                self.emit(Op::Pop, argument.span);
            }
        }
        self.emit_activity(&name.text, span);
        Ok(())
    }

    fn names_shared(&self, place: &Expr) -> bool {
        match &place.kind {
            ExprKind::Name(name) => matches!(self.declared(&name.text), Some(Entity::Shared(_))),
            _ => place.children().first().is_some_and(|inner| self.names_shared(inner)),
        }
    }

    /// Runs last, when it is known which routines are processes: `produce` beside `producer` is no slip.
    pub(super) fn check_activities(&mut self) {
        for name in std::mem::take(&mut self.activities.mentions) {
            let id = self.activities.ids.get(&self.key(&name.text));
            if id.is_none_or(|id| self.activities.first_use[*id as usize].is_none()) && self.errors == 0 {
                self.attempt::<()>(error(name.span, format!("no process performs an activity called `{}`", name.text)));
            }
        }
        let routines = self.program.routines.iter().enumerate();
        let callable = routines
            .filter(|(index, _)| !self.facts.started.contains(*index))
            .map(|(_, routine)| routine.name.as_str());
        let known: Vec<(String, String)> =
            callable.chain(SECTION_NAMES).map(|name| (plain(name), name.to_owned())).collect();
        let without_digits = |name: &str| name.replace(|c: char| c.is_ascii_digit(), "");
        for id in 0..self.program.activities.len() {
            let Activity { name, role, .. } = &self.program.activities[id];
            let (written, Some(span), Role::Work) = (plain(name), self.activities.first_use[id], role) else {
                continue;
            };
            let like = |known: &String| {
                *known == written
                    || (one_edit_apart(known, &written) && without_digits(known) != without_digits(&written))
            };
            if let Some((_, meant)) = known.iter().find(|(known, _)| known.len() >= 4 && like(known)) {
                let slip = hinted::<()>(span, format!("`{name}` is not defined"), format!("did you mean `{meant}`?"));
                self.attempt(slip);
            }
        }
    }
}
