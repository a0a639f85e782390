//! Turns a scene's SVG tree into DOM.

use std::rc::Rc;

use interleave_scene::{Element, View, draw};
use yew::prelude::*;
use yew::virtual_dom::VTag;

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
            <div role="img" aria-label={description}>{ root.map(|root| node(root, dispatch)) }</div>
        </section>
    }
}

fn node(element: Element, dispatch: &Dispatch) -> Html {
    let mut tag = VTag::new(element.tag);
    tag.key = element.key.map(Into::into);
    element.attributes.into_iter().for_each(|(name, value)| set(&mut tag, name, value));
    if let Some(chosen) = element.steps {
        let dispatch = dispatch.clone();
        let step =
            move |event: MouseEvent| dispatch.send(Command::Move { chosen: chosen.clone(), join: event.shift_key() });
        tag.add_listener(Rc::new(yew::html::onclick::Wrapper::new(step.into())));
    }
    let children = element.children.into_iter().map(|child| node(child, dispatch));
    tag.add_child(all(element.text.as_deref().map(plain).into_iter().chain(children)));
    tag.into()
}
