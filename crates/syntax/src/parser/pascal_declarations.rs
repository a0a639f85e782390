use super::courses::Heading;
use super::{Parsed, Parser};
use crate::Style;
use crate::tree::{ArrayIndex, Declaration, ExprKind, Name, Parameter, Program, Routine, Storage, Type, Variables};

const BODY_STARTS: [&str; 3] = ["begin", "cobegin", "parbegin"];

impl Parser<'_> {
    pub(super) fn pascal_program(&mut self) -> Program {
        let mut program = Program::empty(Style::Pascal);
        // jBACI lets monitors come before the heading.
        while self.at_monitor() {
            program.declarations.extend(self.recovering(Self::monitor));
            self.take(";");
        }
        if self.take_any(&["program", "module"]) {
            self.recovering(|parser| {
                parser.name()?;
                if parser.is("(") {
                    parser.bracketed("(", ")")?;
                }
                parser.end_of_statement()
            });
        }
        program.declarations.extend(self.pascal_declarations(false));
        if self.at_fragment() {
            self.fragment();
        } else if !self.at_end() {
            program.main = self.recovering(Self::main_routine);
            let stop = self.is(".");
            self.take_any(&[".", ";"]);
            if stop && !self.at_end() {
                let warning = crate::Diagnostic::warning(self.token().span, "the text after `end.` is ignored");
                self.diagnostics.push(warning);
            } else if !self.at_end() && program.main.is_some() {
                self.expected("nothing after the main program");
            }
        }
        program
    }

    pub(super) fn pascal_declarations(&mut self, in_monitor: bool) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        while !self.at_end() && !self.is_any(&BODY_STARTS) && !self.is_any(&["repeat", "while"]) {
            if (in_monitor && self.is("end")) || (self.depth == 0 && self.at_fragment()) {
                break;
            } else if self.at_monitor() {
                declarations.extend(self.recovering(Self::monitor));
            } else if self.at_entry() {
                declarations.extend(self.recovering(Self::entry));
            } else if self.take("const") {
                self.section(&mut declarations, &["="], Self::pascal_constant);
            } else if self.take("type") {
                self.section(&mut declarations, &["="], Self::pascal_type_declaration);
            } else if self.take_any(&["var", "shared"]) {
                let is_shared = self.previous().word().is_some_and(|word| word.eq_ignore_ascii_case("shared"));
                let entry = if is_shared { Self::shared_variables } else { Self::plain_variables };
                self.section(&mut declarations, &[":", ","], entry);
            } else if self.at_rule() {
                declarations.extend(self.recovering(Self::rule));
            } else if !self.take(";") {
                declarations.extend(self.recovering(|parser| parser.nested(Self::pascal_routine)).flatten());
            }
        }
        declarations
    }

    /// The entries under `const`, `type` or `var`: each is a name and then one of `signs`.
    fn section(&mut self, into: &mut Vec<Declaration>, signs: &[&str], entry: fn(&mut Self) -> Parsed<Declaration>) {
        while self.is_name_ahead(0) && !self.at_fragment() && signs.iter().any(|sign| self.is_ahead(1, sign)) {
            into.extend(self.recovering(|parser| {
                let declaration = entry(parser)?;
                parser.end_of_statement()?;
                Ok(declaration)
            }));
        }
    }

    pub(super) fn pascal_constant(&mut self) -> Parsed<Declaration> {
        let name = self.name()?;
        self.expect("=")?;
        Ok(Declaration::Constant { name, ty: None, value: self.expression()? })
    }

    fn pascal_type_declaration(&mut self) -> Parsed<Declaration> {
        let name = self.name()?;
        self.expect("=")?;
        if self.take("monitor") {
            return self.nested(|parser| parser.monitor_body(name.span, name, true));
        }
        Ok(Declaration::Type { name, definition: self.pascal_type()? })
    }

    fn plain_variables(&mut self) -> Parsed<Declaration> {
        self.pascal_variables(Storage::Automatic)
    }

    fn shared_variables(&mut self) -> Parsed<Declaration> {
        self.pascal_variables(Storage::Shared)
    }

    fn pascal_variables(&mut self, storage: Storage) -> Parsed<Declaration> {
        let start = self.token().span;
        let names = self.separated(Self::name)?;
        self.expect(":")?;
        let storage = if self.is("shared") { Storage::Shared } else { storage };
        let ty = self.pascal_type()?;
        let initial = if self.take_any(&[":=", "="]) { Some(self.initialiser()?) } else { None };
        Ok(Declaration::Variables(Variables { names, ty, initial, read_only: false, storage, span: self.since(start) }))
    }

    pub(super) fn pascal_type(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            parser.take_any(&["shared", "packed"]);
            let start = parser.token().span;
            if parser.at_mailbox_type() {
                return parser.mailbox_type(Self::pascal_type);
            }
            if parser.is("record") && parser.is_name_ahead(1) && [":", ","].iter().any(|sign| parser.is_ahead(2, sign))
            {
                return parser.record_type();
            }
            if parser.at_string_type() {
                return parser.string_type();
            }
            if parser.take("array") {
                return parser.pascal_array();
            }
            if parser.take("(") {
                let members = parser.separated(Self::name)?;
                parser.expect(")")?;
                return Ok(Type::Enumeration(members));
            }
            if parser.is("binary") && parser.is_ahead(1, "semaphore") {
                parser.at += 2;
                return Ok(Type::Named(Name { text: "binary_semaphore".into(), span: parser.since(start) }));
            }
            let low = parser.sum()?;
            match low.kind {
                ExprKind::Name(name) if !parser.is("..") => Ok(Type::Named(name)),
                _ => {
                    parser.expect("..")?;
                    Ok(Type::Range(Box::new(low), Box::new(parser.sum()?)))
                }
            }
        })
    }

    fn pascal_array(&mut self) -> Parsed<Type> {
        let start = self.token().span;
        let mut indices = vec![ArrayIndex::Open];
        if self.take("[") {
            indices = self.separated(|parser| {
                parser.deepen()?;
                parser.pascal_type().map(ArrayIndex::Over)
            })?;
            self.expect("]")?;
        }
        let span = self.since(start);
        self.expect("of")?;
        let wrap = |element, index| Type::Array { index: Box::new(index), element: Box::new(element), span };
        Ok(indices.into_iter().rev().fold(self.pascal_type()?, wrap))
    }

    /// `None` for a `forward` declaration, which says nothing new.
    fn pascal_routine(&mut self) -> Parsed<Option<Declaration>> {
        let start = self.token().span;
        let mut modifiers = self.modifiers();
        modifiers.guarded = self.is_ahead(1, "procedure") && self.take("guarded");
        modifiers.is_type = modifiers.process && self.is_name_ahead(1) && self.take("type");
        self.has_process_types |= modifiers.is_type;
        if !self.take_any(&["procedure", "function"]) && !modifiers.process && !modifiers.server && !modifiers.interrupt
        {
            return Err(self.expected("a declaration, a routine or `begin`"));
        }
        let Some(Heading { name, parameters, result, guard }) = self.pascal_heading(modifiers.guarded)? else {
            return Ok(None);
        };
        let declarations = self.pascal_declarations(false);
        let body = self.statement()?;
        if self.is(&name.text) && !self.token().starts_line {
            self.advance();
        }
        let span = self.since(start);
        self.take_any(&[";", "."]);
        let routine = Routine { name, parameters, result, modifiers, guard, declarations, body, span };
        Ok(Some(Declaration::Routine(Box::new(routine))))
    }

    pub(super) fn pascal_parameters(&mut self) -> Parsed<Vec<Parameter>> {
        let mut parameters = Vec::new();
        while !self.take(")") {
            let by_reference = self.take("var");
            let names = self.separated(Self::name)?;
            self.expect(":")?;
            let ty = self.pascal_type()?;
            parameters.extend(names.into_iter().map(|name| Parameter {
                name,
                ty: ty.clone(),
                by_reference,
                pointer: false,
            }));
            if !self.take_any(&[";", ","]) && !self.is(")") {
                return Err(self.expected("`)`"));
            }
        }
        Ok(parameters)
    }
}
