//! Turns a scene's SVG tree into DOM.

use std::mem::take;
use std::rc::Rc;

use interleave_scene::{Element, View, draw};
use yew::prelude::*;
use yew::virtual_dom::VTag;

use super::kept::{Part, kept};
use super::text::{all, plain, sentence, set, tag};
use crate::app::Dispatch;
use crate::model::{Command, Session};

pub fn view(session: &Session, narrow: bool, dispatch: &Dispatch) -> Html {
    let (now, binding) = (&session.now, &session.stage.setup.lesson.scene);
    let view =
        View { machine: session.machine(), snapshot: &now.snapshot, steps: &now.steps, alarms: &now.alarms, narrow };
    // A scene that does not fit the program says why, above one that fits any program.
    let (scene, refusal) = match draw(&binding.kind, &binding.names, &view) {
        Ok(scene) => (Some(scene), None),
        Err(reason) => (draw("auto", &[], &view).ok(), Some(reason).filter(|_| !session.stage.setup.is_edited())),
    };
    let style = scene.as_ref().map(|scene| format!("--width: {}; --height: {}", scene.width, scene.height));
    let (description, root) = scene.map(|scene| (scene.description, scene.root)).unzip();
    html! {
        <section class={classes!("card", "picture", (!now.alarms.is_empty()).then_some("alarmed"))} aria-label="Scene" ~style={style.unwrap_or_default()}>
            { refusal.map(|reason| tag("p", "notice", sentence(&reason))) }
            <div role="img" aria-label={description}>{ root.map(|root| layers(root, dispatch)) }</div>
        </section>
    }
}

/// The root's children are layers, and theirs are the things in the scene.
fn layers(mut root: Element, dispatch: &Dispatch) -> Html {
    // Without keys Yew matches children from the last, so one more at the end would change them all.
    let thing = |(index, thing): (usize, Element)| {
        let key = thing.key.as_deref().map_or_else(|| index.into(), Into::into);
        kept(Some(key), Thing(thing, dispatch.clone()))
    };
    let layer = |mut layer: Element| {
        let things = all(take(&mut layer.children).into_iter().enumerate().map(thing));
        node(&layer, things, dispatch)
    };
    let layers = all(take(&mut root.children).into_iter().map(layer));
    node(&root, layers, dispatch)
}

#[derive(PartialEq)]
struct Thing(Element, Dispatch);

impl Part for Thing {
    fn draw(&self) -> Html {
        tree(&self.0, &self.1)
    }
}

fn tree(element: &Element, dispatch: &Dispatch) -> Html {
    node(element, all(element.children.iter().map(|child| tree(child, dispatch))), dispatch)
}

fn node(element: &Element, children: Html, dispatch: &Dispatch) -> Html {
    let mut tag = VTag::new(element.tag);
    tag.key = element.key.as_deref().map(Into::into);
    element.attributes.iter().for_each(|(name, value)| set(&mut tag, name, value.clone()));
    if let Some(chosen) = element.steps.clone() {
        let dispatch = dispatch.clone();
        let step =
            move |event: MouseEvent| dispatch.send(Command::Move { chosen: chosen.clone(), join: event.shift_key() });
        tag.add_listener(Rc::new(yew::html::onclick::Wrapper::new(step.into())));
    }
    tag.add_children(element.text.as_deref().map(plain));
    tag.add_child(children);
    tag.into()
}
