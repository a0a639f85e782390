//! Picks out the pieces of a program that have to do with some names, together with the statements round them.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use interleave_syntax::Span;
use interleave_syntax::tree::{Declaration, Expr, ExprKind, Name, Routine, Statement, StatementKind, Type, Unary};

#[derive(Clone, Default, PartialEq)]
pub struct Names {
    /// The routines and activities of which every call is work.
    pub calls: BTreeSet<String>,
    /// The names that the work uses, by the routine that declares them. Those of the top level are under "".
    pub used: BTreeMap<String, BTreeSet<String>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Statement,
    Declaration,
    Break,
    Continue,
    /// A routine, a loop or a test that is only there for what it holds.
    Structure,
}

pub struct Piece {
    /// Empty at the top level.
    pub routine: String,
    /// Which branch it is in, of each piece round it.
    pub branches: Vec<usize>,
    pub print: String,
    pub role: Role,
    pub span: Span,
}

/// Equal for two parts of trees that differ only in layout, comments and macros.
fn print(part: impl Debug) -> String {
    let text = format!("{part:?}");
    let mut parts = text.split("Span {");
    let head = parts.next().into_iter();
    head.chain(parts.map(|part| part.split_once('}').map_or(part, |(_, rest)| rest))).collect()
}

/// Without those that a quantifier binds.
fn names_in(print: &str) -> Vec<&str> {
    let mut names: Vec<&str> =
        print.split("Name { text: \"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    let bound: Vec<&str> =
        names.windows(2).filter(|it| ["forall", "exists"].contains(&it[0])).map(|it| it[1]).collect();
    names.retain(|name| !bound.contains(name));
    names
}

/// The pieces, by routine and then in the order of the text; and the names widened by those that the pieces use.
pub fn outline(source: &str, names: &Names) -> (Vec<Piece>, Names) {
    let program = interleave_syntax::parse(source).0;
    let mut walk = Walk {
        names,
        top: &program.declarations,
        routine: String::new(),
        declared: BTreeSet::new(),
        pieces: Vec::new(),
    };
    program.declarations.iter().for_each(|declaration| walk.declaration(declaration));
    program.main.iter().for_each(|main| walk.routine(main));
    let (mut pieces, mut wider) = (walk.pieces, names.clone());
    for piece in &pieces {
        for name in names_in(&piece.print) {
            let is_local = walk.declared.contains(&(piece.routine.clone(), name.to_owned()));
            let owner = if is_local { piece.routine.clone() } else { String::new() };
            wider.used.entry(owner).or_default().insert(name.to_owned());
        }
    }
    // Only within a routine does order matter.
    pieces.sort_by_cached_key(|piece| (piece.routine.clone(), piece.routine.is_empty().then(|| piece.print.clone())));
    (pieces, wider)
}

struct Walk<'a> {
    names: &'a Names,
    top: &'a [Declaration],
    routine: String,
    /// As (routine, name).
    declared: BTreeSet<(String, String)>,
    pieces: Vec<Piece>,
}

