//! Scopes, and what a name stands for.

use std::collections::HashMap;

pub(super) use interleave_syntax::plain;
use interleave_syntax::tree::Name;
use interleave_syntax::{Diagnostic, Style};

use super::{Compiled, Compiler, error};
use crate::analysis::Node;
use crate::program::{Post, Type};

#[derive(Clone, Debug)]
pub(super) enum Entity {
    Constant(i32, Type),
    Type(Type),
    Shared(usize),
    Local {
        routine: u32,
        index: usize,
        node: Node,
    },
    Routine(u32),
    /// The first instance, and whether it is an array of them.
    Monitor(usize, Type),
    MonitorType(usize),
    /// The same two for processes. A type can be an array of them too.
    Processes(usize, Type),
    ProcessType(usize, Type),
    Entry(usize),
    /// Its declaration had an error.
    Broken(Box<Diagnostic>),
}

pub(super) fn one_edit_apart(a: &str, b: &str) -> bool {
    // Names are compared in pairs, so most must be ruled out cheaply: one edit cannot change both ends of a long name.
    let (x, y) = (a.as_bytes(), b.as_bytes());
    let shares_an_end = x.len().min(y.len()) < 3 || x[0] == y[0] || x.last() == y.last() || a.chars().nth(2).is_none();
    shares_an_end && x.len().abs_diff(y.len()) <= 4 && x.len() <= 64 && strsim::osa_distance(a, b) == 1
}

pub(super) fn built_in(name: &str) -> Option<Entity> {
    Some(match plain(name).as_str() {
        "true" => Entity::Constant(1, Type::Boolean),
        "false" => Entity::Constant(0, Type::Boolean),
        "maxint" => Entity::Constant(i32::MAX, Type::Integer),
        "int" | "int32t" | "integer" | "synchronous" => Entity::Type(Type::Integer),
        "bool" | "boolean" => Entity::Type(Type::Boolean),
        "char" => Entity::Type(Type::Character),
        "semaphore" | "sem" | "semt" => Entity::Type(Type::Semaphore { binary: false }),
        "binarysem" | "binarysemaphore" => Entity::Type(Type::Semaphore { binary: true }),
        "lock" | "mutex" | "mutext" | "pthreadmutext" => Entity::Type(Type::Lock),
        "condition" | "cond" | "condt" | "pthreadcondt" => Entity::Type(Type::Condition),
        "process" | "coroutine" | "pid" => Entity::Type(Type::Process),
        "nobody" => Entity::Constant(-1, Type::Process),
        "mailbox" => {
            Entity::Type(Type::Mailbox { kind: Post::Mailbox, capacity: None, fields: [Type::Integer].into() })
        }
        "channel" => {
            Entity::Type(Type::Mailbox { kind: Post::Channel, capacity: Some(0), fields: [Type::Integer].into() })
        }
        other => Entity::Type(super::integers::wrapping_type(other)?),
    })
}

impl Compiler<'_> {
    pub(super) fn key(&self, name: &str) -> String {
        if self.program.style == Style::Pascal { name.to_lowercase() } else { name.to_owned() }
    }

    pub(super) fn declared(&self, name: &str) -> Option<&Entity> {
        let key = self.key(name);
        self.scopes.iter().rev().find_map(|scope| scope.get(&key))
    }

    pub(super) fn find(&self, name: &str) -> Option<Entity> {
        self.declared(name).cloned().or_else(|| built_in(name))
    }

    pub(super) fn resolve(&self, name: &Name) -> Compiled<Entity> {
        // An undeclared `mutex` or `lock` is a forgotten variable, not the type of that name.
        let constant = || built_in(&name.text).filter(|entity| !matches!(entity, Entity::Type(_)));
        match self.declared(&name.text).cloned().or_else(constant) {
            // Repeating the declaration's error adds no second message.
            Some(Entity::Broken(error)) => Err(error),
            Some(entity) => Ok(entity),
            None => {
                let key = self.key(&name.text);
                let known = self.scopes.iter().flat_map(HashMap::keys);
                let like = |other: &&String| {
                    other.eq_ignore_ascii_case(&key) || (key.len() > 2 && one_edit_apart(other, &key))
                };
                let message = format!("`{}` is not declared", name.text);
                if let Some(meant) = self.suggests().then(|| known.filter(like).min()).flatten() {
                    return Err(self.did_you_mean(name, message, meant));
                }
                super::hinted(
                    name.span,
                    message,
                    "declare it above the routines to share it, or inside one to keep it private",
                )
            }
        }
    }

    pub(super) fn declare(&mut self, name: &Name, entity: Entity) -> Compiled<()> {
        let key = self.key(&name.text);
        let scope = self.scopes.last_mut().expect("the global scope is never closed");
        if scope.contains_key(&key) {
            return error(name.span, format!("`{}` is declared twice", name.text));
        }
        scope.insert(key, entity);
        Ok(())
    }

    pub(super) fn scoped<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.push(HashMap::new());
        let result = compile(self);
        let end = self.pc();
        for entity in self.scopes.pop().into_iter().flat_map(HashMap::into_values) {
            if let Entity::Local { routine, index, .. } = entity {
                self.program.routines[routine as usize].locals[index].scope.end = end;
            }
        }
        result
    }
}
