//! The algorithms side by side. A worker of its own fills the table in, row by row.

use std::cell::RefCell;

use yew::prelude::*;

use super::dom::{element, fill, keyed};
use super::line::{Line, Reply};
use crate::data::request;
use crate::view::text::{plain, tag};

thread_local!(static LINE: RefCell<Option<Line>> = const { RefCell::new(None) });

pub fn comparison() -> Html {
    let parts = vec![
        tag("h2", "", plain("The algorithms side by side")),
        element("p", &[("role", "status")], Vec::new()),
        element("div", &[("class", "comparison-body")], Vec::new()),
    ];
    keyed("main", "document lessons-page wide", vec![element("section", &[("class", "card comparison")], parts)])
}

/// The worker lives for as long as the comparison is on the screen.
pub fn keep(shown: bool) {
    LINE.with_borrow_mut(|line| {
        if !shown {
            *line = None;
        } else if line.is_none() {
            line.insert(Line::open(hear)).send(&request("compare", &[]));
            say("Checking…");
        }
    });
}

fn say(status: &str) {
    fill(".comparison > [role=status]", status);
}

fn hear(reply: Reply) {
    match reply {
        Reply::Progress(body) | Reply::Answer(body) => {
            fill(".comparison-body", &body.text("table"));
            say(&body.text("status"));
        }
        Reply::Failure(reason) => say(&reason),
    }
}
