//! Loops, and the facts about them from which the waiting points are found.

use interleave_syntax::Span;
use interleave_syntax::tree::{Binary, Expr, ExprKind, Name, Statement, StatementKind, Test};

use super::places::Root;
use super::{Compiled, Compiler, error};
use crate::analysis::{Loop, Node, Source};
use crate::program::{Op, Round};

/// The ways out of a loop or a `switch` that is being compiled.
#[derive(Default)]
pub(super) struct Exits {
    pub(super) breaks: Vec<usize>,
    continues: Vec<usize>,
    top: u32,
    /// For a loop: what decides when it ends, and what decides whether its body goes on.
    nodes: Option<(Node, Node)>,
    /// Marks the edge of `cobegin`, which nothing may jump across.
    pub(super) parallel: bool,
}

impl Exits {
    pub(super) fn of_parallel() -> Self {
        Self { parallel: true, ..Self::default() }
    }
}

type Body<'a, C> = fn(&mut C, &'a Statement);

impl<'a> Compiler<'a> {
    pub(super) fn any_loop(&mut self, statement: &'a Statement, compile: Body<'a, Self>) -> Compiled<()> {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Loop { start, test, next, body } => self.scoped(|compiler| {
                start.iter().for_each(|start| compiler.statement(start));
                let top = compiler.open_loop();
                if let Some(test) = test {
                    compiler.here.counting = only_counts(test, next);
                    compiler.exit_test(test, false);
                    compiler.here.counting = false;
                }
                let round_end = compiler.loop_body(body, compile);
                next.iter().try_for_each(|next| compiler.evaluate(next, next.span))?;
                compiler.close_loop(top, round_end, span);
                Ok(())
            }),
            StatementKind::Repeat { body, test, while_true } => {
                let top = self.open_loop();
                let round_end = self.loop_body(body, compile);
                self.exit_test(test, !while_true);
                self.close_loop(top, round_end, span);
                Ok(())
            }
            StatementKind::Count { counter, from, to, down, heading, body } => {
                self.count(counter, [from, to], *down, *heading, |compiler| compiler.loop_body(body, compile))
            }
            _ => error(span, "expected a loop"),
        }
    }

    /// Pascal's `for` takes the same steps as C's: set, test, body, advance.
    fn count(
        &mut self,
        counter: &Name,
        [from, to]: [&Expr; 2],
        down: bool,
        heading: Span,
        body: impl FnOnce(&mut Self) -> u32,
    ) -> Compiled<()> {
        let counter = self.named_place(counter)?;
        self.check_writable(&counter)?;
        if let Root::Shared(index) = counter.root {
            self.facts.parents_own.insert(index);
        }
        self.begin(heading);
        let (mut place, last) = (counter.clone(), self.temporary());
        self.prepare(&mut place);
        self.value(from)?;
        self.value(to)?;
        self.emit(Op::StoreLocal(last), to.span);
        self.store(&place);

        let top = self.open_loop();
        self.begin(heading);
        self.load(counter.clone())?;
        let (comparison, advance) =
            if down { (Binary::GreaterOrEqual, Binary::Subtract) } else { (Binary::LessOrEqual, Binary::Add) };
        for op in [Op::LoadLocal(last), Op::Binary(comparison), Op::Tested] {
            self.emit(op, heading);
        }
        let done = self.emit(Op::JumpIf(false, 0), heading);
        self.innermost().breaks.push(done);
        let round_end = body(self);

        self.begin(heading);
        let mut place = counter;
        self.prepare(&mut place);
        self.load_keeping(&place)?;
        self.emit(Op::Push(1), heading);
        self.emit(Op::Binary(advance), heading);
        self.store(&place);
        self.close_loop(top, round_end, heading);
        Ok(())
    }

    fn innermost(&mut self) -> &mut Exits {
        self.here.exits.last_mut().expect("a loop is open")
    }

    fn loop_nodes(&mut self) -> (Node, Node) {
        self.innermost().nodes.expect("a loop is open")
    }

    fn open_loop(&mut self) -> u32 {
        let (ends, goes_on) = (self.facts.node(), self.facts.node());
        self.flow(Source::Node(self.here.control), ends);
        self.flow(Source::Node(ends), goes_on);
        self.here.exits.push(Exits { nodes: Some((ends, goes_on)), top: self.pc(), ..Exits::default() });
        self.pc()
    }

    fn exit_test(&mut self, test: &Test, exit_when: bool) {
        self.check_success_test(&test.condition, exit_when);
        let exit = self.test(test, exit_when);
        self.innermost().breaks.push(exit);
        let (ends, _) = self.loop_nodes();
        self.flow(Source::Node(self.here.statement), ends);
    }

    /// Returns the place of the instruction that may become a [`Op::RoundEnd`].
    fn loop_body(&mut self, body: &'a Statement, compile: Body<'a, Self>) -> u32 {
        let (ends, goes_on) = self.loop_nodes();
        (self.here.control, self.here.conditional) = (goes_on, false);
        compile(self, body);
        self.here.control = ends;
        for jump in std::mem::take(&mut self.innermost().continues) {
            self.land(jump);
            let (routine, top, round_end) = (self.here.routine, self.innermost().top, self.pc());
            self.facts.retries.push(Loop {
                routine,
                top,
                again: jump as u32,
                round_end,
                ends: goes_on,
                outermost: false,
            });
        }
        self.emit(Op::Nothing, body.span) as u32
    }

    fn close_loop(&mut self, top: u32, round_end: u32, span: Span) {
        self.here.site = self.program.code[top as usize].site;
        let again = self.emit(Op::Again(top, Round::None), span) as u32;
        let (ends, _) = self.loop_nodes();
        for jump in self.here.exits.pop().into_iter().flat_map(|exits| exits.breaks) {
            self.land(jump);
        }
        // Leaving a loop always runs an instruction outside it, which is how getting past a wait is seen.
        self.emit(Op::Nothing, span);
        let outermost = self.here.exits.iter().all(|exits| exits.nodes.is_none());
        self.facts.loops.push(Loop { routine: self.here.routine, top, again, round_end, ends, outermost });
    }

    /// `break`, or with `again`, `continue`.
    pub(super) fn leave(&mut self, again: bool, span: Span) -> Compiled<()> {
        self.clean_up(
            self.here.exits.iter().rposition(|exits| !again || exits.nodes.is_some()).map_or(0, |left| left + 1),
        );
        self.site(span);
        let jump = self.emit(Op::Jump(0), span);
        let mut reachable = self.here.exits.iter_mut().rev().take_while(|exits| !exits.parallel);
        let Some(exits) = reachable.find(|exits| !again || exits.nodes.is_some()) else {
            return error(span, format!("`{}` is not inside a loop", if again { "continue" } else { "break" }));
        };
        if again {
            exits.continues.push(jump)
        } else {
            exits.breaks.push(jump)
        }
        if let Some((ends, goes_on)) = exits.nodes {
            self.flow(Source::Node(self.here.control), if again { goes_on } else { ends });
        }
        Ok(())
    }

    pub(super) fn is_in_loop(&self) -> bool {
        self.here.exits.iter().any(|exits| exits.nodes.is_some())
    }

    pub(super) fn leave_every_loop(&mut self) {
        for (ends, _) in self.here.exits.iter().filter_map(|exits| exits.nodes).collect::<Vec<_>>() {
            self.flow(Source::Node(self.here.control), ends);
        }
    }
}

/// `for (…; k < n; k++)`: one comparison, on the very variable that the loop advances by a fixed amount.
fn only_counts(test: &Test, next: &[Expr]) -> bool {
    let name =
        |expression: &Expr| if let ExprKind::Name(name) = &expression.kind { Some(name.text.clone()) } else { None };
    let ExprKind::Binary(Binary::Less | Binary::LessOrEqual | Binary::Greater | Binary::GreaterOrEqual, left, _) =
        &test.condition.kind
    else {
        return false;
    };
    next.iter().any(|next| match &next.kind {
        ExprKind::Assign { target, operator: Some(Binary::Add | Binary::Subtract), value, .. } => {
            name(target).is_some() && name(target) == name(left) && matches!(value.kind, ExprKind::Integer(1..))
        }
        _ => false,
    })
}
