//! The page. `model` holds the truth and knows no browser; `view` draws it; `browser` feeds it events.

mod app;
mod browser;
mod check;
mod data;
mod editor;
mod host;
mod keys;
mod markdown;
mod model;
mod view;

fn main() {
    // The boot script shows whatever is thrown, so a panic leaves a message and not a dead page.
    yew::set_custom_panic_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    yew::Renderer::<app::App>::with_root(browser::take_root()).render();
}
