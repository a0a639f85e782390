//! The clock, and waiting.

use futures::channel::oneshot;
use gloo_timers::callback::Timeout;
use wasm_bindgen::prelude::*;

/// Milliseconds since 1970, and the same in ISO 8601. Outside a browser, time stands still.
pub fn now() -> (u64, String) {
    if !cfg!(target_family = "wasm") {
        return (0, "1970-01-01T00:00:00.000Z".to_owned());
    }
    let date = js_sys::Date::new_0();
    (date.get_time() as u64, date.to_iso_string().into())
}

/// An ISO 8601 time, as the reader writes it.
pub fn local_time(time: &str) -> String {
    let options = super::to_js(&serde_json::json!({ "dateStyle": "short", "timeStyle": "short" }));
    js_sys::Date::new(&time.into()).to_locale_string("default", &options).into()
}

pub async fn sleep(milliseconds: u32) {
    let (wake, woken) = oneshot::channel();
    let _timer = Timeout::new(milliseconds, move || wake.send(()).unwrap_or_default());
    woken.await.unwrap_or_default();
}

pub fn before_next_paint(action: impl FnOnce() + 'static) {
    super::window().request_animation_frame(Closure::once_into_js(action).unchecked_ref()).ok();
}

/// A background tab, or a frame that is out of sight, is never painted. There it does not wait for long.
pub async fn after_paint() {
    let (wake, woken) = oneshot::channel();
    before_next_paint(move || wake.send(()).unwrap_or_default());
    futures::future::select(woken, std::pin::pin!(sleep(100))).await;
    sleep(0).await;
}
