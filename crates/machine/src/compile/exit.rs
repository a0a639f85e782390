//! `exit`, `halt` and `abort`, where the program does not define them.

use interleave_syntax::tree::{Expr, ExprKind, Name};
use interleave_syntax::{Span, Style};

use super::calls::Callee;
use super::names::plain;
use super::{Compiled, Compiler};
use crate::program::Op;

const ENDS_A_THREAD: [&str; 6] = ["pthreadexit", "threadexit", "thrdexit", "exitthread", "exitprocess", "processexit"];
/// In their own languages, these may end the whole program.
const ENDS_A_PROCESS: [&str; 4] = ["exit", "halt", "quit", "terminate"];
/// Beside one of these, `exit` is what a car does at the end of a bridge.
const OPPOSITES: [&str; 3] = ["enter", "entry", "arrive"];

impl Compiler<'_> {
    /// Compiles the statement, if it is such a call.
    pub(super) fn exit(&mut self, call: &Expr, span: Span) -> Option<Compiled<()>> {
        let (name, arguments) = call.as_call().filter(|(_, arguments)| arguments.len() < 2)?;
        if !matches!(self.callee(name, arguments), Callee::Activity) || self.is_marked(&name.text) {
            return None;
        }
        let written = plain(&name.text);
        if written == "abort" && arguments.is_empty() && self.program.style == Style::C {
            self.note_once(name.span, "`abort` is read as in C: it is a run-time error");
            self.begin(span);
            self.emit_all(&[Op::Push(0), Op::Assert], span);
            return Some(Ok(()));
        }
        if ENDS_A_THREAD.contains(&written.as_str()) {
            return Some(self.end_process(arguments, span));
        }
        if !ENDS_A_PROCESS.contains(&written.as_str()) || self.may_be_an_activity(name, arguments) {
            return None;
        }
        if written == "exit" && self.program.style == Style::Pascal {
            return Some(self.leave_routine(name, arguments.first(), span));
        }
        if self.here.conditional
            && self.doubts.follows_processes
            && self.here.is_parent
            && self.tells_of_failure(arguments)
        {
            let message =
                format!("this `{}` tells of a failure, but it only ends the run: no verdict counts it", name.text);
            self.warn(name.span, message, "to check something, write `assert(…)`");
        } else if !self.here.is_parent {
            let message = "is read as ending only the process that calls it, which keeps any lock that it holds";
            self.note_once(name.span, format!("`{}` {message}", name.text));
        }
        Some(self.end_process(arguments, span))
    }

    fn is_status(&self, argument: &Expr) -> bool {
        let is_macro = |name: &Name| ["NULL", "EXIT_SUCCESS", "EXIT_FAILURE"].contains(&name.text.as_str());
        self.folded(argument).is_some() || matches!(&argument.kind, ExprKind::Name(name) if is_macro(name))
    }

    fn tells_of_failure(&self, arguments: &[Expr]) -> bool {
        arguments.iter().any(|status| match &status.kind {
            ExprKind::Name(name) if name.text == "EXIT_FAILURE" => true,
            _ => self.folded(status).is_some_and(|(value, _)| value != 0),
        })
    }

    fn may_be_an_activity(&mut self, name: &Name, arguments: &[Expr]) -> bool {
        if arguments.first().is_some_and(|status| self.is_status(status)) {
            return false;
        }
        let written = plain(&name.text);
        if let Some(opposite) = OPPOSITES.iter().find(|it| written == "exit" && self.calls.contains(**it)) {
            let message = format!("beside `{opposite}`, `{}` is read as an activity, which ends nothing", name.text);
            if self.here.conditional {
                self.warn(name.span, message, "to leave, write `return`; if it is an activity, define it");
            } else {
                self.note_once(name.span, message);
            }
            return true;
        }
        // Its loop would never go round, or it is handed another process.
        let in_every_round = !self.here.conditional && self.is_in_loop();
        let names_another = written != "exit" && !arguments.is_empty();
        if in_every_round || names_another {
            let message = format!("`{}` is not defined, and here it is read as ending nothing", name.text);
            self.warn(name.span, message, "to leave, write `return` or `break`; if it is an activity, define it");
        }
        in_every_round || names_another
    }

    fn end_process(&mut self, arguments: &[Expr], span: Span) -> Compiled<()> {
        self.begin(span);
        if let Some(status) = arguments.first().filter(|status| !self.is_status(status) && !self.is_address(status)) {
            self.value(status)?;
            self.emit(Op::Pop, span);
        }
        self.effects().acts = true;
        self.leave_every_loop();
        self.emit(Op::Exit, span);
        Ok(())
    }

    fn leave_routine(&mut self, name: &Name, value: Option<&Expr>, span: Span) -> Compiled<()> {
        self.note_once(name.span, format!("`{}` is read as in Turbo Pascal: it leaves the routine", name.text));
        if self.is_in_loop() {
            self.loop_exits.push((self.here.routine, self.pc(), name.span));
        }
        let value = value.filter(|_| self.here.result.is_some());
        if value.is_none() {
            self.begin(span);
        }
        // The main program's `return` would go on to start the processes.
        if self.here.is_parent {
            self.emit(Op::Exit, span);
            return Ok(());
        }
        self.return_statement(value, span)
    }

    /// In Ada and Modula-2, `exit` leaves a loop. That is likelier where nothing else leads to the code after the loop.
    pub(super) fn check_loop_exits(&mut self) {
        for (routine, pc, span) in std::mem::take(&mut self.loop_exits).into_iter().take(50) {
            // An inner loop is closed, and so listed, before the one around it.
            let Some(around) = self.facts.loops.iter().find(|it| (it.top..it.again).contains(&pc)) else { continue };
            let code = &self.program.code;
            let leaves = code[around.top as usize..around.again as usize].windows(2).any(|pair| match pair[1].op {
                Op::Jump(target) => target == around.again + 1,
                Op::JumpIf(_, target) => target == around.again + 1 && pair[0].op == Op::Tested,
                _ => false,
            });
            let after = &code[around.again as usize..self.program.routines[routine as usize].code.end as usize];
            if !leaves && after.iter().any(|it| matches!(it.op, Op::Begin | Op::Call(_)) || it.op.blocks()) {
                let message = "this `exit` leaves the whole routine, so the code after its loop never runs";
                self.warn(span, message, "to leave only the loop, write `break`");
            }
        }
    }
}
