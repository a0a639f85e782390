use interleave_syntax::Span;
use interleave_syntax::tree::{Arm, Binary, Expr, ExprKind, Statement, StatementKind, Test};

use super::loops::Exits;
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Context, Op, Type};

impl<'a> Compiler<'a> {
    pub(super) fn statements(&mut self, statements: &'a [Statement]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    pub(super) fn statement(&mut self, statement: &'a Statement) {
        let (control, conditional, exits) = (self.here.control, self.here.conditional, self.here.exits.len());
        let result = self.try_statement(statement);
        self.attempt(result);
        (self.here.control, self.here.conditional) = (control, conditional);
        self.here.exits.truncate(exits);
    }

    fn try_statement(&mut self, statement: &'a Statement) -> Compiled<()> {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Empty => {}
            StatementKind::Block(statements) => self.scoped(|compiler| compiler.statements(statements)),
            StatementKind::Declare(declarations) => self.declare_data(declarations),
            StatementKind::Labelled(label, inner) => self.labelled(label, inner),
            StatementKind::Evaluate(expression) => self.evaluate(expression, span)?,
            StatementKind::Print { parts, newline } => {
                self.begin(span);
                self.print(parts, *newline, span)?;
            }
            StatementKind::If { test, then, otherwise } => {
                self.branch(test, then, otherwise.as_deref(), Self::statement)
            }
            StatementKind::Loop { .. } | StatementKind::Repeat { .. } | StatementKind::Count { .. } => {
                self.any_loop(statement, Self::statement)?;
            }
            StatementKind::Switch { test, arms, falls_through } => self.switch(test, arms, *falls_through)?,
            StatementKind::Break => self.leave(false, span)?,
            StatementKind::Continue => self.leave(true, span)?,
            StatementKind::Return(value) => self.return_statement(value.as_ref(), span)?,
            StatementKind::Atomic(body) => {
                self.begin(span);
                self.within(Context::ATOMIC, |compiler| {
                    // Even an empty block is a fence.
                    compiler.emit(Op::Nothing, span);
                    compiler.statement(body);
                });
            }
            StatementKind::Critical(body) => {
                let keyword = Span { start: span.start, end: span.end.min(span.start + "critical".len() as u32) };
                self.begin(keyword);
                self.emit_activity("critical", keyword);
                self.within(Context::CRITICAL, |compiler| compiler.statement(body));
            }
            StatementKind::Region { guarded, heading, body } => self.region(guarded, *heading, body)?,
            StatementKind::Transmit { .. } | StatementKind::Accept { .. } => self.communicate(statement)?,
            StatementKind::Select { priority, heading, alternatives, otherwise } => {
                self.select(*priority, *heading, alternatives, otherwise.as_deref())?;
            }
            StatementKind::Requeue(call) => self.requeue(call, span)?,
            StatementKind::Parallel(branches) => self.parallel(branches, span)?,
            StatementKind::Initiate(calls) => self.initiate(calls, span)?,
        }
        Ok(())
    }

    pub(super) fn evaluate(&mut self, expression: &Expr, span: Span) -> Compiled<()> {
        if let Some(exited) = self.exit(expression, span) {
            return exited;
        }
        let increment = self.as_increment(expression);
        let expression = increment.as_ref().unwrap_or(expression);
        self.begin_for(span, expression);
        let leaves_a_value = match expression.as_call() {
            Some((name, arguments)) => self.call(name, arguments, expression.span)?.is_some(),
            None if matches!(expression.kind, ExprKind::Assign { .. }) => {
                self.assignment(expression, false).map(|_| false)?
            }
            None => match &expression.kind {
                ExprKind::Member(owner, name, arguments) => {
                    self.member_call(owner, name, arguments, expression.span)?.is_some()
                }
                _ => self.value(expression).map(|_| true)?,
            },
        };
        if leaves_a_value {
            self.emit(Op::Pop, span);
        }
        Ok(())
    }

    /// Emits a test, and returns the jump that is taken when its result is `jump_when`.
    /// A constant test, such as `while true`, takes no step.
    pub(super) fn test(&mut self, test: &Test, jump_when: bool) -> usize {
        let constant = self.folded(&test.condition).is_some();
        if constant {
            self.site(test.heading)
        } else {
            self.begin_for(test.heading, &test.condition)
        }
        let result = self.testing(|compiler| compiler.value(&test.condition));
        self.attempt(result);
        if !constant {
            self.emit(Op::Tested, test.condition.span);
        }
        self.emit(Op::JumpIf(jump_when, 0), test.heading)
    }

    pub(super) fn branch(
        &mut self,
        test: &Test,
        then: &'a Statement,
        otherwise: Option<&'a Statement>,
        compile: fn(&mut Self, &'a Statement),
    ) {
        self.check_success_test(&test.condition, true);
        let mut skip = self.test(test, false);
        (self.here.control, self.here.conditional) = (self.here.statement, true);
        compile(self, then);
        if let Some(otherwise) = otherwise {
            let to_end = self.emit(Op::Jump(0), test.heading);
            self.land(std::mem::replace(&mut skip, to_end));
            compile(self, otherwise);
        }
        self.land(skip);
    }

    fn switch(&mut self, test: &Test, arms: &'a [Arm], falls_through: bool) -> Compiled<()> {
        let span = test.heading;
        self.begin_for(span, &test.condition);
        self.testing(|compiler| compiler.value(&test.condition))?;
        (self.here.control, self.here.conditional) = (self.here.statement, true);
        let chosen = self.temporary();
        self.emit(Op::StoreLocal(chosen), span);
        let mut entries = vec![Vec::new(); arms.len()];
        for (arm, entries) in arms.iter().zip(&mut entries) {
            for (first, last) in &arm.labels {
                let (low, high) = (self.constant(first)?.0, self.constant(last.as_ref().unwrap_or(first))?.0);
                for (bound, comparison) in [(low, Binary::GreaterOrEqual), (high, Binary::LessOrEqual)] {
                    for op in [Op::LoadLocal(chosen), Op::Push(bound), Op::Binary(comparison)] {
                        self.emit(op, span);
                    }
                }
                self.emit(Op::Binary(Binary::And), span);
                entries.push(self.emit(Op::JumpIf(true, 0), span));
            }
        }
        let default = arms.iter().position(|arm| arm.labels.is_empty());
        if default.is_none() {
            self.unmatched_case(chosen, span);
        }
        let mut to_end = Vec::new();
        default.map_or(&mut to_end, |arm| &mut entries[arm]).push(self.emit(Op::Jump(0), span));
        if falls_through {
            self.here.exits.push(Exits::default());
        }
        self.scoped(|compiler| {
            for (arm, entries) in arms.iter().zip(entries) {
                entries.into_iter().for_each(|jump| compiler.land(jump));
                compiler.statements(&arm.body);
                to_end.extend((!falls_through).then(|| compiler.emit(Op::Jump(0), span)));
            }
        });
        if falls_through {
            to_end.extend(self.here.exits.pop().into_iter().flat_map(|exits| exits.breaks));
        }
        to_end.into_iter().for_each(|jump| self.land(jump));
        Ok(())
    }

    pub(super) fn return_statement(&mut self, value: Option<&Expr>, span: Span) -> Compiled<()> {
        let routine = &self.program.routines[self.here.routine as usize];
        match (value, routine.result.clone(), self.here.result) {
            (Some(value), Some(ty), Some(slot)) => {
                self.begin_for(span, value);
                let given = self.value(value)?;
                if ty == Type::Boolean && given != ty {
                    self.check_success_test(value, true);
                }
                self.convert(&given, &ty, span);
                self.emit(Op::StoreLocal(slot), span);
            }
            (Some(value), ..) if !self.here.is_parent || self.folded(value).is_none() => {
                let message = format!("`{}` has no result type, so it cannot return a value", routine.name);
                return hinted(span, message, "give the routine a type, or write `return` alone");
            }
            _ if self.here.exits.iter().any(|exits| exits.parallel) => {
                return error(span, "`return` cannot leave `cobegin`");
            }
            _ => self.site(span),
        }
        self.leave_every_loop();
        self.clean_up(0);
        let jump = self.emit(Op::Jump(0), span);
        self.here.returns.push(jump);
        Ok(())
    }
}
