//! A frame plays only while it can be seen: on the screen, in the front tab, and on a deck's present slide.

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen::prelude::*;
use web_sys::{Event, IntersectionObserver, IntersectionObserverEntry, MessageEvent};

use super::messages::is_from_holder;
use crate::browser::{self, listen};
use crate::state::{Command, Store};

pub struct Sight {
    store: Store,
    is_scrolled_away: Cell<bool>,
    is_on_another_slide: Cell<bool>,
    /// It is to play as soon as it is seen.
    owes_playing: Cell<bool>,
    /// The moment that auto-play began at, until the reader or a deck has had a hand in it.
    beginning: Cell<Option<usize>>,
}

impl Sight {
    pub fn watch(store: &Store) -> Rc<Self> {
        let sight = Rc::new(Self {
            store: store.clone(),
            is_scrolled_away: Cell::new(true),
            is_on_another_slide: Cell::default(),
            owes_playing: Cell::default(),
            beginning: Cell::default(),
        });
        let [on_scroll, on_tab, on_slide] = [(); 3].map(|()| sight.clone());
        let scrolled = Closure::<dyn Fn(js_sys::Array)>::new(move |changes: js_sys::Array| {
            on_scroll
                .is_scrolled_away
                .set(!changes.at(-1).unchecked_into::<IntersectionObserverEntry>().is_intersecting());
            on_scroll.settle();
        });
        IntersectionObserver::new(scrolled.into_js_value().unchecked_ref()).map(|it| it.observe(&browser::root())).ok();
        listen(&browser::document(), "visibilitychange", move |_: &Event| on_tab.settle()).forget();
        // A deck says that a slide has stopped only once, perhaps before anything is shown.
        listen(&browser::window(), "message", move |event: &MessageEvent| on_slide.hear_deck(event)).forget();
        for name in ["pointerdown", "keydown"] {
            let sight = sight.clone();
            listen(&browser::window(), name, move |_: &Event| sight.beginning.set(None)).forget();
        }
        sight
    }

    /// Something new is shown.
    pub fn begin(&self, autoplay: bool) {
        self.owes_playing.set(autoplay);
        self.beginning.set(self.store.get().session().filter(|_| autoplay).map(|session| session.cursor()));
        self.settle();
    }

    fn hear_deck(&self, event: &MessageEvent) {
        let (starts, stops) = (event.data() == "slide:start", event.data() == "slide:stop");
        if !(is_from_holder(event) && (starts || stops)) {
            return;
        }
        // A slide that is yet to come is only transparent, which a frame cannot tell, so it may have played unseen.
        if let Some(beginning) = starts.then(|| self.beginning.take()).flatten() {
            self.store.run(Command::Go(beginning));
            self.owes_playing.set(true);
        }
        self.is_on_another_slide.set(stops);
        self.settle();
    }

    fn settle(&self) {
        let is_hidden = self.is_scrolled_away.get() || self.is_on_another_slide.get() || browser::document().hidden();
        if is_hidden && self.store.get().session().is_some_and(|session| session.playback.playing) {
            self.owes_playing.set(true);
            self.store.run(Command::Playing(false));
        } else if !is_hidden && self.owes_playing.take() {
            self.store.run(Command::Playing(true));
        }
    }
}
