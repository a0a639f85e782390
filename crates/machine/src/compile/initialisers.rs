//! Initial values: lists, fills, and the arbitrary value `...`.

use interleave_syntax::tree::{Expr, ExprKind};
use interleave_syntax::{Span, Style};

use super::places::{Place, Root};
use super::{Compiled, Compiler, error};
use crate::program::{Op, Type};

/// What the program's text says about the values of integers that start as `...`.
#[derive(Default)]
pub(super) struct Evidence {
    /// The instruction, and the variable if it is shared.
    open: Vec<(usize, Option<usize>)>,
    /// Constants that a shared variable is given or compared with.
    pub(super) constants: Vec<(usize, i32)>,
    /// Constants that processes are started with: their numbers, usually.
    pub(super) process_numbers: Vec<i32>,
}

impl<'a> Compiler<'a> {
    pub(super) fn initialise_global(&mut self, index: usize, initial: &'a Expr) -> Compiled<()> {
        let (ty, base) = (self.program.variables[index].ty.clone(), self.program.variables[index].base);
        let mut cells = Vec::new();
        self.spread(&ty, 0, initial, &mut cells)?;
        if ty.is_opaque() {
            // POSIX's way to say that a lock is free, or that nobody waits.
            let is_default = |value: &Expr| match &value.kind {
                ExprKind::Name(name) if ty.scalar().is_lock() => name.text == "PTHREAD_MUTEX_INITIALIZER",
                ExprKind::Name(name) => *ty.scalar() == Type::Condition && name.text == "PTHREAD_COND_INITIALIZER",
                _ => false,
            };
            cells.retain(|(_, value)| !is_default(value));
            return cells.into_iter().try_for_each(|(offset, value)| self.own_mailbox(base + offset, value));
        }
        if matches!(ty.scalar(), Type::Text(_)) || cells.iter().any(|(_, value)| self.folded(value).is_none()) {
            self.late_initialisers.push((index, initial));
            return Ok(());
        }
        for (offset, expression) in cells {
            let (value, given) = self.constant(expression)?;
            let value = self.converted(value, &given, ty.scalar());
            if ty.scalar().bounds().is_some_and(|(low, high)| value < low || value > high) {
                return error(expression.span, format!("{} cannot start at {value}", ty.scalar().describe()));
            }
            self.program.initial_cells[(base + offset) as usize] = value;
        }
        Ok(())
    }

    pub(super) fn initialise(&mut self, place: &Place, initial: &Expr) -> Compiled<()> {
        let mut cells = Vec::new();
        self.spread(&place.ty, 0, initial, &mut cells)?;
        for (offset, value) in cells {
            self.check_code_size(initial.span)?;
            let cell = self.cell_of(place, offset);
            self.store_value(&cell, value)?;
        }
        Ok(())
    }

    /// Pairs each cell, by its offset, with its initial value. One value fills a whole array.
    fn spread<'e>(
        &mut self,
        ty: &Type,
        offset: u32,
        initial: &'e Expr,
        cells: &mut Vec<(u32, &'e Expr)>,
    ) -> Compiled<()> {
        match (&initial.kind, ty) {
            (_, Type::Record(_) | Type::Array { .. }) if matches!(ty.scalar(), Type::Record(_)) => {
                return error(initial.span, "a record cannot be given an initial value: assign its fields");
            }
            // C lets the inner braces be left out, and then the values run on from row to row.
            (ExprKind::List(items), Type::Array { element, .. })
                if self.program.style == Style::C
                    && element.is_array()
                    && !ty.synchronises()
                    && items.len() <= ty.size() as usize
                    && items.iter().all(|item| !matches!(item.kind, ExprKind::List(_) | ExprKind::Arbitrary)) =>
            {
                cells.extend((offset..).zip(items));
            }
            (ExprKind::List(items), Type::Array { length, element, .. }) => {
                if items.len() > *length as usize {
                    return error(initial.span, format!("this lists {} values for an array of {length}", items.len()));
                }
                if let ([only], true) = (items.as_slice(), ty.is_semaphore() && *length > 1) {
                    self.note(
                        initial.span,
                        format!("read as: all {length} semaphores start at {}", self.text(only.span)),
                    );
                    return self.spread(ty, offset, only, cells);
                }
                for (index, item) in items.iter().enumerate() {
                    self.spread(element, offset + index as u32 * element.size(), item, cells)?;
                }
            }
            (ExprKind::List(_), _) => {
                return error(initial.span, format!("a list cannot be the value of {}", ty.describe()));
            }
            _ => cells.extend((offset..offset + ty.size()).map(|offset| (offset, initial))),
        }
        Ok(())
    }

    /// Emits the choice of any value for a place whose address is on top of the stack.
    pub(super) fn arbitrary_value(&mut self, place: &Place, span: Span) {
        let bounds = place.ty.bounds().filter(|_| place.ty != Type::Semaphore { binary: false });
        let (low, high) = bounds.unwrap_or((0, 1));
        let instruction = self.emit(Op::Arbitrary(low, high), span);
        if bounds.is_none() {
            self.arbitrary
                .open
                .push((instruction, if let Root::Shared(index) = place.root { Some(index) } else { None }));
        }
    }

    /// An integer has too many values to try, so `...` ranges over those that the program itself uses.
    pub(super) fn settle_arbitrary_integers(&mut self) {
        let evidence = std::mem::take(&mut self.arbitrary);
        let range =
            |values: &[i32]| Some((*values.iter().min()?, *values.iter().max()?)).filter(|(low, high)| low < high);
        let mut settled: Option<(Span, (i32, i32))> = None;
        for (instruction, variable) in evidence.open {
            let span = self.program.code[instruction].span;
            // The cells of one array share their `...`, and so one range and one note.
            let (low, high) = match settled {
                Some((earlier, bounds)) if earlier == span => bounds,
                _ => {
                    let own = evidence.constants.iter().filter(|(index, _)| Some(*index) == variable);
                    let own: Vec<i32> = own.map(|(_, value)| *value).collect();
                    let (low, high) = range(&own).or(range(&evidence.process_numbers)).unwrap_or((0, 1));
                    self.note(span, format!("read as any value from {low} to {high}; a subrange type would say which"));
                    (low, high)
                }
            };
            settled = Some((span, (low, high)));
            self.program.code[instruction].op = Op::Arbitrary(low, high);
        }
    }
}
