//! Turns a scene's SVG tree into DOM.

use std::rc::Rc;

use interleave_scene::{Element, Scene};
use yew::prelude::*;
use yew::virtual_dom::{Key, VTag};

use super::widgets::{sentence, use_store};
use crate::state::{Command, Store};

#[derive(Properties)]
pub struct SceneCardProps {
    pub scene: Option<Rc<Scene>>,
    /// A scene that does not fit the program says why, above one that does.
    pub refusal: Option<String>,
    pub is_alarmed: bool,
}

impl PartialEq for SceneCardProps {
    /// Each moment is drawn once, and a drawing is too large to compare.
    fn eq(&self, other: &Self) -> bool {
        self.scene.as_ref().map(Rc::as_ptr) == other.scene.as_ref().map(Rc::as_ptr)
    }
}

#[component]
pub fn SceneCard(SceneCardProps { scene, refusal, is_alarmed }: &SceneCardProps) -> Html {
    let store = use_store();
    // The root's children are layers, and theirs are the things in the scene.
    let layer = |layer: &Element| {
        let things = layer.children.iter().enumerate().map(|(index, thing)| {
            // Without keys Yew matches children from the last, so one more at the end would change them all.
            let key: Key = thing.key.as_deref().map_or_else(|| index.into(), Into::into);
            html! { <Thing {key} element={thing.clone()} store={store.clone()} /> }
        });
        node(layer, things.collect(), None)
    };
    html! {
        <section class={classes!("card", "picture", is_alarmed.then_some("alarmed"))} aria-label="Scene">
            if let Some(reason) = refusal { <p class="notice">{ sentence(reason) }</p> }
            if let Some(scene) = scene {
                <div role="img" aria-label={scene.description.clone()} ~style={format!("--ratio: {} / {}", scene.width, scene.height)}>
                    { node(&scene.root, scene.root.children.iter().map(layer).collect(), None) }
                </div>
            }
        </section>
    }
}

#[derive(Properties, PartialEq)]
struct ThingProps {
    element: Element,
    store: Store,
}

/// A step leaves most things as they were, and those are not drawn again.
#[component]
fn Thing(ThingProps { element, store }: &ThingProps) -> Html {
    svg(element, Some(store))
}

/// With a store, a click on a figure moves it.
pub fn svg(element: &Element, store: Option<&Store>) -> Html {
    node(element, element.children.iter().map(|child| svg(child, store)).collect(), store)
}

fn node(element: &Element, children: Html, store: Option<&Store>) -> Html {
    let mut tag = VTag::new(element.tag);
    tag.key = element.key.as_deref().map(Into::into);
    for (name, value) in element.attributes.iter().cloned() {
        // A strict content security policy refuses `style` as an attribute, and allows it as a property.
        if name == "style" { tag.add_property(name, value) } else { tag.add_attribute(name, value) }
    }
    if let Some((chosen, store)) = element.steps.clone().zip(store) {
        let step = store.with(move |state, event: MouseEvent| {
            state.run(Command::Move { chosen: chosen.clone(), join: event.shift_key() })
        });
        tag.add_listener(Rc::new(yew::html::onclick::Wrapper::new(step)));
    }
    tag.add_children(element.text.as_deref().map(Html::from));
    tag.add_child(children);
    tag.into()
}
