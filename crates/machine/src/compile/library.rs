//! The routines that come with BACI and Pascal-FC: input, strings, and Pascal's standard functions.

use interleave_syntax::tree::{Binary, Expr, ExprKind, Name};
use interleave_syntax::{Span, Style};

use super::calls::{Callee, wrong_count};
use super::names::plain;
use super::places::Place;
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Context, Op, Reading, Type};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Library {
    Read,
    ReadLine,
    Cin,
    Scanf,
    AtLineEnd,
    Copy,
    Concat,
    Compare,
    Length,
    Sprintf,
    Sscanf,
    Odd,
    Square,
    Neighbour(Binary),
    WhichProcess,
    Suspend,
    Revive,
    Priority,
    Real,
    Clock,
}

/// Each with its usual number of arguments.
const LIBRARY: [(&str, usize, Library); 28] = [
    ("read", 1, Library::Read),
    ("readln", 0, Library::ReadLine),
    ("cin", 1, Library::Cin),
    ("scanf", 2, Library::Scanf),
    ("eoln", 0, Library::AtLineEnd),
    ("stringcopy", 2, Library::Copy),
    ("stringconcat", 2, Library::Concat),
    ("stringcompare", 2, Library::Compare),
    ("stringlength", 1, Library::Length),
    ("sprintf", 2, Library::Sprintf),
    ("sscanf", 2, Library::Sscanf),
    ("odd", 1, Library::Odd),
    ("sqr", 1, Library::Square),
    ("succ", 1, Library::Neighbour(Binary::Add)),
    ("pred", 1, Library::Neighbour(Binary::Subtract)),
    ("whichproc", 0, Library::WhichProcess),
    ("suspend", 0, Library::Suspend),
    ("revive", 1, Library::Revive),
    ("priority", 1, Library::Priority),
    ("clock", 0, Library::Clock),
    ("sqrt", 1, Library::Real),
    ("sin", 1, Library::Real),
    ("cos", 1, Library::Real),
    ("exp", 1, Library::Real),
    ("ln", 1, Library::Real),
    ("arctan", 1, Library::Real),
    ("round", 1, Library::Real),
    ("trunc", 1, Library::Real),
];

