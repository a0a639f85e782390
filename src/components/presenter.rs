//! The presenter's few controls, at the right of the top bar.

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use super::widgets::{Checkbox, Menu, StateProps, truth, use_focus, use_store};
use crate::browser::{self, listen};
use crate::formats::embed::Panel;
use crate::state::{Store, Wish};

#[component]
pub fn PresenterBar(StateProps { state }: &StateProps) -> Html {
    let (store, node) = (use_store(), use_focus((), true));
    use_effect_with(store.clone(), |store| {
        browser::fill_screen(true);
        let store = store.clone();
        let listener = listen(&browser::document(), "fullscreenchange", move |_: &Event| follow_full_screen(&store));
        move || {
            drop(listener);
            browser::fill_screen(false);
            // The button is drawn as this bar goes.
            Timeout::new(0, || drop(browser::find("button.present").map(|button| button.focus()))).forget();
        }
    });
    let Some(choices) = state.presentation.as_ref().map(|presentation| &presentation.choices) else {
        return Html::default();
    };
    let wishing = |face: &'static str, name: &'static str, wish: Wish, keys: &str| {
        html! {
            <button class="stays" aria-label={name} title={format!("{name} ({keys})")} aria-pressed={(wish == Wish::Ask).then(|| truth(state.is_asking()))}
                onclick={store.on(move |state| state.grant(wish))}>{ face }</button>
        }
    };
    let panel = |panel: Panel| {
        html! {
            <Checkbox label={panel.title()} checked={choices.panels.contains(&panel)}
                onchange={store.on(move |state| state.prefer(|choices| choices.panels = panel.toggled(&choices.panels)))} />
        }
    };
    let position = state.session().map(|session| format!("M{} of {}", session.cursor(), session.history.last()));
    html! {
        <div class="presenter-bar" role="group" aria-label="Presenter" tabindex="-1" ref={node}>
            { wishing("◂", "Previous moment", Wish::Back, "PageUp") }
            <span class="position">{ position }</span>
            { wishing("▸", "Following moment", Wish::Forward, "PageDown") }
            { wishing("What next?", "What next?", Wish::Ask, "B or full stop") }
            <Menu label="Panels">
                <fieldset><legend>{ "Show" }</legend>{ for Panel::ALL.map(panel) }</fieldset>
                <div class="choices">
                    <p class="sizing">
                        { "Size" }{ wishing("−", "Smaller", Wish::Smaller, "-") }
                        <span class="position">{ format!("{}%", choices.size) }</span>{ wishing("+", "Larger", Wish::Larger, "+") }
                    </p>
                    <Checkbox label="Ask before every step" checked={choices.ask_first}
                        onchange={store.with(|state, asks| state.prefer(|choices| choices.ask_first = asks))} />
                    <button class="full-screen" title="Full screen (F5)" onclick={|_| browser::fill_screen(true)}>{ "Full screen" }</button>
                </div>
            </Menu>
            <button title="Stop presenting (Escape)" onclick={store.on(|state| state.presentation = None)}>{ "Leave" }</button>
        </div>
    }
}

/// In full screen the browser keeps Escape to itself. If it was meant for a dialog or a menu, the class goes on.
fn follow_full_screen(store: &Store) {
    if browser::document().fullscreen_element().is_some() || browser::find("dialog[open], .question").is_some() {
        return;
    }
    match browser::find(".menu[open]") {
        Some(menu) => drop(menu.remove_attribute("open")),
        None => store.update(|state| state.presentation = None),
    }
}
