//! `select`, and the statements that can open one of its alternatives.

use interleave_syntax::Span;
use interleave_syntax::tree::{Alternative, Binary, Expr, ExprKind, Name, Statement, StatementKind};

use super::builtins::Builtin;
use super::calls::Callee;
use super::messages::Passage;
use super::names::{Entity, plain};
use super::primitives::Primitive;
use super::{Compiled, Compiler, error, hinted};
use crate::program::{Awaited, Exchange, Op, Type};

const MAX_ALTERNATIVES: usize = 256;

/// An alternative, or one copy of a replicated one.
struct Branch<'a> {
    counter: Option<(&'a Name, i32)>,
    guard: Option<&'a Expr>,
    first: &'a Statement,
    rest: &'a [Statement],
}

impl Branch<'_> {
    fn starts_with(&self, word: &str, count: usize) -> bool {
        let StatementKind::Evaluate(call) = &self.first.kind else { return false };
        call.as_call().is_some_and(|(name, arguments)| plain(&name.text) == word && arguments.len() == count)
    }

    fn terminates(&self) -> bool {
        self.starts_with("terminate", 0) || self.starts_with("timeout", 1)
    }
}

impl<'a> Compiler<'a> {
    /// `c ! e`, `c ? v` or `accept`, outside a `select`.
    pub(super) fn communicate(&mut self, statement: &'a Statement) -> Compiled<()> {
        self.site(if let StatementKind::Accept { heading, .. } = statement.kind { heading } else { statement.span });
        let passage = self.opening(statement)?;
        self.lone_exchange(&passage)?;
        self.follow_up(statement, &passage)
    }

    fn opening(&mut self, statement: &'a Statement) -> Compiled<Passage<'a>> {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Transmit { channel, sends, fields } => {
                return self.mailbox_passage(*sends, channel, fields, span);
            }
            StatementKind::Accept { entry, parameters, heading, .. } => {
                return self.acceptance(entry, parameters, *heading);
            }
            StatementKind::Evaluate(Expr { kind: ExprKind::Call(name, arguments), .. }) if !arguments.is_empty() => {
                if let Callee::Builtin(Builtin::Primitive(Primitive::Message { sends })) = self.callee(name, arguments)
                {
                    return self.passage(sends, arguments, span);
                }
            }
            _ => {}
        }
        hinted(
            span,
            "an alternative cannot start with this",
            "start it with `accept`, a send, a receive or `terminate`",
        )
    }

    fn follow_up(&mut self, statement: &'a Statement, passage: &Passage) -> Compiled<()> {
        match &statement.kind {
            StatementKind::Accept { parameters, body, .. } => self.serve(passage, parameters, body.as_deref()),
            _ => self.store_received(passage),
        }
    }

    fn branches(&self, alternatives: &'a [Alternative]) -> Compiled<Vec<Branch<'a>>> {
        let mut branches = Vec::new();
        for Alternative { replicate, guard, body } in alternatives {
            let body = match body.as_slice() {
                [Statement { kind: StatementKind::Block(inner), .. }] if !inner.is_empty() => inner,
                _ => body,
            };
            let values = match replicate {
                Some((_, from, to)) => self.constant(from)?.0..=self.constant(to)?.0,
                None => 0..=0,
            };
            for value in values {
                if branches.len() == MAX_ALTERNATIVES {
                    return error(body[0].span, "this `select` passes the limit of 256 alternatives");
                }
                let counter = replicate.as_ref().map(|(name, ..)| (name, value));
                branches.push(Branch { counter, guard: guard.as_ref(), first: &body[0], rest: &body[1..] });
            }
        }
        Ok(branches)
    }

    fn in_branch<T>(&mut self, branch: &Branch, compile: impl FnOnce(&mut Self) -> Compiled<T>) -> Compiled<T> {
        self.check_code_size(branch.first.span)?;
        self.scoped(|compiler| {
            if let Some((name, value)) = branch.counter {
                compiler.declare(name, Entity::Constant(value, Type::Integer))?;
            }
            compile(compiler)
        })
    }

    fn guard(&mut self, branch: &Branch) -> Compiled<()> {
        match branch.guard {
            Some(guard) => self.value_for(guard, &Type::Boolean)?,
            None => self.emit_all(&[Op::Push(1)], branch.first.span),
        }
        Ok(())
    }

    pub(super) fn select(
        &mut self,
        priority: bool,
        span: Span,
        alternatives: &'a [Alternative],
        otherwise: Option<&'a [Statement]>,
    ) -> Compiled<()> {
        self.site(span);
        let (endings, branches): (Vec<_>, Vec<_>) =
            self.branches(alternatives)?.into_iter().partition(Branch::terminates);
        let timeout = endings.iter().find(|ending| ending.starts_with("timeout", 1));
        if let Some(timeout) = timeout {
            if endings.len() > 1 || otherwise.is_some() {
                return error(span, "a `select` with a `timeout` can have no other `timeout`, `terminate` or `else`");
            }
            self.note(
                timeout.first.span,
                "a run has no time, so this can time out at any point of the wait".to_owned(),
            );
        } else if endings.len() + usize::from(otherwise.is_some()) > 1
            || endings.iter().any(|ending| !ending.rest.is_empty())
        {
            return error(
                span,
                "a `select` can have one `terminate`, with nothing after it, or an `else`, but not both",
            );
        }
        if branches.is_empty() {
            return error(span, "this `select` has nothing to wait for");
        }
        let mut exchange =
            Exchange { priority, otherwise: otherwise.is_some(), timeout: timeout.is_some(), ..Exchange::default() };
        for ending in &endings {
            self.in_branch(ending, |compiler| compiler.guard(ending))?;
            let queue = self.internal("terminate()", Type::Waiters(Awaited::Termination), span)?;
            exchange.terminate = Some(self.program.variables[queue].base);
        }
        let mut passages = Vec::new();
        for branch in &branches {
            self.in_branch(branch, |compiler| {
                let passage = compiler.opening(branch.first)?;
                compiler.guard(branch)?;
                let closed = compiler.emit(Op::JumpIf(false, 0), span);
                exchange.offers.push(compiler.offer(&passage)?);
                let open = compiler.emit(Op::Jump(0), span);
                compiler.land(closed);
                compiler.emit_all(&vec![Op::Push(-1); passage.fields.len() + 1], span);
                compiler.land(open);
                passages.push(passage);
                Ok(())
            })?;
        }
        self.emit_exchange(exchange, span);
        let (chosen, mut to_end) = (self.here.statement, Vec::new());
        for (index, (branch, passage)) in branches.iter().zip(&passages).enumerate() {
            self.here.control = chosen;
            self.site(passage.span);
            self.emit_all(&[Op::Duplicate, Op::Push(index as i32), Op::Binary(Binary::Equal)], span);
            let skip = self.emit(Op::JumpIf(false, 0), span);
            self.emit(Op::Pop, span);
            self.in_branch(branch, |compiler| {
                compiler.follow_up(branch.first, passage)?;
                compiler.statements(branch.rest);
                Ok(())
            })?;
            to_end.push(self.emit(Op::Jump(0), span));
            self.land(skip);
        }
        self.emit(Op::Pop, span);
        self.scoped(|compiler| {
            compiler.statements(otherwise.or(timeout.map(|timeout| timeout.rest)).unwrap_or_default())
        });
        to_end.into_iter().for_each(|jump| self.land(jump));
        Ok(())
    }
}
