//! An undefined call does nothing. That is doubted where its name, what it is handed or its place says that it would.

use std::collections::{HashMap, HashSet};

use interleave_syntax::tree::{Binary, Expr, ExprKind, Name, Unary};
use interleave_syntax::{Span, Style};

use super::Variable;
use super::vocabulary::{Words, takes};
use crate::compile::Compiler;
use crate::program::{Op, Role, Set, Type};

const HINT: &str = "define it, with an empty body if it does nothing, or write its steps here";

pub(super) struct Call {
    pub(super) name: Name,
    activity: u32,
    pub(super) routine: u32,
    pub(super) pc: u32,
    pub(super) first_argument: Option<Span>,
    conditional: bool,
    /// The main program makes it, after a `cobegin`.
    is_last_word: bool,
    /// A block follows it with no semicolon between, as one follows `while (…)`.
    heads_a_block: bool,
    handed: Vec<Handed>,
    handed_a_constant: bool,
    /// The variable that takes its result.
    result: Option<Variable>,
}

enum Handed {
    Condition,
    Process,
    /// With `changeable`, a routine could change the variable itself.
    Variable {
        variable: Variable,
        changeable: bool,
        addressed: bool,
    },
}

/// What the started processes may do, through their calls too.
#[derive(Default)]
struct Uses {
    written: Set,
    ruled: Set,
}

