use super::{Parsed, Parser};
use crate::tree::{ArrayIndex, Declaration, Modifiers, Name, Parameter, Program, Routine, Storage, Type, Variables};
use crate::{Diagnostic, Span, Style};

/// Words before a type that change nothing here.
const QUALIFIERS: [&str; 4] = ["shared", "volatile", "extern", "register"];
const INTEGER_WORDS: [&str; 5] = ["unsigned", "signed", "long", "short", "int"];

impl Parser<'_> {
    pub(super) fn c_program(&mut self) -> Program {
        let mut program = Program::empty(Style::C);
        while !self.at_end() {
            if self.refuse_semaphore_definition() {
                continue;
            }
            if self.at_fragment() {
                self.fragment();
                break;
            }
            for declaration in self.recovering(Self::c_item).unwrap_or_default() {
                match declaration {
                    Declaration::Routine(routine) if routine.name.text == "main" && program.main.is_none() => {
                        program.main = Some(*routine);
                    }
                    other => program.declarations.push(other),
                }
            }
        }
        program
    }

    pub(super) fn c_item(&mut self) -> Parsed<Vec<Declaration>> {
        let start = self.token().span;
        if self.take(";") {
            return Ok(Vec::new());
        }
        // A program is one file, so these change nothing at its top level.
        while self.depth == 0 && self.is_any(&["static", "inline"]) && self.ahead(1).word().is_some() {
            self.advance();
        }
        if self.at_rule() {
            return Ok(vec![self.rule()?]);
        }
        if self.at_monitor() {
            return Ok(vec![self.monitor()?]);
        }
        if self.at_mailbox_type() {
            return self.c_declaration();
        }
        if self.is_any(&["cobegin", "parbegin"]) {
            return Ok(vec![Declaration::Routine(Box::new(self.main_routine()?))]);
        }
        let modifiers = self.modifiers();
        if self.is_name_ahead(0) && self.is_ahead(1, "(") && self.skips_a_call() {
            return Ok(Vec::new());
        }
        if self.take("void")
            || self.is_ahead(1, "(")
            || ((modifiers.process || modifiers.interrupt) && self.is_ahead(1, "{"))
        {
            return self.c_routine(start, modifiers, None);
        }
        if (0..3).any(|words| (0..=words).all(|at| self.is_name_ahead(at)) && self.is_ahead(words + 1, "(")) {
            let result = self.c_type()?;
            return self.c_routine(start, modifiers, Some(result));
        }
        if !self.at_c_declaration() {
            return Err(self.expected("a declaration or a routine"));
        }
        if modifiers.atomic {
            let warning =
                Diagnostic::warning(start, "`atomic` does nothing to a variable, so `++` on it takes two steps");
            self.diagnostics.push(warning.with_hint("use `fetch_and_add`, or an `atomic` block"));
        }
        self.c_declaration()
    }

    /// A prototype without a type is more likely a call.
    fn skips_a_call(&mut self) -> bool {
        let (first, name) = (self.at, self.token().span);
        let has_types = self.is_ahead(2, "void") || (self.is_name_ahead(2) && self.is_name_ahead(3));
        self.at += 2;
        if has_types || !self.at_prototype_end() {
            self.at = first;
            return false;
        }
        let message = format!("this `{}` stands outside any routine, so it never runs", name.text(self.source));
        let hint = "move it into `main`; or, if it is a prototype, give it a type";
        self.diagnostics.push(Diagnostic::warning(name, message).with_hint(hint));
        true
    }

    /// The statement that comes next, as the body of the parent.
    pub(super) fn main_routine(&mut self) -> Parsed<Routine> {
        let body = self.statement()?;
        let name = Name { text: "main".to_owned(), span: Span { start: body.span.start, end: body.span.start } };
        let (parameters, declarations) = (Vec::new(), Vec::new());
        Ok(Routine {
            name,
            parameters,
            result: None,
            modifiers: Modifiers::default(),
            guard: None,
            declarations,
            span: body.span,
            body,
        })
    }

    fn c_routine(&mut self, start: Span, modifiers: Modifiers, result: Option<Type>) -> Parsed<Vec<Declaration>> {
        let name = self.name()?;
        let mut parameters = Vec::new();
        if self.take("(") {
            if self.at_prototype_end() {
                return Ok(Vec::new());
            }
            parameters = self.c_parameters()?;
        }
        // Some printings have a stray semicolon between a heading and its body.
        self.at += usize::from(self.is(";") && self.is_ahead(1, "{"));
        if !self.is("{") {
            return Err(self.expected("`{`"));
        }
        self.has_result = result.is_some() && name.text != "main";
        let body = self.statement();
        self.has_result = false;
        let body = body?;
        let (declarations, span) = (Vec::new(), self.since(start));
        let routine = Routine { name, parameters, result, modifiers, guard: None, declarations, body, span };
        Ok(vec![Declaration::Routine(Box::new(routine))])
    }

    /// Skips the rest of a prototype: routines may come in any order, so it says nothing new.
    fn at_prototype_end(&mut self) -> bool {
        let close = self.tokens[self.at..].iter().take(200).position(|token| token.is_symbol(")"));
        let close = close.filter(|close| self.is_ahead(close + 1, ";") && !self.is_ahead(close + 2, "{"));
        self.at += close.map_or(0, |close| close + 2);
        close.is_some()
    }

    pub(super) fn c_parameters(&mut self) -> Parsed<Vec<Parameter>> {
        let none = self.take("void") || self.is(")");
        let parameters = if none { Vec::new() } else { self.separated(Self::c_parameter)? };
        self.expect(")")?;
        Ok(parameters)
    }

    fn c_parameter(&mut self) -> Parsed<Parameter> {
        self.take("const");
        if self.is_name_ahead(0) && !self.is_any(&INTEGER_WORDS) && (self.is_ahead(1, ")") || self.is_ahead(1, ",")) {
            let name = self.name()?;
            self.diagnostics
                .push(Diagnostic::note(name.span, format!("`{}` has no type, so it is read as an `int`", name.text)));
            return Ok(Parameter {
                ty: Type::Named(Name { text: "int".into(), span: name.span }),
                name,
                by_reference: false,
                pointer: false,
            });
        }
        let ty = self.c_type()?;
        let pointer = self.is("*");
        let marked = self.take_any(&["&", "*"]);
        let name = self.name()?;
        let by_reference = marked || self.is("[") || self.is_array(&ty);
        Ok(Parameter { name, ty: self.c_dimensions(ty)?, by_reference, pointer })
    }

    fn is_array(&self, ty: &Type) -> bool {
        matches!(ty, Type::Array { .. }) || matches!(ty, Type::Named(name) if self.array_types.contains(&name.text))
    }

    pub(super) fn at_c_declaration(&self) -> bool {
        let two_words = self.is_name_ahead(0) && self.is_name_ahead(1) && !self.ahead(1).starts_line;
        two_words
            || self.at_mailbox_type()
            || self.at_string_type()
            || self.is_any(&["const", "enum", "typedef", "struct"])
            || self.is_any(&INTEGER_WORDS)
    }

    pub(super) fn c_declaration(&mut self) -> Parsed<Vec<Declaration>> {
        let start = self.token().span;
        let mut storage = Storage::Automatic;
        while (self.is("static") || self.is_any(&QUALIFIERS)) && self.ahead(1).word().is_some() {
            if self.is("static") {
                storage = Storage::Static;
            } else if self.is_any(&["shared", "extern"]) {
                storage = Storage::Shared;
            }
            self.advance();
        }
        let (is_type, mut read_only) = (self.take("typedef"), self.take("const"));
        let mut declarations = Vec::new();
        let untyped = read_only && self.is_ahead(1, "=");
        let ty = if untyped {
            Type::Named(Name { text: "int".into(), span: start })
        } else {
            self.c_base(&mut declarations)?
        };
        read_only |= self.take("const");
        while declarations.is_empty() || !self.is(";") {
            let start = if declarations.is_empty() { start } else { self.token().span };
            let name = self.name()?;
            let full_type = self.c_dimensions(ty.clone())?;
            let initial = if self.take_any(&["=", ":="]) { Some(self.initialiser()?) } else { None };
            let is_array = self.is_array(&full_type);
            if is_type && is_array {
                self.array_types.insert(name.text.clone());
            }
            declarations.push(match (initial, full_type) {
                (_, definition) if is_type => Declaration::Type { name, definition },
                (Some(value), Type::Named(ty)) if read_only && !is_array => {
                    Declaration::Constant { name, ty: Some(ty).filter(|ty| ty.text != "int"), value }
                }
                (initial, ty) => {
                    let span = self.since(start);
                    Declaration::Variables(Variables { names: vec![name], ty, initial, read_only, storage, span })
                }
            });
            if !self.take(",") {
                break;
            }
        }
        self.end_of_statement()?;
        Ok(declarations)
    }

    /// The type that starts a declaration. An `enum` or a `struct` is declared once, however many names follow it.
    fn c_base(&mut self, declarations: &mut Vec<Declaration>) -> Parsed<Type> {
        if !self.is_any(&["enum", "struct"]) || !(self.is_ahead(1, "{") || self.is_ahead(2, "{")) {
            return self.c_type();
        }
        let (is_record, span) = (self.is("struct"), self.advance());
        let unnamed = Name { text: format!("{}@{}", span.text(self.source), self.at), span };
        let name = if self.is("{") { unnamed } else { self.name()? };
        self.expect("{")?;
        let definition = match is_record {
            true => Type::Record(self.c_fields()?, self.since(span)),
            false => Type::Enumeration(self.separated(Self::name)?),
        };
        self.expect("}")?;
        declarations.push(Declaration::Type { name: name.clone(), definition });
        Ok(Type::Named(name))
    }

    fn c_fields(&mut self) -> Parsed<Vec<Variables>> {
        let mut fields = Vec::new();
        while !self.is("}") {
            let ty = self.c_type()?;
            fields.extend(self.separated(|parser| {
                let name = parser.name()?;
                let (ty, span) = (parser.c_dimensions(ty.clone())?, name.span);
                Ok(Variables {
                    names: vec![name],
                    ty,
                    initial: None,
                    read_only: false,
                    storage: Storage::Automatic,
                    span,
                })
            })?);
            self.end_of_statement()?;
        }
        Ok(fields)
    }

    fn c_type(&mut self) -> Parsed<Type> {
        while self.is_any(&QUALIFIERS) && self.is_name_ahead(1) {
            self.advance();
        }
        if self.at_mailbox_type() {
            return self.mailbox_type(Self::c_type);
        }
        if self.at_string_type() {
            return self.string_type();
        }
        self.take_any(&["enum", "struct"]);
        let span = self.token().span;
        if self.is("binary") && self.is_ahead(1, "semaphore") {
            self.at += 2;
            return Ok(Type::Named(Name { text: "binary_semaphore".into(), span: self.since(span) }));
        }
        if !self.is_any(&INTEGER_WORDS) {
            return self.name().map(Type::Named);
        }
        Ok(Type::Named(Name { text: self.integer_type().into(), span }))
    }

    /// The one name of the type that words such as `unsigned short int` make.
    fn integer_type(&mut self) -> &'static str {
        let (first, start) = (self.at, self.token().span);
        while self.take_any(&INTEGER_WORDS) {}
        let is_char = self.take("char");
        let has = |word| self.tokens[first..self.at].iter().any(|token| token.word() == Some(word));
        let name = match (has("unsigned"), has("short")) {
            (true, _) if is_char => "unsigned_char",
            (false, _) if is_char => "signed_char",
            (true, true) => "unsigned_short",
            (false, true) => "short",
            (true, false) => "unsigned",
            (false, false) => "int",
        };
        let message = "a `long` is read as having 32 bits, like an `int`";
        if has("long") && !std::mem::replace(&mut self.told_of_long, true) {
            self.diagnostics.push(Diagnostic::note(self.since(start), message));
        }
        name
    }

    fn c_dimensions(&mut self, element: Type) -> Parsed<Type> {
        let start = self.token().span;
        if !self.take("[") {
            return Ok(element);
        }
        let index = Box::new(if self.is("]") { ArrayIndex::Open } else { ArrayIndex::Count(self.expression()?) });
        self.expect("]")?;
        let span = self.since(start);
        Ok(Type::Array { index, element: Box::new(self.nested(|parser| parser.c_dimensions(element))?), span })
    }
}
