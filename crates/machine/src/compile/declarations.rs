use interleave_syntax::Span;
use interleave_syntax::tree::{self, Declaration, Expr, ExprKind, Name, Storage, Variables};

use super::names::{Entity, plain};
use super::places::{Place, Root};
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Local, MAX_CELLS, Op, Post, Type, Variable};

impl<'a> Compiler<'a> {
    /// Declares the constants, types and variables. Inside a routine, this emits the code that initialises them.
    pub(super) fn declare_data(&mut self, declarations: &'a [Declaration]) {
        for declaration in declarations {
            let (names, result) = match declaration {
                Declaration::Constant { name, ty, value } => {
                    (std::slice::from_ref(name), self.declare_constant(name, ty.as_ref(), value))
                }
                Declaration::Type { name, definition } => {
                    (std::slice::from_ref(name), self.declare_type(name, definition))
                }
                Declaration::Variables(variables) => (variables.names.as_slice(), self.declare_variables(variables)),
                Declaration::Monitor(monitor) => (std::slice::from_ref(&monitor.name), self.declare_monitor(monitor)),
                Declaration::Entry { name, .. } => (std::slice::from_ref(name), self.declare_entry(name)),
                Declaration::Rule { span, .. } if !self.at_top_level() => {
                    (&[][..], error(*span, "a rule belongs at the top level, outside every routine"))
                }
                _ => continue,
            };
            if let Err(error) = &result {
                for name in names {
                    // A name that was declared before the error keeps its meaning.
                    self.declare(name, Entity::Broken(error.clone())).ok();
                }
            }
            self.attempt(result);
        }
    }

    fn at_top_level(&self) -> bool {
        self.scopes.len() == 1 + usize::from(self.monitors.current.is_some())
    }

    fn declare_constant(&mut self, name: &Name, written: Option<&Name>, value: &Expr) -> Compiled<()> {
        let declared = match written.and_then(|ty| self.find(&ty.text)) {
            Some(Entity::Type(ty @ (Type::Boolean | Type::Character | Type::Wrapping { .. }))) => Some(ty),
            _ => None,
        };
        // An `int` keeps its value's type, by which it is shown, unless that would change the arithmetic.
        let is_c = self.program.style == interleave_syntax::Style::C;
        let own_type = |given: &Type| match &declared {
            Some(ty) => ty.clone(),
            None if is_c && given.is_integer() => Type::Integer,
            None => given.clone(),
        };
        if self.at_top_level() || self.folded(value).is_some() {
            let (value, given) = self.constant(value)?;
            let ty = own_type(&given);
            return self.declare(name, Entity::Constant(self.converted(value, &given, &ty), ty));
        }
        // A local constant such as `j = 1 - i` only names a value, so it takes no step.
        self.site(name.span.to(value.span));
        let given = self.value(value)?;
        let ty = own_type(&given);
        self.convert(&given, &ty, value.span);
        let slot = self.declare_local(name, ty, false)?;
        self.emit(Op::StoreLocal(slot), name.span);
        if let Some(Entity::Local { routine, index, node }) = self.find(&name.text) {
            self.program.routines[routine as usize].locals[index].read_only = true;
            self.note_write(Root::Local { routine, index, node });
        }
        Ok(())
    }

    fn declare_type(&mut self, name: &Name, definition: &tree::Type) -> Compiled<()> {
        if let Some((which, shape)) = self.process_shape(definition)? {
            return self.declare(name, Entity::ProcessType(which, shape));
        }
        let ty = self.resolve_type(definition, None)?;
        // `typedef int semaphore` is how a C listing says that semaphores exist.
        if ty.is_integer() && plain(&name.text) == "semaphore" {
            return Ok(());
        }
        self.declare(name, Entity::Type(ty))
    }

    fn declare_variables(&mut self, variables: &'a Variables) -> Compiled<()> {
        if let Some(result) = self.declare_instances(variables) {
            return result;
        }
        if let Some((which, shape)) = self.process_shape(&variables.ty)? {
            return self.declare_processes(variables, which, &shape);
        }
        let listed = match variables.initial.as_ref().map(|initial| &initial.kind) {
            Some(ExprKind::List(items)) => Some(items.len() as u32),
            _ => None,
        };
        let ty = self.resolve_type(&variables.ty, listed)?;
        if matches!(ty.scalar(), Type::Range(..)) && ty.default_value() != 0 && variables.initial.is_none() {
            self.note(variables.span, format!("this range has no 0, so it starts at {}", ty.default_value()));
        }
        for name in &variables.names {
            if variables.storage == Storage::Static && self.at_top_level() && self.monitors.current.is_some() {
                return hinted(variables.span, "a monitor's variable cannot be `static`", "leave that word out");
            } else if variables.storage != Storage::Automatic
                && !self.at_top_level()
                && !self.is_parents_own(name, variables)
            {
                self.declare_lasting(name, &ty, variables)?;
            } else if self.at_top_level() || self.here.is_parent {
                self.declare_shared(name, &ty, variables)?;
            } else if let Some((kind, _)) = ty.operations() {
                let message = format!("the {} `{}` would be private to one process", &kind[2..], name.text);
                return hinted(name.span, message, "declare it above the routines");
            } else {
                self.declare_private(name, &ty, variables)?;
            }
        }
        Ok(())
    }

