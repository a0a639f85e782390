use interleave_syntax::Span;
use interleave_syntax::tree::{Binary, Expr, ExprKind, Name};

use super::calls::wrong_count;
use super::integers::common_type;
use super::library::Library;
use super::names::{one_edit_apart, plain};
use super::places::{Place, Root};
use super::primitives::Primitive;
use super::{Compiled, Compiler, error, hinted};
use crate::analysis::Wait;
use crate::program::{Op, Type};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Builtin {
    Wait,
    Signal,
    SetSemaphore,
    TestAndSet,
    Swap,
    CompareAndSwap,
    FetchAndAdd,
    Assert,
    Request,
    Random,
    RandomBetween,
    Extreme(Binary),
    Absolute,
    Convert { to_character: bool },
    Write { newline: bool },
    Printf,
    Inside,
    Quantifier { all: bool },
    Skip,
    Primitive(Primitive),
    Library(Library),
}

const NOTIFY: Builtin = Builtin::Primitive(Primitive::Notify { all: false });
const BROADCAST: Builtin = Builtin::Primitive(Primitive::Notify { all: true });

/// A slip in one of these names would silently change the program, so near misses are errors.
const SYNCHRONISING: [(&[&str], Builtin); 25] = [
    (&["wait", "P", "down", "sem_wait", "semWaitB"], Builtin::Wait),
    (&["signal", "V", "up", "sem_signal", "semSignalB", "sem_post"], Builtin::Signal),
    (&["initialsem", "initial", "sem_init", "semaphore_initialize"], Builtin::SetSemaphore),
    (&["test_and_set", "TS", "TAS", "TSL"], Builtin::TestAndSet),
    (&["swap", "exchange", "XCHG"], Builtin::Swap),
    (&["compare_and_swap", "CAS"], Builtin::CompareAndSwap),
    (&["fetch_and_add"], Builtin::FetchAndAdd),
    (&["assert"], Builtin::Assert),
    (&["request"], Builtin::Request),
    (&["acquire", "get_mutex", "mutex_lock", "pthread_mutex_lock"], Builtin::Primitive(Primitive::Acquire)),
    (&["release", "release_mutex", "mutex_unlock", "pthread_mutex_unlock"], Builtin::Primitive(Primitive::Release)),
    (&["waitc", "cwait", "cond_wait", "pthread_cond_wait"], Builtin::Primitive(Primitive::Await)),
    (&["signalc", "csignal", "cond_signal", "pthread_cond_signal"], NOTIFY),
    (&["broadcast", "cbroadcast", "signal_all", "notify_all"], BROADCAST),
    (&["cond_broadcast", "pthread_cond_broadcast"], BROADCAST),
    (&["block"], Builtin::Primitive(Primitive::Block)),
    (&["wakeup"], Builtin::Primitive(Primitive::Wakeup)),
    (&["fence", "mfence", "memory_barrier"], Builtin::Primitive(Primitive::Fence)),
    (&["disable_interrupts", "DI"], Builtin::Primitive(Primitive::Mask(true))),
    (&["enable_interrupts", "EI"], Builtin::Primitive(Primitive::Mask(false))),
    (&["newprocess"], Builtin::Primitive(Primitive::NewProcess)),
    (&["transfer"], Builtin::Primitive(Primitive::Transfer { io: false })),
    (&["iotransfer"], Builtin::Primitive(Primitive::Transfer { io: true })),
    (&["send"], Builtin::Primitive(Primitive::Message { sends: true })),
    (&["receive"], Builtin::Primitive(Primitive::Message { sends: false })),
];