impl Compiler<'_> {
    /// Runs just before the call's activity is emitted.
    pub(in crate::compile) fn record_undefined_call(
        &mut self,
        name: &Name,
        activity: u32,
        arguments: &[Expr],
        span: Span,
    ) {
        let after = self.program.source.get(span.end as usize..).unwrap_or_default();
        self.doubts.undefined_calls.push(Call {
            name: name.clone(),
            activity,
            routine: self.here.routine,
            pc: self.pc(),
            first_argument: arguments.first().map(|argument| argument.span),
            conditional: self.here.conditional,
            is_last_word: self.here.is_parent && self.doubts.follows_processes,
            heads_a_block: self.program.style == Style::C
                && !arguments.is_empty()
                && after.trim_start().starts_with('{'),
            handed: arguments.iter().filter_map(|argument| self.handed(argument)).collect(),
            handed_a_constant: arguments.iter().any(|argument| self.folded(argument).is_some()),
            result: None,
        });
    }

    /// The call that was recorded last gives its result to this variable.
    pub(in crate::compile) fn record_undefined_result(&mut self, variable: Variable) {
        self.doubts.undefined_calls.last_mut().into_iter().for_each(|call| call.result = Some(variable));
    }

    fn handed(&self, argument: &Expr) -> Option<Handed> {
        let ty = self.type_of_place(argument);
        Some(match &argument.kind {
            ExprKind::Binary(operator, ..) if operator.compares() => Handed::Condition,
            ExprKind::Binary(Binary::And | Binary::Or, ..) | ExprKind::Unary(Unary::Not, _) => Handed::Condition,
            _ if ty == Some(Type::Process) => Handed::Process,
            _ => {
                let addressed = self.is_address(argument);
                let changeable = addressed || ty?.is_array() || self.program.style == Style::Pascal;
                Handed::Variable { variable: self.variable_named(argument)?, changeable, addressed }
            }
        })
    }

    pub(super) fn check_undefined_calls(&mut self) {
        let mut uses = Uses::default();
        self.facts.started.iter().for_each(|it| uses.written.add_all(&self.program.routines[it].effects.writes));
        self.program
            .rules
            .iter()
            .for_each(|it| uses.ruled.add_all(&self.program.routines[it.routine as usize].effects.reads));
        let (mut vocabulary, mut doubted) = (HashMap::new(), HashSet::new());
        let calls = std::mem::take(&mut self.doubts.undefined_calls);
        let pairs = self.doubted_pairs(&calls);
        for call in &calls {
            let activity = &self.program.activities[call.activity as usize];
            // A rule or a mark that names it says that it is an activity.
            if !activity.undefined || activity.watched || doubted.contains(&call.activity) {
                continue;
            }
            let (words, by_name) = vocabulary.entry(call.activity).or_insert_with(|| {
                let words = Words::of(&call.name.text);
                let doubt = doubt_of_name(&words);
                (words, doubt)
            });
            let doubt = by_name.map(str::to_owned).or_else(|| self.doubt_of_place(call, words));
            let doubt = doubt.or_else(|| self.doubt_of_arguments(call, words, &uses));
            match doubt.or_else(|| pairs.get(&call.pc).cloned()) {
                Some(doubt) => {
                    doubted.insert(call.activity);
                    let message = format!("`{}` is not defined, so it does nothing, but {doubt}", call.name.text);
                    let hint = if words.asserts() || words.complains() {
                        "to check something, write `assert(…)`"
                    } else {
                        HINT
                    };
                    self.warn(call.name.span, message, hint);
                }
                None => self.note_unchanged_arguments(call),
            }
        }
    }

    fn doubt_of_place(&self, call: &Call, words: &Words) -> Option<String> {
        let effects = &self.program.routines[call.routine as usize].effects;
        let mut ahead = self.program.code[call.pc as usize + 1..].iter().map(|it| it.op).filter(|op| *op != Op::Begin);
        let opens_section = matches!(ahead.next(), Some(Op::Activity(next)) if self.program.activities[next as usize].role == Role::Critical);
        let doubt = if call.heads_a_block {
            "it heads a block, as a keyword would"
        } else if opens_section && effects.writes.is_empty() && takes(&call.name.text) {
            "it stands where the entry to the critical section belongs"
        } else if call.conditional && words.stops() {
            "its name suggests that the process does not go on"
        } else if call.conditional && words.complains() {
            "its name suggests a failure, which no verdict counts"
        } else if self
            .facts
            .started
            .iter()
            .any(|it| it != call.routine as usize && words.addresses(&self.program.routines[it].name))
        {
            "its name suggests that it synchronises with another process"
        } else {
            return None;
        };
        Some(doubt.to_owned())
    }

    fn doubt_of_arguments(&self, call: &Call, words: &Words, uses: &Uses) -> Option<String> {
        let is_tested = |variable: Variable| {
            self.doubts.tested.contains(&variable)
                || matches!(variable, Variable::Shared(it) if uses.ruled.contains(it))
        };
        if let Some(result) = call.result.filter(|result| is_tested(*result)) {
            return Some(format!("`{}` takes its result and is tested", self.name_of(result)));
        }
        call.handed.iter().enumerate().find_map(|(position, handed)| match *handed {
            Handed::Variable { variable, addressed: true, .. }
                if self.may_be_shared(variable) || is_tested(variable) =>
            {
                Some(format!("it is handed the address of `{}`", self.name_of(variable)))
            }
            _ if words.only_reads() => None,
            Handed::Condition => Some("it is handed a condition, as an assertion or a wait would be".to_owned()),
            Handed::Process => Some("it is handed a process".to_owned()),
            Handed::Variable { variable, changeable, .. } => {
                let name = self.name_of(variable);
                let changes = if self.may_be_shared(variable) {
                    let is_data = Words::of(name).names_data();
                    if (words.checks() && !is_data) || (call.is_last_word && call.handed_a_constant) {
                        return Some(format!("it seems that it checks `{name}`"));
                    }
                    let told = position == 0 && (words.counts() || (words.changes() && !is_data));
                    told || ((is_tested(variable) || !is_data) && self.is_left_to(words, variable, uses))
                } else {
                    let is_unset = changeable && is_tested(variable) && !self.is_ever_set(variable);
                    is_unset || (position == 0 && words.counts() && is_tested(variable))
                };
                changes.then(|| format!("it seems meant to change `{name}`"))
            }
        })
    }

    fn is_ever_set(&self, variable: Variable) -> bool {
        let is_parameter = matches!(variable, Variable::Local(routine, index) if index < self.program.routines[routine as usize].parameters);
        is_parameter || self.doubts.changed.contains(&variable)
    }

    /// No process changes the shared variable, so either this call would, or it is a constant in all but name.
    fn is_left_to(&self, words: &Words, variable: Variable, uses: &Uses) -> bool {
        let Variable::Shared(index) = variable else { return false };
        let shared = &self.program.variables[index];
        let is_zero = !self.doubts.changed.contains(&variable) && self.program.initial_cells[shared.base as usize] == 0;
        let is_table = shared.ty.is_array()
            && self.activities.given_a_value.contains(index)
            && !self.doubts.tested.contains(&variable);
        !uses.written.contains(index) && !is_table && (is_zero || words.takes_or_gives() || words.changes())
    }

    fn note_unchanged_arguments(&mut self, call: &Call) {
        for handed in &call.handed {
            if let Handed::Variable { variable, changeable: true, addressed } = *handed
                && (addressed || self.may_be_shared(variable))
            {
                let (name, variable) = (&call.name.text, self.name_of(variable));
                let message = format!("`{name}` is not defined, so it is read as leaving `{variable}` unchanged");
                self.note_once(call.name.span, message);
            }
        }
    }
}

fn doubt_of_name(words: &Words) -> Option<&'static str> {
    let doubts = [
        (words.controls(), "in other notations it is a keyword"),
        (words.asserts(), "its name suggests that it checks something"),
        (words.fails(), "its name suggests that it stops the run"),
        (words.elides(), "it seems to stand for code that was left out"),
        (words.synchronises(), "its name suggests that it synchronises"),
    ];
    doubts.into_iter().find_map(|(applies, doubt)| applies.then_some(doubt))
}