    pub(super) fn add_shared(&mut self, name: String, ty: Type, span: Span) -> Compiled<usize> {
        let base = self.program.initial_cells.len() as u32;
        if base + ty.size() > MAX_CELLS {
            return error(span, "the shared variables pass the limit of 100,000 memory cells");
        }
        self.program.initial_cells.extend((0..ty.size()).map(|offset| ty.at(offset).default_value()));
        // These never hold a message or a value, so a table has nothing to show for them.
        let hidden = match ty.scalar() {
            Type::Mailbox { kind, capacity, .. } => *kind == Post::Direct || *capacity == Some(0),
            ty => matches!(ty, Type::Waiters(_)),
        };
        self.program.variables.push(Variable { name, ty, base, span, hidden, read_only: false });
        Ok(self.program.variables.len() - 1)
    }

    /// A shared variable that the program only implies, made at its first use. No program could declare its name.
    pub(super) fn internal(&mut self, name: &str, ty: Type, span: Span) -> Compiled<usize> {
        let known = self.program.variables.iter().position(|variable| variable.name == name);
        known.map_or_else(|| self.add_shared(name.to_owned(), ty, span), Ok)
    }

    fn declare_shared(&mut self, name: &Name, ty: &Type, variables: &'a Variables) -> Compiled<()> {
        let monitor = self.monitors.current.map(|monitor| format!("{}.", self.program.monitors[monitor].name));
        let span = name.span;
        let index = self.add_shared(monitor.unwrap_or_default() + &name.text, ty.clone(), span)?;
        self.declare(name, Entity::Shared(index))?;
        self.program.variables[index].read_only = variables.read_only;
        if self.here.is_parent {
            self.facts.parents_own.insert(index);
        }
        if variables.initial.is_some() {
            self.activities.given_a_value.insert(index);
        }
        match &variables.initial {
            Some(initial) if self.here.is_parent && !ty.is_opaque() => {
                self.site(variables.span);
                self.initialise(&Place::shared(index, &self.program, span), initial)
            }
            Some(initial) => self.initialise_global(index, initial),
            None => Ok(()),
        }
    }

    fn declare_private(&mut self, name: &Name, ty: &Type, variables: &Variables) -> Compiled<()> {
        let slot = self.declare_local(name, ty.clone(), false)?;
        match &variables.initial {
            Some(initial) => self.begin_for(variables.span, initial),
            None => self.site(variables.span),
        }
        self.emit(Op::FillLocal { slot, cells: ty.size(), value: ty.default_value() }, name.span);
        if let Type::Record(_) = ty.scalar() {
            for offset in (0..ty.size()).filter(|offset| ty.at(*offset).default_value() != 0) {
                self.check_code_size(name.span)?;
                self.emit(
                    Op::FillLocal { slot: slot + offset, cells: 1, value: ty.at(offset).default_value() },
                    name.span,
                );
            }
        }
        let place = self.named_place(name)?;
        self.doubts.unset.extend(variables.initial.is_none().then(|| (place.root.into(), name.span)));
        variables.initial.as_ref().map_or(Ok(()), |initial| self.initialise(&place, initial))
    }

    pub(super) fn declare_local(&mut self, name: &Name, ty: Type, by_reference: bool) -> Compiled<u32> {
        let routine = self.here.routine;
        let slot = self.add_local(routine, &name.text, ty, by_reference);
        let index = self.program.routines[routine as usize].locals.len() - 1;
        if self.program.routines[routine as usize].frame_size > MAX_CELLS {
            return error(name.span, "this routine's variables pass the limit of 100,000 memory cells");
        }
        let node = self.facts.node();
        self.declare(name, Entity::Local { routine, index, node })?;
        Ok(slot)
    }

    pub(super) fn add_local(&mut self, routine: u32, name: &str, ty: Type, by_reference: bool) -> u32 {
        let scope = self.pc()..u32::MAX;
        let routine = &mut self.program.routines[routine as usize];
        let slot = routine.frame_size;
        let local = Local { name: name.to_owned(), ty, slot, by_reference, read_only: false, scope, addressed: false };
        routine.frame_size = slot.saturating_add(local.size());
        routine.locals.push(local);
        slot
    }

    /// A nameless local, for the compiler's own use.
    pub(super) fn temporary(&mut self) -> u32 {
        self.add_local(self.here.routine, "", Type::Integer, false)
    }
}
