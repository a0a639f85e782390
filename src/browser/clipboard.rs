//! Copying text.

use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{ClipboardEvent, HtmlDocument};

use super::{document, listen, window};

/// Returns whether it worked.
pub async fn copy(text: String) -> bool {
    let clipboard = window().navigator().clipboard();
    if !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&text)).await.is_ok() {
        return true;
    }
    // Frames and plain http have no clipboard API, but still have the old command.
    let _filling = listen(&document(), "copy", move |event: &ClipboardEvent| {
        event.clipboard_data().map(|data| data.set_data("text/plain", &text));
        event.prevent_default();
    });
    document().unchecked_into::<HtmlDocument>().exec_command("copy").unwrap_or_default()
}
