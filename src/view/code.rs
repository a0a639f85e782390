//! Code: listings that show where each process is, and the whole program with what the compiler said of it.

use std::ops::Range;

use interleave_machine::program::Op;
use interleave_machine::step::Status;
use interleave_syntax::{Diagnostic, Severity, Span};
use yew::prelude::*;

use super::colour;
use super::follow::Follow;
use super::kept::{Part, Same, kept};
use super::text::{all, badge, plain, section_name, sentence, span, tag};
use crate::model::{Line, Listing, Session, Stage};

/// Where a process is in its code.
struct Place {
    process: usize,
    /// The statement of its last step.
    last: Option<Span>,
    /// The statement of its next step, and the part of it that the step starts with.
    next: Option<(Span, Span)>,
}

impl Place {
    fn of(session: &Session, process: usize) -> Self {
        let (program, snapshot) = (&session.machine().program, &session.now.snapshot);
        let (state, site) = (&snapshot.state.processes[process], |site: u32| program.sites[site as usize]);
        let next =
            state.next(program).filter(|_| !matches!(state.status, Status::Ended | Status::Crashed)).map(|next| {
                // A statement may take several steps. Trying the next one tells which access it will make.
                let tried =
                    snapshot.clone().advance(session.machine(), &interleave_machine::step::Move::step(process), true);
                let split = tried.ok().filter(|step| step.unfinished || next.op != Op::Begin);
                let whole = if next.op == Op::Begin { site(next.site) } else { next.span };
                (site(next.site), split.and_then(|step| step.access_span()).unwrap_or(whole))
            });
        Self { process, last: snapshot.watches[process].site.filter(|_| state.status != Status::Ended).map(site), next }
    }
}

/// The listing of the given processes. With several, each has a marker, and `leader` is the one followed.
pub fn listing(session: &Session, listing: &Listing, processes: &[usize], leader: usize) -> Html {
    let places: Vec<Place> = processes.iter().map(|process| Place::of(session, *process)).collect();
    let Some(lead) = places.iter().find(|place| place.process == leader) else { return Html::default() };
    let followed = lead.next.map(|(statement, _)| statement).or(lead.last);
    let line = |line: &Line| {
        let is_next = |place: &&Place| place.next.is_some_and(|(statement, _)| line.holds_start_of(statement));
        let last = lead.last.is_some_and(|last| line.overlap(last).is_some());
        let part = lead.next.and_then(|(_, part)| line.overlap(part));
        let class = classes!(
            "line",
            // On the whole listing, a new leader's colour would have every line styled again.
            (last || part.is_some() || is_next(&lead)).then_some(colour(leader)),
            section_name(line.section),
            line.starts_routine.then_some("first"),
            last.then_some("last"),
            is_next(&lead).then_some("next"),
            followed.filter(|span| line.holds_start_of(*span)).map(|_| "followed"),
        );
        let markers = (processes.len() > 1).then(|| places.iter().filter(is_next).map(|it| it.process).collect());
        kept(None, Shown { stage: Same(session.stage.clone()), line: line.clone(), class, part, markers })
    };
    let label = match processes {
        [only] => format!("Code of {}", session.machine().name(*only)),
        _ => "Code".to_owned(),
    };
    let token = followed.map_or(0, |span| span.start as usize);
    html! {
        <Follow class="listing" {label} {token}>{ all(listing.lines.iter().map(line)) }</Follow>
    }
}

#[derive(PartialEq)]
struct Shown {
    stage: Same<Stage>,
    line: Line,
    class: Classes,
    /// What the leader's next step does.
    part: Option<Range<usize>>,
    /// In a listing of several processes, those whose next line this is.
    markers: Option<Vec<usize>>,
}

impl Part for Shown {
    fn draw(&self) -> Html {
        let (line, program) = (&self.line, &self.stage.machine.program);
        let markers = |ids: &Vec<usize>| tag("span", "markers", all(ids.iter().map(|id| badge(&self.stage, *id))));
        html! {
            <div class={self.class.clone()} ~style={format!("--depth: {}", line.depth)}>
                { tag("code", "", marked(&program.source, line.range.clone(), self.part.clone())) }
                { self.markers.as_ref().map(markers) }
                { all(program.remarks.iter().filter(|it| line.holds_start_of(it.span)).map(remark)) }
            </div>
        }
    }
}

fn remark(diagnostic: &Diagnostic) -> Html {
    tag("span", "remark", sentence(&diagnostic.message))
}

fn marked(source: &str, line: Range<usize>, part: Option<Range<usize>>) -> Html {
    let text = |range: Range<usize>| plain(source.get(range).unwrap_or_default());
    match part {
        Some(part) => {
            all([text(line.start..part.start), tag("mark", "", text(part.clone())), text(part.end..line.end)])
        }
        None => text(line),
    }
}

/// The whole source with line numbers, under the diagnostics.
pub fn program(source: &str, diagnostics: &[Diagnostic]) -> Html {
    let mut start = 0;
    let lines = source.split_inclusive('\n').map(|text| {
        let line = start..start + text.trim_end().len();
        start += text.len();
        let here = diagnostics.iter().filter(|it| (line.start..start).contains(&(it.span.start as usize)));
        let parts = diagnostics.iter().map(|it| it.span.range());
        let part = parts.map(|part| part.start.max(line.start)..part.end.min(line.end)).find(|part| !part.is_empty());
        let remarks = all(here.map(remark));
        tag("li", "", all([tag("code", "", marked(source, line, part)), remarks]))
    });
    all([all(diagnostics.iter().map(|it| diagnostic(source, it))), tag("ol", "program", all(lines))])
}

fn diagnostic(source: &str, diagnostic: &Diagnostic) -> Html {
    let (line, column) = diagnostic.span.line_and_column(source);
    let (class, word) = match diagnostic.severity {
        Severity::Error => ("diagnostic error", "Error"),
        Severity::Warning => ("diagnostic", "Warning"),
        _ => ("diagnostic", "Note"),
    };
    let place = span("place", &format!("{word} at line {line}, column {column}: "));
    let hint = diagnostic.hint.as_ref().map(|hint| tag("span", "hint", sentence(hint)));
    tag("p", class, all([place, sentence(&diagnostic.message), hint.unwrap_or_default()]))
}
