//! Entries and `accept`. A parameter by reference is copied in at the call, and back when the `accept` ends.

use interleave_syntax::Span;
use interleave_syntax::tree::{self, Declaration, Expr, Name, Parameter, Statement, StatementKind};

use super::calls::wrong_count;
use super::messages::{Part, Passage, Through};
use super::names::Entity;
use super::{Compiled, Compiler, error, hinted};
use crate::analysis::Source;
use crate::program::{Awaited, Exchange, Op, Post, Type};

const MAX_ENTRIES: usize = 1024;

pub(super) struct Entry {
    variable: usize,
    /// Each one's type, and whether it is by reference.
    parameters: Vec<(Type, bool)>,
}

impl<'a> Compiler<'a> {
    /// Declares a top-level routine's entries, before any code that may call them.
    pub(super) fn declare_entries(&mut self, routine: u32, written: &tree::Routine) -> Compiled<()> {
        let process = Name { text: self.program.routines[routine as usize].name.clone(), span: written.name.span };
        let body = if let StatementKind::Block(body) = &written.body.kind { body.as_slice() } else { &[] };
        let inner = body.iter().flat_map(|statement| match &statement.kind {
            StatementKind::Declare(declarations) => declarations.as_slice(),
            _ => &[],
        });
        for declaration in written.declarations.iter().chain(inner) {
            let Declaration::Entry { name, parameters } = declaration else { continue };
            if self.entries.len() == MAX_ENTRIES {
                return error(name.span, "this makes more than 1,024 entries, which is the limit");
            }
            if self.entry_of(&process.text, &name.text).is_some() {
                return error(name.span, format!("`{}` is declared twice", name.text));
            }
            let (text, ty) = (format!("{}.{}", process.text, name.text), self.entry_type(name, parameters)?);
            let variable = self.add_shared(text.clone(), ty, name.span)?;
            self.add_shared(text, Type::Waiters(Awaited::Reply), name.span)?;
            let owner = self.process_name(&process);
            self.program.owners.push((self.program.variables[variable].base, owner, Vec::new()));
            let parameters = self.entry_parameters(parameters)?;
            self.entries.push(Entry { variable, parameters });
        }
        Ok(())
    }

    fn entry_type(&mut self, name: &Name, parameters: &[Parameter]) -> Compiled<Type> {
        let fields: Vec<_> = parameters.iter().map(|parameter| &parameter.ty).collect();
        self.mailbox_type(Post::Entry, Some(0), &fields, name.span)
    }

    fn entry_parameters(&mut self, parameters: &[Parameter]) -> Compiled<Vec<(Type, bool)>> {
        parameters.iter().map(|it| Ok((self.resolve_type(&it.ty, None)?, it.by_reference))).collect()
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
        let Entry { variable, parameters } = &self.entries[entry];
        let (variable, fields) = (*variable, self.program.variables[*variable].ty.fields().to_vec());
        if arguments.len() != parameters.len() {
            return Err(wrong_count(&self.program.variables[variable].name, parameters.len(), arguments.len(), span));
        }
        let (mut parts, mut results, mut types) = (vec![Part::Myself], Vec::new(), Vec::new());
        for (argument, (ty, by_reference)) in arguments.iter().zip(parameters) {
            let value = match &argument.kind {
                tree::ExprKind::Unary(tree::Unary::AddressOf, place) => place,
                _ => argument,
            };
            if (ty.is_array() || self.type_of_place(value).is_some_and(|ty| ty.is_array()))
                && self.type_of_place(value).as_ref() != Some(ty)
            {
                return error(argument.span, format!("the parameter is {} of another type than this", ty.describe()));
            }
            parts.extend(self.cell_parts(Part::Value(value)));
            if *by_reference {
                results.extend(self.cell_parts(Part::Into(argument)));
                types.extend((0..ty.size()).map(|offset| ty.at(offset).clone()));
            }
        }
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
        if self.entry_parameters(parameters)? != self.entries[entry].parameters {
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
            for (parameter, (ty, _)) in parameters.iter().zip(compiler.entry_parameters(parameters)?) {
                let size = ty.size();
                let slot = compiler.declare_local(&parameter.name, ty, false)?;
                if let Some(&Entity::Local { node, .. }) = compiler.declared(&parameter.name.text) {
                    compiler.flow(Source::Node(compiler.here.statement), node);
                }
                slots.extend(slot..slot + size);
                reply.extend((slot..slot + size).filter(|_| parameter.by_reference).map(Op::LoadLocal));
            }
            slots.iter().rev().for_each(|slot| compiler.emit_all(&[Op::StoreLocal(*slot)], span));
            reply.extend([Op::LoadLocal(caller), Op::Push(served), Op::Reply(reply.len() as u32)]);
            compiler.with_cleanup(span, reply, |compiler| body.into_iter().for_each(|body| compiler.statement(body)));
            Ok(())
        })
    }
}
