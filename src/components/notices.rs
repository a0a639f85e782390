//! Strips under the top bar, for news that belongs to no panel.

use yew::prelude::*;

use super::widgets::{StateProps, sentence, use_store};
use crate::browser;
use crate::state::State;

#[component]
pub fn Notices(StateProps { state }: &StateProps) -> Html {
    let store = use_store();
    let dismiss = |change: fn(&mut State)| html! { <button class="square" aria-label="Dismiss" onclick={store.on(change)}>{ "×" }</button> };
    html! {
        <>
            if state.editor.linked_edit.is_some() {
                <section class="strip" aria-label="Your edit">
                    <p role="status"><b>{ "Your edit of this program is kept." }</b>{ " This is the link’s own version." }</p>
                    <button class="primary" onclick={store.on(State::open_linked_edit)}>{ "Open my edit" }</button>
                    { dismiss(|state| state.editor_mut().linked_edit = None) }
                </section>
            }
            if let Some(news) = &state.view.news {
                <section class="strip" aria-label="News">
                    <p role="status">{ sentence(news) }</p>
                    { dismiss(|state| state.view.news = None) }
                </section>
            }
            // The open page goes on working from the files of its own release, so nothing is forced on it.
            if state.view.offers_update && state.presentation.is_none() {
                <aside class="strip" aria-label="Update">
                    <p role="status">{ "A new version is ready." }</p>
                    <button onclick={|_| drop(browser::window().location().reload())}>{ "Reload" }</button>
                    <button onclick={store.on(|state| state.view.offers_update = false)}>{ "Later" }</button>
                </aside>
            }
        </>
    }
}