impl Compiler<'_> {
    /// Without its arguments, such a name stays free for an activity: a reader's `read` is no input.
    pub(super) fn library_named(&self, name: &str, arguments: usize) -> Option<Library> {
        let name = plain(name);
        let &(_, _, found) = LIBRARY.iter().find(|(known, usual, _)| *known == name && arguments >= *usual)?;
        let other_meaning = match found {
            Library::Read => self.program.style == Style::C,
            Library::Clock => !self.pascal_fc,
            _ => false,
        };
        (!other_meaning).then_some(found)
    }

    /// Turbo Pascal's `inc(x)` and `dec(x, n)`, as the assignments that they are.
    #[inline(never)]
    pub(super) fn as_increment(&mut self, call: &Expr) -> Option<Expr> {
        let (name, arguments @ ([target] | [target, _])) = call.as_call()? else { return None };
        let operator = match plain(&name.text).as_str() {
            _ if self.program.style == Style::C || !matches!(self.callee(name, arguments), Callee::Activity) => None,
            "inc" => Some(Binary::Add),
            "dec" => Some(Binary::Subtract),
            _ => None,
        }?;
        self.type_of_place(target).filter(|_| !self.is_marked(&name.text))?;
        self.note_once(name.span, format!("`{}` is read as in Turbo Pascal: a read and then a write", name.text));
        let value = Box::new(arguments.get(1).cloned().unwrap_or(Expr { kind: ExprKind::Integer(1), span: call.span }));
        let kind =
            ExprKind::Assign { target: Box::new(target.clone()), operator: Some(operator), value, yields_old: false };
        Some(Expr { kind, span: call.span })
    }

    pub(super) fn library(
        &mut self,
        which: Library,
        name: &Name,
        arguments: &[Expr],
        span: Span,
    ) -> Compiled<Option<Type>> {
        let one = |operator| [Op::Push(1), Op::Binary(operator)];
        match (which, arguments) {
            (Library::Read | Library::ReadLine | Library::Cin, targets) | (Library::Scanf, [_, targets @ ..]) => {
                self.read(which, targets, span)?;
            }
            (Library::AtLineEnd, []) => return self.input(Reading::AtLineEnd, span).map(|()| Some(Type::Boolean)),
            (Library::Copy | Library::Concat | Library::Sprintf, [target, source, values @ ..])
                if values.is_empty() || which == Library::Sprintf =>
            {
                // As in BACI, each is one step.
                let context = if which == Library::Sprintf { Context::default() } else { Context::ATOMIC };
                self.within(context, |compiler| compiler.build_text(which, target, source, values, span))?;
            }
            (Library::Compare, [_, _]) | (Library::Length, [_]) => {
                arguments.iter().try_for_each(|text| self.text_value(text))?;
                self.emit(if which == Library::Length { Op::TextLength } else { Op::CompareTexts }, span);
                return Ok(Some(Type::Integer));
            }
            (Library::Sscanf, [text, format, targets @ ..]) => return self.scan(text, format, targets, span).map(Some),
            (Library::Odd, [number]) => {
                self.value(number)?;
                self.emit_all(&one(Binary::BitAnd), span);
                return Ok(Some(Type::Boolean));
            }
            (Library::Square, [number]) => {
                self.value(number)?;
                self.emit_all(&[Op::Duplicate, Op::Binary(Binary::Multiply)], span);
                return Ok(Some(Type::Integer));
            }
            (Library::Neighbour(operator), [value]) => {
                let ty = Some(self.value(value)?).filter(|ty| !matches!(ty, Type::Range(..))).unwrap_or(Type::Integer);
                self.emit_all(&one(operator), span);
                ty.bounds().map(|(low, high)| self.emit(Op::Within(low, high), span));
                return Ok(Some(ty));
            }
            // BACI's main program is number 0.
            (Library::WhichProcess, []) => {
                self.emit(Op::Myself, span);
                self.emit_all(&one(Binary::Add), span);
                return Ok(Some(Type::Integer));
            }
            (Library::Suspend, []) => self.block_or_wake(Op::Block, span)?,
            (Library::Revive, [number]) => {
                self.value(number)?;
                self.emit_all(&one(Binary::Subtract), span);
                self.block_or_wake(Op::Wakeup, span)?;
            }
            (Library::Priority, [level]) => {
                self.value(level)?;
                self.emit(Op::Pop, span);
                self.note(span, "priorities are ignored: any process that can move may move".to_owned());
            }
            (Library::Real, _) => return error(name.span, "real numbers are not supported: only integers"),
            (Library::Clock, _) => {
                return hinted(span, "`clock` is not supported", "a run has an order of steps, but no time");
            }
            _ => {
                let usual = LIBRARY.iter().find(|(.., known)| *known == which).map_or(0, |(_, usual, _)| *usual);
                return Err(wrong_count(&name.text, usual, arguments.len(), span));
            }
        }
        Ok(None)
    }

    fn input(&mut self, reading: Reading, span: Span) -> Compiled<()> {
        // A range, so that no limit on growing values applies to it.
        let position = self.internal("input()", Type::Range(0, i32::MAX), span)?;
        self.program.variables[position].hidden = true;
        self.program.input_cell = Some(self.program.variables[position].base);
        self.effects().acts = true;
        self.emit(Op::Input(reading), span);
        Ok(())
    }

    /// A plain variable, ready to be stored in.
    fn target(&mut self, target: &Expr) -> Compiled<Place> {
        let mut place = self.place(target)?;
        self.check_writable(&place)?;
        if !place.ty.is_integer() && !matches!(place.ty, Type::Range(..) | Type::Character | Type::Text(_)) {
            return error(
                target.span,
                format!("only a number, a character or a string can be read, not {}", place.ty.describe()),
            );
        }
        self.prepare(&mut place);
        Ok(place)
    }

    fn read(&mut self, which: Library, targets: &[Expr], span: Span) -> Compiled<()> {
        for (index, target) in targets.iter().enumerate() {
            let place = self.target(target)?;
            let reading = match place.ty {
                Type::Text(_) => Reading::Word,
                Type::Character if which == Library::Cin => Reading::VisibleCharacter,
                Type::Character => Reading::Character,
                _ => Reading::Number,
            };
            self.input(reading, target.span)?;
            if which == Library::ReadLine && index + 1 == targets.len() {
                self.input(Reading::Line, span)?;
            }
            if reading == Reading::Number {
                self.convert(&Type::Integer, &place.ty, target.span);
            }
            self.store(&place);
        }
        if targets.is_empty() { self.input(Reading::Line, span) } else { Ok(()) }
    }

    pub(super) fn text_type(&self) -> Type {
        Type::Text(self.program.texts.clone())
    }

    pub(super) fn literal_text(&self, expression: &Expr) -> Option<i32> {
        match &expression.kind {
            ExprKind::Text(text) => Some(self.program.texts.number(text)),
            ExprKind::Character(only) => Some(self.program.texts.number(&only.to_string())),
            _ => None,
        }
    }

    fn text_place(&mut self, expression: &Expr) -> Compiled<Place> {
        match self.place(expression)? {
            place @ Place { ty: Type::Text(_), .. } => Ok(place),
            place => error(place.span, format!("`{}` is {}, not a string", self.text(place.span), place.ty.describe())),
        }
    }

    pub(super) fn text_value(&mut self, expression: &Expr) -> Compiled<()> {
        match self.literal_text(expression) {
            Some(number) => self.emit_all(&[Op::Push(number)], expression.span),
            None => drop(self.text_place(expression).and_then(|place| self.load(place))?),
        }
        Ok(())
    }

    fn build_text(
        &mut self,
        which: Library,
        target: &Expr,
        source: &Expr,
        values: &[Expr],
        span: Span,
    ) -> Compiled<()> {
        let mut place = self.text_place(target)?;
        self.check_writable(&place)?;
        self.prepare(&mut place);
        let text = || crate::program::Piece::Value(self.text_type());
        let mut pieces = vec![text(), text()];
        match which {
            Library::Sprintf => pieces = self.formatted(source, values, span)?,
            Library::Concat => self.load_keeping(&place).and_then(|_| self.text_value(source))?,
            _ => self.text_value(source).map(|()| pieces.truncate(1))?,
        }
        self.emit(Op::Format(self.program.outputs.len() as u32), span);
        self.program.outputs.push(pieces);
        self.store(&place);
        Ok(())
    }

    fn scan(&mut self, text: &Expr, format: &Expr, targets: &[Expr], span: Span) -> Compiled<Type> {
        let written = if let ExprKind::Text(written) = &format.kind { written } else { "%" };
        let letters: Vec<_> = written.split('%').skip(1).map(|place| place.chars().next()).collect();
        let fits = |(letter, target): (&Option<char>, &Expr)| match self.type_of_place(target) {
            Some(Type::Text(_)) => matches!(letter, Some('s' | 'q')),
            ty => matches!(letter, Some('d' | 'x')) && ty.is_none_or(|ty| ty.is_integer()),
        };
        if letters.len() != targets.len() || !letters.iter().zip(targets).all(fits) {
            return error(
                format.span,
                "the format needs `%d` or `%x` for each integer, and `%s` or `%q` for each string",
            );
        }
        let (source, value, mut failures) = (self.temporary(), self.temporary(), Vec::new());
        self.text_value(text)?;
        self.emit_all(&[Op::StoreLocal(source), Op::Push(0)], span);
        for (index, target) in targets.iter().enumerate() {
            self.emit(Op::LoadLocal(source), span);
            self.text_value(format)?;
            self.emit(Op::Scan(index as u32), span);
            failures.push(self.emit(Op::JumpIf(false, 0), span));
            self.emit_all(&[Op::StoreLocal(value), Op::Push(1), Op::Binary(Binary::Add)], span);
            let place = self.target(target)?;
            self.emit(Op::LoadLocal(value), span);
            self.store(&place);
        }
        // A failure leaves a value above the count.
        self.emit(Op::Push(0), span);
        failures.into_iter().for_each(|jump| self.land(jump));
        self.emit(Op::Pop, span);
        Ok(Type::Integer)
    }
}
