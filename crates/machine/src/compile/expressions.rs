use interleave_syntax::Span;
use interleave_syntax::tree::{Binary, Expr, ExprKind, Unary};

use super::integers::{common_type, result_type};
use super::names::Entity;
use super::places::{Place, Root};
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Op, Type};

impl Compiler<'_> {
    /// Emits code that leaves the expression's value on the stack.
    pub(super) fn value(&mut self, expression: &Expr) -> Compiled<Type> {
        let span = expression.span;
        if let Some((value, ty)) = self.folded(expression) {
            self.emit(Op::Push(value), span);
            return Ok(ty);
        }
        if matches!(self.type_of_place(expression), Some(Type::Text(_))) {
            return hinted(
                span,
                "a string can only be printed, copied or compared",
                "use `stringCompare` or `stringLength`",
            );
        }
        match &expression.kind {
            ExprKind::Padded(..) => error(span, "a field width only fits in `write` or `writeln`"),
            ExprKind::Start(..) => error(span, "only a process can stand alone like this, and only inside `cobegin`"),
            ExprKind::Name(name)
                if self.declared(&name.text).is_none() && self.library_named(&name.text, 0).is_some() =>
            {
                self.call_for_value(name, &[], span)
            }
            ExprKind::Name(name) if self.is_self(name) || matches!(self.resolve(name)?, Entity::Routine(_)) => {
                self.call_for_value(name, &[], span)
            }
            ExprKind::Member(owner, name, arguments) => match self.member_call(owner, name, arguments, span)? {
                Some(ty) => Ok(ty),
                None => error(span, format!("`{}` gives no value", name.text)),
            },
            ExprKind::Call(name, arguments) => self.call_for_value(name, arguments, span),
            ExprKind::Unary(Unary::Negate, operand) => self.unary(Op::Negate, operand, span),
            ExprKind::Unary(Unary::Not, operand) => self.unary(Op::Not, operand, span).map(|_| Type::Boolean),
            ExprKind::Unary(Unary::AddressOf, _) => {
                error(span, "`&` only fits an argument that is passed by reference")
            }
            ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right, span),
            ExprKind::Conditional(condition, then, otherwise) => {
                self.testing(|compiler| compiler.value(condition))?;
                let to_otherwise = self.emit(Op::JumpIf(false, 0), span);
                let ty = self.value(then)?;
                let to_end = self.emit(Op::Jump(0), span);
                self.land(to_otherwise);
                let other = self.value(otherwise)?;
                self.land(to_end);
                Ok(if ty == other { ty } else { common_type(&ty, &other) })
            }
            ExprKind::Assign { .. } => self.assignment(expression, true),
            ExprKind::Text(_) => error(span, "a string can only be printed"),
            ExprKind::Arbitrary => error(span, "`...` can only be the whole value given to a variable"),
            ExprKind::List(_) => error(span, "a list can only initialise an array, or be compared with another list"),
            _ => {
                self.warn_of_bare_pointer(expression);
                self.place(expression).and_then(|place| self.load(place))
            }
        }
    }

    fn unary(&mut self, op: Op, operand: &Expr, span: Span) -> Compiled<Type> {
        let ty = common_type(&self.value(operand)?, &Type::Integer);
        self.emit_arithmetic(op, &ty, span);
        Ok(ty)
    }

    fn binary(&mut self, operator: Binary, left: &Expr, right: &Expr, span: Span) -> Compiled<Type> {
        if let (ExprKind::List(left), ExprKind::List(right), true) = (&left.kind, &right.kind, operator.compares()) {
            return self.compare_in_order(operator, left, right, span);
        }
        if operator.compares() && self.is_address(left) && self.is_address(right) {
            return self.compare_addresses(operator, [left, right], span);
        }
        self.check_operator(operator, left, right, span);
        let mut operands = self.value(left)?;
        if matches!(operator, Binary::And | Binary::Or) && !self.evaluates_both_sides(right) {
            let settled = operator == Binary::Or;
            let shortcut = self.emit(Op::JumpIf(settled, 0), span);
            let ty = self.value(right)?;
            self.convert(&ty, &Type::Boolean, span);
            let to_end = self.emit(Op::Jump(0), span);
            self.land(shortcut);
            self.emit(Op::Push(i32::from(settled)), span);
            self.land(to_end);
        } else {
            operands = common_type(&operands, &self.value(right)?);
            self.emit_arithmetic(Op::Binary(operator), &operands, span);
        }
        if let (Binary::Equal | Binary::NotEqual, ExprKind::Name(name)) = (operator, &left.kind)
            && let Some(Entity::Shared(index)) = self.find(&name.text)
        {
            self.note_constant(Root::Shared(index), right);
        }
        Ok(result_type(operator, operands))
    }

    /// `(a, b) < (c, d)`: each part is read once, and only if the earlier parts are equal.
    fn compare_in_order(&mut self, operator: Binary, left: &[Expr], right: &[Expr], span: Span) -> Compiled<Type> {
        if left.len() != right.len() || left.is_empty() {
            return error(span, "both sides must have the same number of parts");
        }
        let slots = [self.temporary(), self.temporary()];
        let mut differences = Vec::new();
        let compare = |compiler: &mut Self, operator| {
            for op in [Op::LoadLocal(slots[0]), Op::LoadLocal(slots[1]), Op::Binary(operator)] {
                compiler.emit(op, span);
            }
        };
        for (left, right) in left.iter().zip(right) {
            for (part, slot) in [(left, slots[0]), (right, slots[1])] {
                self.value(part)?;
                self.emit(Op::StoreLocal(slot), span);
            }
            compare(self, Binary::Equal);
            differences.push(self.emit(Op::JumpIf(false, 0), span));
        }
        differences.into_iter().for_each(|jump| self.land(jump));
        compare(self, operator);
        Ok(Type::Boolean)
    }

    fn note_constant(&mut self, root: Root, value: &Expr) {
        if let (Root::Shared(index), Some((value, _))) = (root, self.folded(value)) {
            self.arbitrary.constants.push((index, value));
        }
    }

    pub(super) fn store_value(&mut self, place: &Place, value: &Expr) -> Compiled<()> {
        if let Root::Shared(index) = place.root {
            self.activities.given_a_value.insert(index);
        }
        let mut place = place.clone();
        self.check_plain(&place)?;
        if matches!(place.ty, Type::Process | Type::Text(_)) {
            self.prepare(&mut place);
            self.value_for(value, &place.ty)?;
        } else if matches!(value.kind, ExprKind::Arbitrary) {
            self.push_address(&mut place);
            self.arbitrary_value(&place, value.span);
        } else {
            self.prepare(&mut place);
            let ty = self.value_or_activity(value, place.root)?;
            if place.ty == Type::Boolean && ty != Type::Boolean {
                self.check_success_test(value, true);
            }
            self.convert(&ty, &place.ty, value.span);
            self.note_constant(place.root, value);
        }
        self.store(&place);
        Ok(())
    }

    /// With `wanted`, leaves the assignment's own value on the stack.
    pub(super) fn assignment(&mut self, assignment: &Expr, wanted: bool) -> Compiled<Type> {
        let ExprKind::Assign { target, operator, value, yields_old } = &assignment.kind else {
            return error(assignment.span, "expected an assignment");
        };
        let span = assignment.span;
        self.warn_of_bare_pointer(target);
        let mut place = self.place(target)?;
        self.check_writable(&place)?;
        self.check_plain(&place)?;
        if place.ty.is_semaphore() && operator.is_some() {
            return hinted(span, "a semaphore cannot be counted up or down directly", "use `wait` and `signal`");
        }
        if place.ty.is_array() && operator.is_none() && !wanted {
            return self.assign_array(place, value).map(|()| Type::Integer);
        }
        if place.ty.is_array() {
            return self.load(place);
        }
        if operator.is_none() && !wanted {
            return self.store_value(&place, value).map(|()| place.ty);
        }
        let kept = wanted.then(|| self.temporary());
        let keep = |compiler: &mut Self, now: bool| {
            if let (Some(slot), true) = (kept, now) {
                compiler.emit(Op::Duplicate, span);
                compiler.emit(Op::StoreLocal(slot), span);
            }
        };
        self.prepare(&mut place);
        let ty = match operator {
            Some(operator) => {
                self.load_keeping(&place)?;
                keep(self, *yields_old);
                let operands = common_type(&place.ty, &self.value(value)?);
                self.emit_arithmetic(Op::Binary(*operator), &operands, span);
                operands
            }
            None => self.value(value)?,
        };
        self.convert(&ty, &place.ty, span);
        keep(self, !*yields_old);
        self.store(&place);
        kept.map(|slot| self.emit(Op::LoadLocal(slot), span));
        Ok(place.ty)
    }

    /// Copies another array, or fills this one, a cell at a time.
    fn assign_array(&mut self, mut target: Place, value: &Expr) -> Compiled<()> {
        let is_record = matches!(target.ty.scalar(), Type::Record(_));
        if is_record && (target.ty.synchronises() || self.type_of_place(value).as_ref() != Some(&target.ty)) {
            return error(value.span, "a record can only be given another of its type, with only plain values in it");
        }
        let Some(source_type) = self.type_of_place(value).filter(Type::is_array) else {
            return self.for_each_cell(target, |compiler, cell, _| compiler.store_value(&cell, value));
        };
        if source_type != target.ty {
            return error(value.span, "these two arrays have different types");
        }
        self.push_address(&mut target);
        let source = self.place(value)?;
        let (length, copied) = (target.ty.size(), self.temporary());
        self.for_each_cell(source, |compiler, cell, offset| {
            compiler.load(cell)?;
            let index = Op::Index { low: 0, length, stride: 1 };
            for op in [Op::StoreLocal(copied), Op::Duplicate, Op::Push(offset as i32), index, Op::LoadLocal(copied)] {
                compiler.emit(op, target.span);
            }
            compiler.store(&target);
            Ok(())
        })?;
        self.emit(Op::Pop, target.span);
        Ok(())
    }
}
