//! The lines of code that some processes can run, each with the section that it belongs to.

use std::ops::Range;

use interleave_machine::Machine;
use interleave_machine::program::{Context, Op, Program, Role};
use interleave_machine::step::Section;
use interleave_syntax::Span;

pub struct Listing {
    pub lines: Vec<Line>,
}

#[derive(Clone, PartialEq)]
pub struct Line {
    /// Its bytes in the source, without the indentation.
    pub range: Range<usize>,
    /// How many blocks deep it is.
    pub depth: usize,
    pub section: Section,
    pub starts_routine: bool,
}

impl Line {
    /// The part of this line that the span covers.
    pub fn overlap(&self, span: Span) -> Option<Range<usize>> {
        Some(self.range.start.max(span.start as usize)..self.range.end.min(span.end as usize))
            .filter(|part| !part.is_empty())
    }

    pub fn holds_start_of(&self, span: Span) -> bool {
        self.range.contains(&(span.start as usize))
    }
}

impl Listing {
    /// The processes' own routines come first, and then the routines that they call.
    pub fn of(machine: &Machine, processes: &[usize]) -> Self {
        let program = &*machine.program;
        let mut walk = Walk { program, routines: Vec::new(), visited: Vec::new(), marks: Vec::new(), competes: false };
        processes.iter().for_each(|id| walk.list(machine.processes[*id].routine));
        for id in processes {
            walk.competes = machine.competes(*id);
            walk.visit(machine.processes[*id].routine, Section::Remainder, Context::default());
        }
        let mut lines = Vec::new();
        walk.routines.iter().for_each(|routine| walk.add_lines(program.routines[*routine as usize].span, &mut lines));
        Self { lines }
    }

    /// The longest line, in characters.
    pub fn width(&self) -> usize {
        self.lines.iter().map(|line| 2 * line.depth + line.range.len()).max().unwrap_or_default()
    }
}

/// Reads the code from top to bottom, following calls, and moves between sections as a process would.
struct Walk<'a> {
    program: &'a Program,
    routines: Vec<u32>,
    /// A routine, the section in which it was called, and the section in which it returned.
    visited: Vec<(u32, Section, Section)>,
    /// The start of each statement or test, with its section.
    marks: Vec<(usize, Section)>,
    competes: bool,
}

impl Walk<'_> {
    fn list(&mut self, routine: u32) {
        if !self.routines.contains(&routine) {
            self.routines.push(routine);
        }
    }

    fn visit(&mut self, routine: u32, mut section: Section, outer: Context) -> Section {
        if let Some((_, _, after)) = self.visited.iter().find(|seen| (seen.0, seen.1) == (routine, section)) {
            return *after;
        }
        let (program, visit) = (self.program, self.visited.len());
        self.visited.push((routine, section, section));
        self.list(routine);
        let code = &program.routines[routine as usize].code;
        let mut open: Option<(u32, usize)> = None;
        for instruction in &program.code[code.start as usize..code.end as usize] {
            let context = outer | instruction.context;
            let is_step = matches!(instruction.op, Op::Begin | Op::Call(_)) || instruction.op.blocks();
            if is_step && open.is_none_or(|it| it.0 != instruction.site) {
                open = Some((instruction.site, self.marks.len()));
                self.marks.push((program.sites[instruction.site as usize].start as usize, section));
            }
            section = match instruction.op {
                Op::Call(callee) => self.visit(callee, section, context),
                op => self.after(op, context, section),
            };
            if let Some((_, mark)) = open.filter(|(site, _)| *site == instruction.site) {
                self.marks[mark].1 = if self.competes { section } else { Section::Outside };
            }
        }
        self.visited[visit].2 = section;
        section
    }

    fn after(&self, op: Op, context: Context, section: Section) -> Section {
        let role = if let Op::Activity(id) = op { Some(self.program.activities[id as usize].role) } else { None };
        let shared = op.blocks()
            || matches!(op, Op::Load | Op::Store | Op::Signal | Op::Request | Op::Release | Op::Mask(_))
            || matches!(op, Op::TestAndSet | Op::Swap | Op::CompareAndSwap | Op::FetchAndAdd);
        match section {
            _ if role == Some(Role::Critical) || context.has(Context::CRITICAL) => Section::Critical,
            _ if role == Some(Role::Remainder) || context.has(Context::REMAINDER) => Section::Remainder,
            Section::Remainder if shared => Section::Entry,
            Section::Critical if shared || role.is_some() => Section::Exit,
            _ => section,
        }
    }

    fn add_lines(&self, span: Span, lines: &mut Vec<Line>) {
        let source = &self.program.source;
        let mut start = source[..span.start as usize].rfind('\n').map_or(0, |newline| newline + 1);
        let mut indents: Vec<usize> = Vec::new();
        for text in source[start..].split_inclusive('\n') {
            let indent = text.len() - text.trim_start().len();
            let range = start + indent..start + text.trim_end().len();
            if !range.is_empty() && !lines.iter().any(|line| line.range == range) {
                let starts_routine = indents.is_empty();
                indents.retain(|outer| *outer < indent);
                lines.push(Line { depth: indents.len(), section: self.section_of(&range), starts_routine, range });
                indents.push(indent);
            }
            start += text.len();
            if start >= span.end as usize {
                break;
            }
        }
    }

    /// A statement that runs in several sections, such as one in a helper, belongs to none.
    fn section_of(&self, line: &Range<usize>) -> Section {
        let Some((start, section)) = self.marks.iter().find(|(start, _)| line.contains(start)) else {
            return Section::Outside;
        };
        if self.marks.iter().all(|mark| mark.0 != *start || mark.1 == *section) { *section } else { Section::Outside }
    }
}
