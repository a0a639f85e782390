//! The timeline table. Only the rows near the visible ones exist, so a long run costs no more than a short one.

mod layout;

use std::cell::Cell;
use std::rc::Rc;

use layout::Layout;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::follow::reveal;
use super::kept::Same;
use super::text::{all, plain, tag};
use crate::app::Dispatch;
use crate::model::{Command, Session};

/// In pixels. The style sheet takes it from here.
const ROW_HEIGHT: i32 = 28;
/// With more processes than this, the table starts with a narrow lane for each.
const MAX_FULL_COLUMNS: usize = 3;

#[derive(Properties)]
pub struct TimelineProps {
    pub session: Rc<Session>,
    pub dispatch: Dispatch,
}

impl PartialEq for TimelineProps {
    /// Every change to the run makes a new present moment.
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.session.now, &other.session.now)
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Viewing {
    /// The user has scrolled to this row while the cursor was on that one.
    scrolled: Option<(usize, usize)>,
    /// The user wants lanes, or full columns.
    lanes: Option<bool>,
}

#[component]
pub fn Timeline(TimelineProps { session, dispatch }: &TimelineProps) -> Html {
    let (frame, viewing) = (use_node_ref(), use_state_eq(Viewing::default));
    let (history, cursor) = (&session.history, session.cursor());
    let crowded = session.machine().processes.len() > MAX_FULL_COLUMNS;
    let lanes = crowded && viewing.lanes.unwrap_or(true);
    // To ask for the height while drawing would make the browser lay the page out twice.
    let height = use_memo((), |()| Cell::new(40 * ROW_HEIGHT));
    let measured = height.clone();
    use_effect_with((frame.clone(), cursor), move |(frame, _)| {
        if let Some(frame) = frame.cast::<HtmlElement>() {
            measured.set(frame.client_height());
            let heading = frame.query_selector("thead").ok().flatten();
            reveal(&frame, heading.map_or(0, |heading| heading.client_height()));
        }
    });

    let reach = (height.get() / ROW_HEIGHT + 2) as usize;
    let centre = viewing.scrolled.filter(|(_, at)| *at == cursor).map_or(cursor, |(row, _)| row).min(history.last());
    let (first, last) = (history.first(), history.last());
    let (from, to) = (centre.saturating_sub(reach).max(first), (centre + reach).min(last));
    let onscroll = {
        let viewing = viewing.clone();
        move |event: Event| {
            let frame = event.target_unchecked_into::<HtmlElement>();
            height.set(frame.client_height());
            let top = first + (frame.scroll_top() / ROW_HEIGHT) as usize;
            let bottom = last.min(top + (height.get() / ROW_HEIGHT) as usize);
            if top < from || bottom > to {
                viewing.set(Viewing { scrolled: Some((top.midpoint(bottom), cursor)), ..*viewing });
            }
        }
    };

    let shape = (Same(session.stage.clone()), lanes, last.ilog10() as usize + 1);
    let layout = use_memo(shape, |(stage, lanes, digits)| Layout::new(&stage.0, *lanes, *digits));
    let mut rows = Vec::new();
    let lap = session.lap();
    history.visit(session.machine(), from..=to, |snapshot, steps| {
        let moment = snapshot.moment;
        let class = classes!(
            (moment == cursor).then_some("followed"),
            (moment > cursor).then_some("future"),
            crate::check::loop_class(lap, moment)
        );
        rows.push(html! {
            <tr key={moment} {class} aria-rowindex={(moment + 2 - first).to_string()}
                aria-current={(moment == cursor).then_some("step")} onclick={dispatch.on(Command::Go(moment))}>
                { layout.row(snapshot, steps) }
            </tr>
        });
    });
    let gap = |rows: usize| rows * ROW_HEIGHT as usize;
    let style = format!("--row: {ROW_HEIGHT}px; --before: {}px; --after: {}px", gap(from - first), gap(last - to));
    let toggle = move |_| viewing.set(Viewing { lanes: Some(!lanes), ..*viewing });
    html! {
        <>
            <div class="timeline" ref={frame} tabindex="0" ~style={style} {onscroll}>
                <table aria-label="Timeline" aria-rowcount={(last + 2 - first).to_string()}
                    ~style={format!("min-width: {}px", layout.width())}>
                    <thead><tr aria-rowindex="1">{ layout.headings() }</tr></thead>
                    <tbody>{ all(rows) }</tbody>
                </table>
            </div>
            if first > 1 { { tag("p", "forgotten", plain(&format!("The moments before M{first} are no longer kept."))) } }
            if crowded {
                <label class="full-columns"><input type="checkbox" checked={!lanes} onchange={toggle} />{ "Full columns" }</label>
            }
        </>
    }
}
