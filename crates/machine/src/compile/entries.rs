//! Entries and `accept`. A parameter by reference is copied in at the call, and back when the `accept` ends.

use interleave_syntax::Span;
use interleave_syntax::tree::{self, Declaration, Expr, Name, Parameter, Statement, StatementKind};

use super::calls::wrong_count;
use super::messages::{Part, Passage, Through};
use super::names::Entity;
use super::{Compiled, Compiler, error, hinted};
use crate::analysis::Source;
use crate::program::{Awaited, Exchange, Op, Post, Type};

pub(super) struct Entry {
    variable: usize,
    by_reference: Vec<bool>,
}

impl<'a> Compiler<'a> {
    /// Declares a top-level routine's entries, before any code that may call them.
    pub(super) fn declare_entries(&mut self, written: &tree::Routine) -> Compiled<()> {
        let body = if let StatementKind::Block(body) = &written.body.kind { body.as_slice() } else { &[] };
        let inner = body.iter().flat_map(|statement| match &statement.kind {
            StatementKind::Declare(declarations) => declarations.as_slice(),
            _ => &[],
        });
        for declaration in written.declarations.iter().chain(inner) {
            let Declaration::Entry { name, parameters } = declaration else { continue };
            if self.entry_of(&written.name.text, &name.text).is_some() {
                return error(name.span, format!("`{}` is declared twice", name.text));
            }
            let (text, ty) = (format!("{}.{}", written.name.text, name.text), self.entry_type(name, parameters)?);
            let variable = self.add_shared(text.clone(), ty, name.span)?;
            self.add_shared(text, Type::Waiters(Awaited::Reply), name.span)?;
            let owner = self.process_name(&written.name);
            self.program.owners.push((self.program.variables[variable].base, owner, Vec::new()));
            self.entries.push(Entry { variable, by_reference: by_reference(parameters) });
        }
        Ok(())
    }

    fn entry_type(&mut self, name: &Name, parameters: &[Parameter]) -> Compiled<Type> {
        let fields: Vec<_> = parameters.iter().map(|parameter| &parameter.ty).collect();
        self.mailbox_type(Post::Entry, Some(0), &fields, name.span)
    }

    pub(super) fn entry_of(&self, process: &str, entry: &str) -> Option<usize> {
        let name = format!("{process}.{entry}");
        self.entries
            .iter()
            .position(|entry| self.program.same_name(&self.program.variables[entry.variable].name, &name))
    }

    /// Makes an entry known by its bare name inside its process, for `accept`.
    pub(super) fn declare_entry(&mut self, name: &Name) -> Compiled<()> {
        let routine = self.program.routines.get(self.here.routine as usize).filter(|_| self.scopes.len() == 2);
        match routine.and_then(|routine| self.entry_of(&routine.name, &name.text)) {
            Some(entry) => self.declare(name, Entity::Entry(entry)),
            None => error(name.span, "an entry is declared at the start of a process"),
        }
    }

    pub(super) fn entry_call(&mut self, entry: usize, arguments: &[Expr], span: Span) -> Compiled<()> {
        let Entry { variable, by_reference } = &self.entries[entry];
        let (variable, fields) = (*variable, self.program.variables[*variable].ty.fields().to_vec());
        if arguments.len() != by_reference.len() {
            return Err(wrong_count(&self.program.variables[variable].name, by_reference.len(), arguments.len(), span));
        }
        let returned = arguments.iter().zip(&fields[1..]).zip(by_reference).filter(|(_, returns)| **returns);
        let (results, types): (Vec<_>, Vec<_>) =
            returned.map(|((argument, ty), _)| (Part::Into(argument), ty.clone())).unzip();
        let values = arguments.iter().map(|argument| match &argument.kind {
            tree::ExprKind::Unary(tree::Unary::AddressOf, place) => Part::Value(place),
            _ => Part::Value(argument),
        });
        let parts = std::iter::once(Part::Myself).chain(values).collect();
        let offers =
            vec![self.offer(&Passage { sends: true, through: Through::Variable(variable), parts, fields, span })?];
        self.emit_exchange(Exchange { offers, ..Exchange::default() }, span);
        self.emit(Op::Served, span);
        self.store_parts(&results, &types, span)
    }

    pub(super) fn acceptance(&mut self, name: &Name, parameters: &[Parameter], span: Span) -> Compiled<Passage<'a>> {
        let Some(&Entity::Entry(entry)) = self.declared(&name.text) else {
            let hint = format!("declare it at the start of the process: `entry {}…;`", name.text);
            return hinted(name.span, format!("this process has no entry `{}`", name.text), hint);
        };
        let (ty, variable) = (self.entry_type(name, parameters)?, self.entries[entry].variable);
        if ty != self.program.variables[variable].ty || by_reference(parameters) != self.entries[entry].by_reference {
            return error(span, format!("these parameters differ from those of `entry {}`", name.text));
        }
        let fields = ty.fields().to_vec();
        Ok(Passage {
            sends: false,
            through: Through::Variable(variable),
            parts: vec![Part::Any; fields.len()],
            fields,
            span,
        })
    }

    /// The rest of an `accept`, once the call is on the stack.
    pub(super) fn serve(
        &mut self,
        call: &Passage,
        parameters: &[Parameter],
        body: Option<&'a Statement>,
    ) -> Compiled<()> {
        let (Through::Variable(variable), span) = (&call.through, call.span) else { return Ok(()) };
        let served = self.work_on(variable + 1);
        self.scoped(|compiler| {
            let caller = compiler.temporary();
            let (mut slots, mut reply) = (vec![caller], Vec::new());
            for (parameter, ty) in parameters.iter().zip(&call.fields[1..]) {
                let slot = compiler.declare_local(&parameter.name, ty.clone(), false)?;
                if let Some(&Entity::Local { node, .. }) = compiler.declared(&parameter.name.text) {
                    compiler.flow(Source::Node(compiler.here.statement), node);
                }
                slots.push(slot);
                reply.extend(parameter.by_reference.then_some(Op::LoadLocal(slot)));
            }
            slots.iter().rev().for_each(|slot| compiler.emit_all(&[Op::StoreLocal(*slot)], span));
            reply.extend([Op::LoadLocal(caller), Op::Push(served), Op::Reply(reply.len() as u32)]);
            compiler.with_cleanup(span, reply, |compiler| body.into_iter().for_each(|body| compiler.statement(body)));
            Ok(())
        })
    }
}

fn by_reference(parameters: &[Parameter]) -> Vec<bool> {
    parameters.iter().map(|parameter| parameter.by_reference).collect()
}
