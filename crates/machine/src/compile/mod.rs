//! Tree to code.

mod activities;
mod builtins;
mod calls;
mod conditions;
mod constants;
mod coroutines;
mod declarations;
mod dialects;
mod doubts;
mod entries;
mod exit;
mod expressions;
mod highlight;
mod initialisers;
mod integers;
mod library;
mod locks;
mod loops;
mod members;
mod messages;
mod monitors;
mod names;
mod no_main;
mod output;
mod parent;
mod places;
mod pointers;
mod primitives;
mod processes;
mod records;
mod remarks;
mod resources;
mod routines;
mod rules;
mod select;
mod spelling;
mod statements;
mod storage;
mod textbook;
mod wakeup;

pub use highlight::highlight;
use std::collections::{HashMap, HashSet};

use interleave_syntax::{Diagnostic, Span, tree};
use names::Entity;

use crate::Dialect;
use crate::analysis::{self, Facts, Node, Source};
use crate::program::{Context, Instruction, Op, Program};

const MAX_INSTRUCTIONS: usize = 1_000_000;
const MAX_ERRORS: usize = 20;

/// Boxed, because a small result keeps the stack frames of a deep recursion small.
type Compiled<T> = Result<T, Box<Diagnostic>>;

fn error<T>(span: Span, message: impl Into<String>) -> Compiled<T> {
    Err(Box::new(Diagnostic::error(span, message)))
}

