//! Holds CodeMirror, and keeps it in step with the state. It is fetched when it is first needed.

use std::cell::{Cell, RefCell};

use js_sys::{Object, Reflect};
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::prelude::*;

use super::saving::save;
use crate::browser::loader::{CodeEditor, open_editor};
use crate::browser::to_js;
use crate::components::widgets::{StateProps, colour, use_store};
use crate::state::{Store, colours, markers};

// There is one for the whole visit, so that its undo history outlasts closing the panel.
thread_local!(static EDITOR: RefCell<Option<CodeEditor>> = const { RefCell::new(None) });
thread_local!(static GRANTED_FOCUS_WISHES: Cell<u32> = const { Cell::new(0) });

pub fn with_editor<T>(order: impl FnOnce(&CodeEditor) -> T) -> Option<T> {
    EDITOR.with_borrow(Clone::clone).as_ref().map(order)
}

#[component]
pub fn CodeMirror(StateProps { state }: &StateProps) -> Html {
    let (store, node, editor) = (use_store(), use_node_ref(), with_editor(Clone::clone));
    let (failures, tries, redraw) = (use_state(|| 0), use_state(|| 0), use_force_update());
    let (listening, failed) = (store.clone(), failures.setter());
    use_effect_with(*tries, move |tries| {
        let tries = *tries;
        wasm_bindgen_futures::spawn_local(async move {
            if with_editor(|_| ()).is_none() {
                match open_editor(&listener(&listening)).await {
                    Ok(editor) => EDITOR.with_borrow_mut(|known| _ = known.get_or_insert(editor.unchecked_into())),
                    Err(_) => failed.set(tries + 1),
                }
                redraw.force_update();
            }
        });
    });
    use_effect_with((editor.clone(), node.clone()), |(editor, node)| {
        editor.as_ref().zip(node.cast::<Element>()).inspect(|(editor, parent)| editor.attach(parent));
    });
    let own = &state.editor;
    let now = state.session().map(|session| session.now.clone());
    use_effect_with((editor, own.clone(), now), move |(editor, ..)| {
        // The user may have typed on since this was drawn.
        let (Some(editor), state) = (editor, store.get()) else { return };
        editor.show_text(&state.editor.text, state.editor.generation);
        if !state.editor.is_typing {
            editor.show_reading(to_js(&*state.editor.reading));
            let running = state.session().filter(|_| !state.editor.is_stale);
            editor.show_markers(to_js(&running.map(|session| markers(session, colour)).unwrap_or_default()));
        }
        if GRANTED_FOCUS_WISHES.replace(state.editor.focus_wishes) != state.editor.focus_wishes {
            editor.focus();
        }
    });
    let has_failed = *failures > *tries;
    html! {
        <>
            if has_failed { <button class="retry" onclick={move |_| tries.set(*tries + 1)}>{ "The editor could not be loaded. Try again" }</button> }
            // Yew must never give this children.
            <div class="editor-code" ref={node} />
        </>
    }
}

/// `Listener` in web/editor/main.ts.
fn listener(store: &Store) -> JsValue {
    let [changing, marking, saving] = [(); 3].map(|()| store.clone());
    let changed = move |text: String, is_typed: bool| {
        changing.update(|state| if is_typed { state.type_text(&text) } else { state.replace_text(&text) })
    };
    let functions = [
        ("changed", Closure::<dyn Fn(String, bool)>::new(changed).into_js_value()),
        (
            "mark",
            Closure::<dyn Fn(usize, bool)>::new(move |line, critical| {
                marking.update(|state| state.mark_line(line, critical))
            })
            .into_js_value(),
        ),
        ("save", Closure::<dyn Fn()>::new(move || save(&saving)).into_js_value()),
        ("colours", Closure::<dyn Fn(String) -> JsValue>::new(|text: String| to_js(&colours(&text))).into_js_value()),
    ];
    let listener = Object::new();
    functions.iter().for_each(|(name, function)| drop(Reflect::set(&listener, &(*name).into(), function)));
    listener.into()
}