const OTHERS: [(&[&str], Builtin); 17] = [
    (&["lock"], Builtin::Primitive(Primitive::Acquire)),
    (&["unlock"], Builtin::Primitive(Primitive::Release)),
    (&["self"], Builtin::Primitive(Primitive::Myself)),
    (&["random"], Builtin::Random),
    (&["rand"], Builtin::RandomBetween),
    (&["max", "maximum"], Builtin::Extreme(Binary::Max)),
    (&["min", "minimum"], Builtin::Extreme(Binary::Min)),
    (&["abs"], Builtin::Absolute),
    (&["ord", "int"], Builtin::Convert { to_character: false }),
    (&["chr", "char"], Builtin::Convert { to_character: true }),
    (&["write"], Builtin::Write { newline: false }),
    (&["writeln", "print", "println", "puts"], Builtin::Write { newline: true }),
    (&["printf"], Builtin::Printf),
    (&["inside"], Builtin::Inside),
    (&["forall"], Builtin::Quantifier { all: true }),
    (&["exists"], Builtin::Quantifier { all: false }),
    (&["skip", "null", "nothing", "noop"], Builtin::Skip),
];

fn letters(known: &str) -> impl Iterator<Item = u8> {
    known.bytes().filter(|byte| *byte != b'_').map(|byte| byte.to_ascii_lowercase())
}

/// Whether this is a name of a built-in that synchronises, in any of its spellings.
pub fn synchronises(name: &str) -> bool {
    let name = plain(name);
    SYNCHRONISING.iter().flat_map(|(names, _)| *names).any(|known| letters(known).eq(name.bytes()))
        || matches!(Builtin::named(&name, 1), Some(Builtin::Primitive(Primitive::Acquire | Primitive::Release)))
}

impl Builtin {
    pub(super) fn named(name: &str, arguments: usize) -> Option<Self> {
        let name = plain(name);
        // With nothing to print, these are what a writer or a printer does.
        if arguments == 0 && (name == "write" || name == "print") {
            return None;
        }
        let mut all = SYNCHRONISING.iter().chain(&OTHERS);
        all.find(|(names, _)| names.iter().any(|known| letters(known).eq(name.bytes()))).map(|(_, builtin)| *builtin)
    }

    /// A blocking operation has no `Begin`: the process rests on the operation itself, as it does after a failed try.
    pub(super) fn takes_own_step(self) -> bool {
        use Primitive::{Acquire, Await, Block, Message};
        !matches!(
            self,
            Self::Wait
                | Self::Skip
                | Self::Library(Library::Suspend)
                | Self::Primitive(Acquire | Await | Block | Message { .. })
        )
    }
}

