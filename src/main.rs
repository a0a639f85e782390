//! The page. Each module uses only those below it: `components` and `host`, `worker`, `state`, `formats`, `browser`.

mod browser;
mod components;
mod formats;
mod host;
mod markdown;
mod state;
mod worker;

use wasm_bindgen::UnwrapThrowExt;

fn main() {
    // The loader shows whatever is thrown, so a panic leaves a message and not a dead page.
    let report = |panic: &std::panic::PanicHookInfo| wasm_bindgen::throw_str(&panic.to_string());
    std::panic::set_hook(Box::new(report));
    yew::set_custom_panic_hook(Box::new(report));
    let store = host::start();
    worker::start(&store);
    let root = browser::find("#app").unwrap_throw();
    root.set_text_content(None);
    yew::Renderer::<components::App>::with_root_and_props(root.into(), components::AppProps { store }).render();
}