fn hinted<T>(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Compiled<T> {
    Err(Box::new(Diagnostic::error(span, message).with_hint(hint)))
}

/// Compiles a program in either style. On failure, returns every diagnostic in the order of the text.
pub fn compile(source: &str) -> Result<Program, Vec<Diagnostic>> {
    compile_as(source, None)
}

/// The file's name may have told the dialect, which its words do not always do.
pub fn compile_as(source: &str, dialect: Option<Dialect>) -> Result<Program, Vec<Diagnostic>> {
    let (mut tree, remarks) = interleave_syntax::parse(source);
    let dialect = dialect.or_else(|| Dialect::of_text(source, &tree));
    tree.pascal_fc = dialect == Some(Dialect::PascalFc);
    if remarks.iter().any(Diagnostic::is_error) {
        return Err(remarks);
    }
    let mut compiler = Compiler::new(source, &tree, remarks);
    compiler.program.dialect = dialect;
    compiler.whole_program(&tree);
    if !compiler.program.remarks.iter().any(Diagnostic::is_error) {
        analysis::complete(&mut compiler.program, &compiler.facts);
        compiler.raise_doubts(&tree);
    }
    let mut program = compiler.program;
    program.remarks.sort_by_key(|remark| remark.span.start);
    if program.remarks.iter().any(Diagnostic::is_error) { Err(program.remarks) } else { Ok(program) }
}

struct Compiler<'a> {
    program: Program,
    facts: Facts,
    scopes: Vec<HashMap<String, Entity>>,
    here: Here,
    /// Process bodies written inside `cobegin`, which are compiled after the parent.
    inline_bodies: Vec<parent::InlineBody<'a>>,
    /// Initialisers of shared variables that only a run can work out.
    late_initialisers: Vec<(usize, &'a tree::Expr)>,
    activities: activities::Catalogue,
    arbitrary: initialisers::Evidence,
    monitors: monitors::Catalogue<'a>,
    entries: Vec<entries::Entry>,
    processes: processes::Catalogue<'a>,
    resources: Vec<resources::Resource<'a>>,
    pascal_fc: bool,
    /// The names that the program calls or defines, in lower case and without underscores.
    calls: HashSet<String>,
    /// The parameters that are written with `*`, as routine and position.
    pointers: HashSet<(u32, usize)>,
    /// Pascal's `exit` inside a loop: the routine, and the place in the code and in the text.
    loop_exits: Vec<(u32, u32, Span)>,
    doubts: doubts::Evidence,
    said: remarks::Said,
    errors: usize,
    /// Where the errors are among the remarks.
    reported: Vec<usize>,
    /// Repeats count too.
    failures: usize,
}

/// Where in a routine the compiler is.
#[derive(Default)]
struct Here {
    routine: u32,
    site: u32,
    context: Context,
    /// Stands for the values of the current statement.
    statement: Node,
    /// Stands for whatever decides whether the current statement runs.
    control: Node,
    /// The test of a counting loop is being compiled: its shared reads do not make the loop a wait.
    counting: bool,
    /// An `if` or a `switch` inside the innermost loop decides whether the current statement runs.
    conditional: bool,
    /// A test or an assertion is being compiled.
    testing: bool,
    exits: Vec<loops::Exits>,
    cleanups: Vec<primitives::Cleanup>,
    /// The local that holds a function's result.
    result: Option<u32>,
    /// Jumps to the end of the routine.
    returns: Vec<usize>,
    /// The parent's variables are shared, because the processes may use them.
    is_parent: bool,
}

impl Compiler<'_> {
    fn new(source: &str, tree: &tree::Program, remarks: Vec<Diagnostic>) -> Self {
        let program = Program {
            source: source.to_owned(),
            style: tree.style,
            dialect: None,
            remarks,
            variables: Vec::new(),
            routines: Vec::new(),
            code: Vec::new(),
            sites: Vec::new(),
            activities: Vec::new(),
            rules: Vec::new(),
            monitors: Vec::new(),
            exchanges: Vec::new(),
            extras: Vec::new(),
            process_names: Vec::new(),
            owners: Vec::new(),
            initial_cells: Vec::new(),
            outputs: Vec::new(),
            parent: 0,
            texts: Default::default(),
            input_cell: None,
            ranks_waiters: false,
            analysis: Default::default(),
        };
        Self {
            program,
            facts: Facts::default(),
            scopes: vec![HashMap::new()],
            here: Here::default(),
            inline_bodies: Vec::new(),
            late_initialisers: Vec::new(),
            activities: activities::Catalogue::default(),
            arbitrary: initialisers::Evidence::default(),
            monitors: monitors::Catalogue::default(),
            entries: Vec::new(),
            processes: processes::Catalogue::default(),
            resources: Vec::new(),
            pascal_fc: tree.pascal_fc,
            calls: tree.calls.clone(),
            pointers: HashSet::new(),
            loop_exits: Vec::new(),
            doubts: doubts::Evidence::default(),
            said: remarks::Said::default(),
            errors: 0,
            reported: Vec::new(),
            failures: 0,
        }
    }

    /// Records the error, if there is one, so that compiling can go on and find others.
    fn attempt<T>(&mut self, result: Compiled<T>) -> Option<T> {
        result.map_err(|error| self.record(*error)).ok()
    }

    fn text(&self, span: Span) -> String {
        self.program.text(span)
    }

    fn pc(&self) -> u32 {
        self.program.code.len() as u32
    }

    fn emit(&mut self, op: Op, span: Span) -> usize {
        let Here { site, context, .. } = self.here;
        self.program.code.push(Instruction { op, site, span, context, unsigned: false, live: !0 });
        self.program.code.len() - 1
    }

    /// Called wherever a few characters can become many instructions.
    fn check_code_size(&self, span: Span) -> Compiled<()> {
        if self.program.code.len() > MAX_INSTRUCTIONS {
            return error(span, "the program is too large: it passes the limit of 1,000,000 instructions");
        }
        Ok(())
    }

    /// Points an earlier jump at the next instruction.
    fn land(&mut self, jump: usize) {
        let pc = self.pc();
        if let Op::Jump(target) | Op::JumpIf(_, target) = &mut self.program.code[jump].op {
            *target = pc;
        }
    }

    /// Opens a statement or test that takes no step by itself.
    fn site(&mut self, span: Span) {
        self.here.site = self.program.sites.len() as u32;
        self.program.sites.push(span);
        self.here.statement = self.facts.node();
        self.flow(Source::Node(self.here.control), self.here.statement);
    }

    /// Opens a statement or test that is a step.
    fn begin(&mut self, span: Span) {
        self.site(span);
        self.emit(Op::Begin, span);
    }

    /// Opens the statement or test that evaluates `expression`. If it calls a routine, the steps are that routine's.
    fn begin_for(&mut self, span: Span, expression: &tree::Expr) {
        if self.takes_own_step(expression) { self.begin(span) } else { self.site(span) }
    }

    fn flow(&mut self, from: Source, to: Node) {
        self.facts.flows.push(analysis::Flow { pc: self.pc(), from, to });
    }

    fn effects(&mut self) -> &mut crate::program::Effects {
        &mut self.program.routines[self.here.routine as usize].effects
    }

    fn within<T>(&mut self, context: Context, compile: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.here.context;
        self.here.context = outer | context;
        let result = compile(self);
        self.here.context = outer;
        result
    }
}
