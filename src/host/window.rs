//! What every window follows: its size and title, auto-play's timer, and the pause after typing.

use gloo_timers::callback::Interval;
use interleave_protocol::embed::Solved;
use web_sys::{CustomEvent, CustomEventInit, Event};

use super::messages;
use crate::browser::timing::sleep;
use crate::browser::{self, listen};
use crate::state::{Command, State, Store};

const PAUSE_MILLISECONDS: u32 = 300;

pub fn follow(store: &Store) {
    // The reader may have chosen larger type than usual.
    let (usual_pixel, measuring) = (browser::pixel(), store.clone());
    let measure = move || {
        let (width, height) = browser::window_size();
        measuring.update(|state| state.view.window = (width / usual_pixel, height / usual_pixel));
    };
    measure();
    listen(&browser::window(), "resize", move |_: &Event| measure()).forget();
    // Every length is in `rem`. `zoom` would not do, since Safari does not apply it to the window's units.
    store.watch(State::scale, |_, scale| {
        drop(browser::root().style().set_property("font-size", &format!("{:.2}%", 100.0 * scale)))
    });
    store.watch(State::title, |_, title| browser::document().set_title(&title));

    store.work_on(
        |state| state.session()?.tick_interval(),
        |store, milliseconds| async move {
            let _timer = Interval::new(milliseconds, move || store.run(Command::Tick));
            std::future::pending().await
        },
    );
    store.work_on(
        |state| state.editor.is_typing.then(|| state.editor.text.clone()),
        |store, _| async move {
            sleep(PAUSE_MILLISECONDS).await;
            store.update(State::compile);
        },
    );
    let solved = |state: &State| {
        state.challenge.as_ref().filter(|play| play.solution.is_some()).map(|it| it.challenge.entry.id.clone())
    };
    store.watch(solved, |store, challenge| {
        let link = store.get().challenge.as_ref().and_then(|play| Some(play.solution.as_ref()?.link.clone()));
        if let Some((challenge, link)) = challenge.zip(link) {
            tell_of_solution(store, Solved { challenge, link });
        }
    });
}

fn tell_of_solution(store: &Store, solved: Solved) {
    let content = CustomEventInit::new();
    content.set_detail(&browser::to_js(&solved));
    CustomEvent::new_with_event_init_dict("interleave-solved", &content)
        .and_then(|it| browser::window().dispatch_event(&it))
        .ok();
    if store.get().host.is_framed() {
        messages::post(&interleave_protocol::embed::FrameMessage::Solved(solved));
    }
}
