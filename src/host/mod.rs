//! Ties the state to whatever holds the page: the site and its addresses, an embedding page, or a single file.

mod embed;
mod height;
mod keys;
mod messages;
mod sight;
mod site;
mod window;

use std::rc::Rc;

use crate::browser;
use crate::formats::embed::Options;
use crate::formats::route::Route;
use crate::formats::run::SavedFile;
use crate::state::{Frame, Host, State, Store};

/// Makes the state, opens what is asked for, and listens for as long as the page lives.
pub fn start() -> Store {
    let saved = browser::find("#subject").and_then(|block| serde_json::from_str(&block.text_content()?).ok());
    let here = browser::window().location().href().unwrap_or_default();
    let site: Rc<str> = here.split(['?', '#']).next().unwrap_or_default().into();
    let begin = |site, frame| {
        let store = Store::new(State::new(Host { site, frame }));
        window::follow(&store);
        keys::listen(&store);
        store
    };
    match (saved, Route::parse(&browser::address())) {
        (Some(SavedFile { site, subject }), _) => {
            let store = begin(site.into(), Some(Frame::SingleFile));
            embed::start(&store, Ok(Some(subject)));
            store
        }
        (None, Route::Embed(address)) => {
            let (path, query) = address.split_once('?').unwrap_or((&address, ""));
            let given = web_sys::UrlSearchParams::new_with_str(query).ok();
            let options = Options::read(|name| given.as_ref()?.get(name));
            let store = begin(site, Some(Frame::Embed(Rc::new(options.clone().unwrap_or_default()))));
            embed::start(&store, options.and_then(|_| embed::subject_at(path.trim_end_matches('/'))));
            store
        }
        (None, _) => {
            let store = begin(site, None);
            site::start(&store);
            store
        }
    }
}
