//! Activities: names that are called and never defined.

use std::collections::HashMap;

use interleave_syntax::tree::{Declaration, Expr, ExprKind, Name, Unary};
use interleave_syntax::{Span, section_named};

use super::names::{Entity, one_edit_apart, plain};
use super::spelling::Neighbours;
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Activity, Op, Role, Set, Type};

#[derive(Default)]
pub(super) struct Catalogue {
    ids: HashMap<String, u32>,
    marks: HashMap<String, Role>,
    /// Where each activity is performed, by its id.
    uses: Vec<Vec<Span>>,
    /// Names in marks and rules, which must turn out to be activities.
    mentions: Vec<Name>,
    /// In the order of the code: the routine, the semaphore, and whether it waits or signals.
    pub(super) semaphore_uses: Vec<(u32, usize, bool)>,
    pub(super) given_a_value: Set,
}

pub(super) const SECTION_NAMES: [&str; 4] =
    ["critical_section", "critical_region", "remainder_section", "noncritical_section"];

fn role_by_name(name: &str) -> Role {
    match section_named(name) {
        Some(true) => Role::Critical,
        Some(false) => Role::Remainder,
        None if matches!(plain(name).trim_end_matches(char::is_numeric), "sleep" | "delay" | "pause" | "yield") => {
            Role::Idle
        }
        None => Role::Work,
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
            let role = self.role(name);
            self.program.activities.push(Activity { name: name.to_owned(), role, watched: false, undefined: false });
            self.activities.uses.push(Vec::new());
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
        self.activities.uses[id as usize].push(span);
        let role = self.program.activities[id as usize].role;
        let effects = self.effects();
        effects.critical |= role == Role::Critical;
        effects.remainder |= role == Role::Remainder;
        effects.acts = true;
        self.emit(Op::Activity(id), span);
    }

    pub(super) fn activity_call(&mut self, name: &Name, arguments: &[Expr], span: Span) -> Compiled<()> {
        if !self.is_marked(&name.text) {
            self.refuse_misspelt_builtin(name, arguments)?;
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
            if !self.is_address(argument)
                && !matches!(argument.kind, ExprKind::Text(_))
                && !ty.is_some_and(|ty| ty.is_array())
            {
                // An activity does nothing with a value, so handing it one is no use of the variable.
                let read = std::mem::take(&mut self.doubts.read);
                let value = self.value(argument);
                self.doubts.read = read;
                value?;
                self.emit(Op::Pop, argument.span);
            }
        }
        self.refuse_undefined_protocol(name)?;
        let id = self.activity_id(&name.text);
        self.record_undefined_call(name, id, arguments, span);
        self.emit_activity(&name.text, span);
        let activity = &mut self.program.activities[id as usize];
        activity.undefined = !matches!(activity.role, Role::Critical | Role::Remainder);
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
            if id.is_none_or(|id| self.activities.uses[*id as usize].is_empty()) && self.errors == 0 {
                self.attempt::<()>(error(name.span, format!("no process performs an activity called `{}`", name.text)));
            }
        }
        let routines = self.program.routines.iter().enumerate();
        let callable = routines
            .filter(|(index, _)| !self.facts.started.contains(*index))
            .map(|(_, routine)| routine.name.as_str());
        let known: Vec<(String, String)> =
            callable.chain(SECTION_NAMES).map(|name| (plain(name), name.to_owned())).collect();
        let mut neighbours = Neighbours::default();
        for (index, (name, _)) in known.iter().enumerate().filter(|(_, (name, _))| name.len() >= 4) {
            neighbours.add(name, index);
        }
        let is_letter = |c: &u8| !c.is_ascii_digit();
        for (id, uses) in std::mem::take(&mut self.activities.uses).into_iter().enumerate() {
            let Activity { name, role: Role::Work, .. } = &self.program.activities[id] else { continue };
            let name = name.clone();
            let written = plain(&name);
            let like = |index: &usize| {
                let known = &known[*index].0;
                let numbered_alike = known.bytes().filter(is_letter).eq(written.bytes().filter(is_letter));
                *known == written || (!numbered_alike && one_edit_apart(known, &written))
            };
            let Some(meant) = neighbours.candidates(&written).filter(like).min() else { continue };
            for span in uses {
                let span = Span { end: span.end.min(span.start + name.len() as u32), ..span };
                let message = format!("`{name}` is not defined");
                self.record(*self.did_you_mean(&Name { text: name.clone(), span }, message, &known[meant].1));
            }
        }
    }
}