impl Compiler<'_> {
    /// The names whose meaning depends on what they are given: `delay(5)` is an activity, and `delay(c)` a wait.
    pub(super) fn typed_builtin(&self, name: &Name, first: &Expr) -> Option<Builtin> {
        Some(match (self.type_of_place(first)?, plain(&name.text).as_str()) {
            (Type::Condition, "wait" | "delay" | "await") => Builtin::Primitive(Primitive::Await),
            (Type::Condition, "signal" | "resume" | "notify") => NOTIFY,
            (Type::Condition | Type::Mailbox { .. }, "empty") => Builtin::Primitive(Primitive::Empty),
            (Type::Lock | Type::Mailbox { .. }, _) => {
                Builtin::named(&name.text, 1).filter(|builtin| matches!(builtin, Builtin::Primitive(_)))?
            }
            _ => return None,
        })
    }

    pub(super) fn refuse_misspelt_builtin(&self, name: &Name, arguments: &[Expr]) -> Compiled<()> {
        let written = plain(&name.text);
        let mut known = SYNCHRONISING.iter().flat_map(|(names, _)| names.iter());
        let close = |known: &&&str| known.len() >= 4 && letters(known).count().abs_diff(written.chars().count()) < 2;
        // `spend()` and `dawn()` are words of their own, and have nothing to send or to take.
        let fits = |known: &&&str| !arguments.is_empty() || !["send", "swap", "down"].contains(known);
        match known.find(|known| close(known) && fits(known) && one_edit_apart(&plain(known), &written)) {
            Some(known) => Err(self.did_you_mean(name, format!("`{}` is not defined", name.text), known)),
            None => Ok(()),
        }
    }

    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        name: &Name,
        arguments: &[Expr],
        span: Span,
    ) -> Compiled<Option<Type>> {
        let (op, result) = match (builtin, arguments) {
            (Builtin::Wait, [semaphore]) => {
                let root = self.semaphore(name, semaphore)?.root;
                let variable = if let Root::Shared(index) = root { Some(index) } else { None };
                self.activities.semaphore_uses.extend(variable.map(|index| (self.here.routine, index, true)));
                self.facts.waits.push(Wait { pc: self.pc(), variable });
                (Op::Wait, None)
            }
            (Builtin::Signal, [semaphore]) => {
                if let Root::Shared(index) = self.semaphore(name, semaphore)?.root {
                    self.activities.semaphore_uses.push((self.here.routine, index, false));
                    self.effects().signals.insert(index);
                }
                (Op::Signal, None)
            }
            (Builtin::SetSemaphore, [semaphore, value] | [semaphore, _, value]) => {
                let place = self.semaphore(name, semaphore)?;
                return self.store_value(&place, value).map(|()| None);
            }
            (Builtin::TestAndSet, [target]) => (Op::TestAndSet, Some(self.shared_word(target)?.ty)),
            // Deitel's form: the first takes the old value.
            (Builtin::TestAndSet, [old, target]) => {
                let mut old = self.place(old)?;
                if !matches!(old.root, Root::Local { .. }) {
                    return error(old.span, "the old value must go to a private variable");
                }
                self.check_writable(&old)?;
                self.prepare(&mut old);
                self.shared_word(target)?;
                self.emit(Op::TestAndSet, span);
                self.store(&old);
                return Ok(None);
            }
            (Builtin::Swap, [first, second]) => {
                let (first, second) = (self.word(first)?, self.word(second)?);
                self.check_swapped([first, second]);
                (Op::Swap, None)
            }
            (Builtin::CompareAndSwap, [target, expected, new]) => {
                let ty = self.shared_word(target)?.ty;
                self.value(expected)?;
                let given = self.value(new)?;
                self.convert(&given, &ty, new.span);
                (Op::CompareAndSwap, Some(ty))
            }
            (Builtin::FetchAndAdd, [target, amount]) => {
                let ty = common_type(&self.shared_word(target)?.ty, &Type::Integer);
                self.value(amount)?;
                self.emit_arithmetic(Op::FetchAndAdd, &ty, span);
                return Ok(Some(ty));
            }
            (Builtin::Assert, [condition] | [condition, Expr { kind: ExprKind::Text(_), .. }]) => {
                // `assert(e && "why")` is how C gives an assertion a message.
                let condition = match &condition.kind {
                    ExprKind::Binary(Binary::And, claim, why) if matches!(why.kind, ExprKind::Text(_)) => claim,
                    _ => condition,
                };
                self.check_asserted(condition);
                self.testing(|compiler| compiler.value(condition))?;
                (Op::Assert, None)
            }
            (Builtin::Request, []) => (Op::Request, None),
            (Builtin::Random, [count]) => {
                self.emit(Op::Push(0), span);
                self.value(count)?;
                if self.pascal_fc {
                    self.note(span, "read as in Pascal-FC, where `random(n)` can give n itself".to_owned());
                    self.emit_all(&[Op::Duplicate, Op::Negate, Op::Binary(Binary::Max)], span);
                } else {
                    self.emit_all(&[Op::Push(1), Op::Binary(Binary::Subtract)], span);
                }
                (Op::Random, Some(Type::Integer))
            }
            (Builtin::RandomBetween, [low, high]) => {
                self.value(low)?;
                self.value(high)?;
                (Op::Random, Some(Type::Integer))
            }
            (Builtin::Extreme(operator), [_, ..]) => return self.extreme(operator, arguments, span).map(Some),
            (Builtin::Absolute, [number]) => {
                self.value(number)?;
                self.emit(Op::Duplicate, span);
                self.emit(Op::Negate, span);
                (Op::Binary(Binary::Max), Some(Type::Integer))
            }
            (Builtin::Convert { to_character }, [value]) => {
                self.value(value)?;
                if to_character {
                    self.check_character_code(span);
                }
                return Ok(Some(if to_character { Type::Character } else { Type::Integer }));
            }
            (Builtin::Write { newline }, _) => return self.print(arguments, newline, span).map(|()| None),
            (Builtin::Printf, [format, values @ ..]) => return self.printf(format, values, span).map(|()| None),
            (Builtin::Inside, [activity, which @ ..]) if which.len() < 2 => {
                return self.inside(activity, which.first(), span).map(Some);
            }
            (Builtin::Quantifier { all }, [counter, from, to, condition]) => {
                return self.quantifier(all, [counter, from, to, condition], span).map(Some);
            }
            (Builtin::Primitive(primitive), _) => {
                if self.sleeps_until_woken(name, arguments) {
                    self.note(span, "read as `block()`: it sleeps until a `wakeup`".to_owned());
                }
                return self.primitive(primitive, name, arguments, span);
            }
            (Builtin::Library(which), _) => return self.library(which, name, arguments, span),
            (Builtin::Skip, []) => return Ok(None),
            _ => return Err(wrong_count(&name.text, usual_count(builtin), arguments.len(), span)),
        };
        self.effects().acts |= matches!(op, Op::Wait | Op::Random | Op::Request);
        self.emit(op, span);
        Ok(result)
    }

    fn semaphore(&mut self, operation: &Name, argument: &Expr) -> Compiled<Place> {
        let place = self.place(argument)?;
        if !matches!(place.ty, Type::Semaphore { .. }) {
            let (text, ty) = (self.text(place.span), place.ty.describe());
            let hint = match place.ty.operations() {
                Some(_) if place.ty.is_array() => "say which element".to_owned(),
                Some((kind, operations)) => format!("the operations on {kind} are {operations}"),
                None => "declare it as a semaphore".to_owned(),
            };
            return hinted(place.span, format!("`{}` needs a semaphore, but `{text}` is {ty}", operation.text), hint);
        }
        Ok(self.update(place))
    }

    /// The operand of an atomic instruction.
    fn word(&mut self, argument: &Expr) -> Compiled<Place> {
        let place = self.place(argument)?;
        self.check_writable(&place)?;
        if place.ty.is_array() || place.ty.synchronises() {
            return error(
                place.span,
                format!("an atomic instruction works on one plain variable, not {}", place.ty.describe()),
            );
        }
        Ok(self.update(place))
    }

    fn shared_word(&mut self, argument: &Expr) -> Compiled<Place> {
        self.word(argument).inspect(|word| self.check_shared_word(word))
    }

    /// Pushes the address of a place that one operation both reads and writes.
    pub(super) fn update(&mut self, mut place: Place) -> Place {
        self.push_address(&mut place);
        self.note_read(place.root);
        self.note_write(place.root);
        place
    }

    /// `max` or `min` of values and arrays, with one read for each element.
    fn extreme(&mut self, operator: Binary, arguments: &[Expr], span: Span) -> Compiled<Type> {
        self.emit(Op::Push(if operator == Binary::Max { i32::MIN } else { i32::MAX }), span);
        for argument in self.elided_array(arguments)? {
            if self.type_of_place(argument).is_some_and(|ty| ty.is_array()) {
                let array = self.place(argument)?;
                self.for_each_cell(array, |compiler, cell, _| {
                    compiler.load(cell)?;
                    compiler.emit(Op::Binary(operator), span);
                    Ok(())
                })?;
            } else {
                self.value(argument)?;
                self.emit(Op::Binary(operator), span);
            }
        }
        Ok(Type::Integer)
    }
}

fn usual_count(builtin: Builtin) -> usize {
    match builtin {
        Builtin::Request | Builtin::Skip => 0,
        Builtin::SetSemaphore | Builtin::Swap | Builtin::FetchAndAdd | Builtin::RandomBetween | Builtin::Extreme(_) => {
            2
        }
        Builtin::CompareAndSwap => 3,
        Builtin::Quantifier { .. } => 4,
        _ => 1,
    }
}
