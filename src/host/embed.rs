//! The page as a guest: embedded in another site, or saved as one file.

use std::cell::RefCell;
use std::rc::Rc;

use futures::StreamExt;
use futures::channel::mpsc::unbounded;
use interleave_protocol::embed::FrameMessage;
use wasm_bindgen::JsValue;
use web_sys::{Event, MessageEvent};

use super::height;
use super::messages::{self, Order, field, post};
use super::sight::Sight;
use crate::browser::{self, around, listen};
use crate::formats::run::Subject;
use crate::state::{Command, Screen, Session, Store};

/// None where the embed waits for its host to send what it shows.
pub fn subject_at(path: &str) -> Result<Option<Subject>, String> {
    (path != "hosted").then(|| Subject::at(path)).transpose()
}

struct Guest {
    store: Store,
    sight: Rc<Sight>,
    /// The session that the host last heard of.
    told: RefCell<Option<Rc<Session>>>,
}

pub fn start(store: &Store, subject: Result<Option<Subject>, String>) {
    open_links_outside(store);
    if store.get().host.embed().is_some() {
        leave_focus_alone();
        listen(&browser::window(), "hashchange", |_: &Event| drop(browser::window().location().reload())).forget();
    }
    height::report(store);
    let guest = Rc::new(Guest { store: store.clone(), sight: Sight::watch(store), told: RefCell::default() });
    let reporting = guest.clone();
    store.watch(
        |state| state.session().cloned(),
        move |_, present| {
            let before = reporting.told.borrow().clone();
            if let Some((before, present)) = before.zip(present) {
                messages::report(&before, &present);
                reporting.told.replace(Some(present));
            }
        },
    );

    let (queue, mut orders) = unbounded();
    let hear = move |event: &MessageEvent| {
        if messages::is_from_holder(event) && field(&event.data(), "target") == "interleave" {
            queue.unbounded_send(event.data()).ok();
        }
    };
    listen(&browser::window(), "message", hear).forget();
    wasm_bindgen_futures::spawn_local(async move {
        match subject.transpose() {
            Some(subject) => guest.show(subject).await,
            None => post(&FrameMessage::Waiting),
        }
        while let Some(message) = orders.next().await {
            let (id, error) =
                (field(&message, "id").as_f64().filter(|id| id.fract() == 0.0), guest.obey(&message).await.err());
            let state =
                guest.store.get().session().filter(|_| error.is_none()).map(|session| messages::state_of(session));
            post(&FrameMessage::Reply { id, state, error });
        }
    });
}

impl Guest {
    async fn show(&self, subject: Result<Subject, String>) {
        self.told.take();
        self.store.update(|state| {
            subject.and_then(|it| state.open_embedded(it)).unwrap_or_else(|reason| state.refuse(reason))
        });
        let screen =
            self.store.until(|state| Some(state.screen.clone()).filter(|it| !matches!(it, Screen::Loading(_)))).await;
        match screen {
            Screen::Playground(session) => {
                post(&FrameMessage::Ready { state: messages::state_of(&session) });
                self.told.replace(Some(session));
                self.sight.begin(self.store.get().host.embed().is_some_and(|options| options.autoplay));
            }
            Screen::Refusal(message) => post(&FrameMessage::Error { message }),
            _ => post(&FrameMessage::Error { message: "The program has errors, which the frame shows.".to_owned() }),
        }
    }

    async fn obey(&self, message: &JsValue) -> Result<(), String> {
        let command = match messages::read_order(message).await? {
            Order::Show(run) => {
                self.show(Ok(Subject::Run(run))).await;
                return Ok(());
            }
            Order::Run(command) => command,
        };
        let is_step = matches!(command, Command::Travel { .. });
        self.store.run(command);
        match &self.store.get().session().ok_or("No program is running.")?.notice {
            Some(refusal) if is_step => Err(format!("This step was not made: {refusal}.")),
            _ => Ok(()),
        }
    }
}

/// A frame has no way back, so links open beside it.
fn open_links_outside(store: &Store) {
    let host = store.get().host.clone();
    let redirect = move |event: &Event| {
        let Some(link) = around(event, "a[href]:not([download])") else { return };
        link.get_attribute("href")
            .filter(|it| it.starts_with('#'))
            .map(|it| link.set_attribute("href", &host.address(&it)));
        link.set_attribute("target", "_blank").ok();
    };
    listen(&browser::window(), "click", redirect).forget();
}

/// A click would bring the focus into the frame, and the host's keys, such as a slide deck's, would stop working.
fn leave_focus_alone() {
    let hear = |event: &Event| {
        let takes_keys = around(event, "input:not([type=checkbox]), select, textarea, .editor").is_some();
        if !takes_keys && !browser::document().has_focus().unwrap_or_default() {
            event.prevent_default();
        }
    };
    listen(&browser::window(), "mousedown", hear).forget();
}
