//! Tells the host how tall the frame should be. At any other height, the panels shrink or stretch to fit.

use interleave_protocol::embed::FrameMessage;

use super::messages::{holder, post};
use crate::browser;
use crate::browser::timing::sleep;
use crate::state::Store;

const BETWEEN_MEASUREMENTS: u32 = 250;

pub fn report(store: &Store) {
    let (Some(holder), store) = (holder(), store.clone()) else { return };
    wasm_bindgen_futures::spawn_local(async move {
        // With the width, and the screen, that it was measured for.
        let (mut reported, mut occasion) = (0, String::new());
        loop {
            sleep(if reported == 0 { 20 } else { BETWEEN_MEASUREMENTS }).await;
            let state = store.get();
            if let Some(needed) = preferred_height() {
                let present = format!("{} {} {}", browser::window_size().0, state.title(), state.editor.is_open);
                // Within one screen it only grows, so that the host's page does not jump back and forth with the steps.
                let height = if present == std::mem::replace(&mut occasion, present.clone()) {
                    needed.max(reported)
                } else {
                    needed
                };
                if height != std::mem::replace(&mut reported, height) {
                    post(&FrameMessage::Resize { height });
                    holder
                        .post_message(
                            &browser::to_js(&serde_json::json!({ "subject": "lti.frameResize", "height": height })),
                            "*",
                        )
                        .ok();
                }
            }
            store.until(|now| (*now != *state).then_some(())).await;
        }
    });
}

fn preferred_height() -> Option<u32> {
    let page = browser::find("#app:has(main)").filter(|_| browser::window_size().0 > 0.0)?;
    // The styles then give every panel its preferred height, whatever the frame's.
    page.class_list().add_1("measuring").ok()?;
    let height = page.get_bounding_client_rect().height().ceil() as u32;
    page.class_list().remove_1("measuring").ok()?;
    Some(height)
}