impl Walk<'_> {
    fn add(&mut self, print: String, role: Role, span: Span) {
        self.pieces.push(Piece { routine: self.routine.clone(), branches: Vec::new(), print, role, span });
    }

    fn is_used(&self, name: &Name) -> bool {
        ["", &self.routine]
            .iter()
            .any(|owner| self.names.used.get(*owner).is_some_and(|used| used.contains(&name.text)))
    }

    /// Notes the declaration of a name, and says whether the work depends on it, or it would hide one that does.
    fn declares(&mut self, name: &Name) -> bool {
        self.declared.insert((self.routine.clone(), name.text.clone()));
        self.is_used(name) || self.names.calls.contains(&name.text)
    }

    fn enumerates(&mut self, ty: &Type) -> bool {
        match ty {
            Type::Enumeration(members) => members.iter().filter(|member| self.declares(member)).count() > 0,
            Type::Array { element, .. } => self.enumerates(element),
            Type::Record(fields, _) => fields.iter().any(|field| self.enumerates(&field.ty)),
            _ => false,
        }
    }

    fn declaration(&mut self, declaration: &Declaration) {
        let (is_piece, span) = match declaration {
            Declaration::Constant { name, value, .. } => {
                (self.declares(name) || self.works(value), name.span.to(value.span))
            }
            Declaration::Type { name, definition } => (self.declares(name) | self.enumerates(definition), name.span),
            Declaration::Variables(all) => {
                let matters = self.enumerates(&all.ty) || all.initial.iter().any(|value| self.works(value));
                for name in &all.names {
                    if self.declares(name) || matters {
                        self.add(print((name, &all.ty, &all.initial, all.read_only)), Role::Declaration, all.span);
                    }
                }
                return;
            }
            Declaration::Routine(routine) if self.routine.is_empty() => return self.routine(routine),
            // It could hide a namesake that only reads its arguments.
            Declaration::Routine(routine) => (true, routine.span),
            Declaration::Monitor(monitor) => {
                if self.declares(&monitor.name) {
                    self.add(
                        print((&monitor.name, monitor.is_type, monitor.is_resource)),
                        Role::Declaration,
                        monitor.span,
                    );
                }
                monitor.declarations.iter().for_each(|inner| self.declaration(inner));
                return monitor.init.iter().for_each(|init| self.statement(init));
            }
            Declaration::Rule { span, .. } => (true, *span),
            Declaration::Marks { activities, .. } => {
                (true, activities.first().map(|name| name.span).unwrap_or_default())
            }
            Declaration::Entry { name, .. } => (true, name.span),
        };
        if is_piece {
            self.add(print(declaration), Role::Declaration, span);
        }
    }

    fn routine(&mut self, routine: &Routine) {
        let matters = self.declares(&routine.name);
        let outer = std::mem::replace(&mut self.routine, routine.name.text.clone());
        for parameter in &routine.parameters {
            self.declared.insert((self.routine.clone(), parameter.name.text.clone()));
        }
        if matters {
            self.add(print((&routine.name, &routine.parameters, routine.modifiers)), Role::Structure, routine.span);
        }
        routine.declarations.iter().for_each(|declaration| self.declaration(declaration));
        self.statement(&routine.body);
        self.routine = outer;
    }

    fn statement(&mut self, statement: &Statement) {
        use StatementKind::*;
        let whole = |walk: &mut Self, role| walk.add(print(&statement.kind), role, statement.span);
        match &statement.kind {
            Empty => {}
            Block(inner) => inner.iter().for_each(|inner| self.statement(inner)),
            Declare(declarations) => declarations.iter().for_each(|declaration| self.declaration(declaration)),
            Evaluate(value) if !self.works(value) => {}
            Print { parts, .. } if !parts.iter().any(|part| self.works(part)) => {}
            Return(value) if !self.names.calls.contains(&self.routine) && !value.iter().any(|it| self.works(it)) => {}
            Break => whole(self, Role::Break),
            Continue => whole(self, Role::Continue),
            Region { guarded, body, .. } if !self.works(guarded) => self.statement(body),
            If { test, then, otherwise } => {
                let branches = [Some(&**then), otherwise.as_deref()].map(Vec::from_iter);
                self.enclose(statement, "if", &[&test.condition], &branches, &[]);
            }
            Loop { start, test, next, body } => {
                let heading: Vec<&Expr> = test.iter().map(|test| &test.condition).chain(next).collect();
                let branches = [start.as_deref(), Some(&**body)].map(Vec::from_iter);
                self.enclose(
                    statement,
                    &format!("loop {}", next.len()),
                    &heading,
                    &branches,
                    &[Role::Break, Role::Continue],
                );
            }
            Repeat { body, test, while_true } => {
                let word = format!("repeat {while_true}");
                self.enclose(statement, &word, &[&test.condition], &[vec![body]], &[Role::Break, Role::Continue]);
            }
            Switch { test, arms, .. } => {
                let branches: Vec<Vec<&Statement>> = arms.iter().map(|arm| arm.body.iter().collect()).collect();
                let word = print(arms.iter().map(|arm| &arm.labels).collect::<Vec<_>>());
                self.enclose(statement, &word, &[&test.condition], &branches, &[Role::Break]);
            }
            Parallel(inner) => self.enclose(statement, "cobegin", &[], &[inner.iter().collect()], &[]),
            // Whatever is not understood here has to stay as it is.
            _ => whole(self, Role::Statement),
        }
    }

    /// A statement with branches is a piece if its heading is work, or if it holds any, or a jump that it does not `catch`.
    fn enclose(
        &mut self,
        statement: &Statement,
        word: &str,
        heading: &[&Expr],
        branches: &[Vec<&Statement>],
        catch: &[Role],
    ) {
        let (first, works) = (self.pieces.len(), heading.iter().any(|part| self.works(part)));
        self.add(print((word, heading)), if works { Role::Declaration } else { Role::Structure }, statement.span);
        for (index, branch) in branches.iter().enumerate() {
            let from = self.pieces.len();
            branch.iter().for_each(|inner| self.statement(inner));
            self.pieces[from..].iter_mut().for_each(|piece| piece.branches.push(index));
        }
        if self.pieces[first..].iter().all(|piece| piece.role == Role::Structure || catch.contains(&piece.role)) {
            self.pieces.truncate(first);
        }
    }

    /// Whether the expression calls the work, or may change a variable that it uses.
    fn works(&self, expression: &Expr) -> bool {
        let here = match &expression.kind {
            ExprKind::Assign { target, .. } | ExprKind::Unary(Unary::AddressOf, target) => self.is_used_place(target),
            ExprKind::Name(name) => self.names.calls.contains(&name.text),
            ExprKind::Call(name, arguments) | ExprKind::Member(_, name, arguments) => {
                let mut places = arguments.iter().enumerate().filter(|(_, argument)| self.is_used_place(argument));
                self.names.calls.contains(&name.text) || places.any(|(index, _)| !self.only_reads(name, index))
            }
            _ => false,
        };
        here || expression.children().into_iter().any(|child| self.works(child))
    }

    fn is_used_place(&self, place: &Expr) -> bool {
        let is_constant = |name: &Name| {
            self.top.iter().any(|it| matches!(it, Declaration::Constant { name: other, .. } if other.text == name.text))
        };
        match &place.kind {
            ExprKind::Name(name) => {
                self.is_used(name) && !is_constant(name) && !["true", "false"].contains(&&*name.text)
            }
            ExprKind::Member(owner, name, _) => self.is_used(name) || self.is_used_place(owner),
            ExprKind::Index(inner, _) | ExprKind::Unary(Unary::Dereference, inner) => self.is_used_place(inner),
            _ => false,
        }
    }

    /// Whether this argument is passed by value, whichever routine of that name is meant.
    fn only_reads(&self, callee: &Name, index: usize) -> bool {
        let namesakes: Vec<&Routine> =
            routines(self.top).into_iter().filter(|it| it.name.text == callee.text).collect();
        let is_plain = |ty: &Type| matches!(ty, Type::Named(ty) if ["int", "bool"].contains(&&*ty.text));
        let copies =
            |routine: &&Routine| routine.parameters.get(index).is_some_and(|it| !it.by_reference && is_plain(&it.ty));
        namesakes.iter().all(copies)
            && (!namesakes.is_empty() || ["min", "max", "abs", "printf"].contains(&&*callee.text))
    }
}

/// With those of monitors.
fn routines(declarations: &[Declaration]) -> Vec<&Routine> {
    let mut found = Vec::new();
    for declaration in declarations {
        match declaration {
            Declaration::Routine(routine) => found.push(&**routine),
            Declaration::Monitor(monitor) => found.extend(routines(&monitor.declarations)),
            _ => {}
        }
    }
    found
}
