//! The part of the Export tab that saves the scene as a picture.

use web_sys::Element;
use yew::prelude::*;

use super::parts::stem_of;
use super::picture::Picture;
use crate::browser::files::download;
use crate::components::scene::svg;
use crate::components::widgets::{Checkbox, SessionProps};

#[component]
pub fn SceneExport(SessionProps { session }: &SessionProps) -> Html {
    let (easel, is_headed, failure) = (use_node_ref(), use_state(|| true), use_state(String::new));
    let scene = use_memo((), |()| session.stage.draw(&session.now, false));
    let saver = |extension: &'static str| {
        let (easel, scene, is_headed, failure) = (easel.clone(), scene.clone(), *is_headed, failure.setter());
        let name = format!("{}-m{}.{extension}", stem_of(session), session.cursor());
        let title = format!("{}, at M{}", session.stage.setup.lesson.title, session.cursor());
        move |_| {
            let Some((easel, scene)) = easel.cast::<Element>().zip(scene.as_ref().as_ref()) else { return };
            let (picture, name, failure) =
                (Picture::of(&easel, scene, &title, is_headed), name.clone(), failure.clone());
            wasm_bindgen_futures::spawn_local(async move {
                let file = if extension == "png" { picture.png().await } else { Ok(picture.svg()) };
                failure.set(file.map(|file| download(&name, &file)).err().unwrap_or_default());
            });
        }
    };
    let (save_svg, save_png, set_headed) = (saver("svg"), saver("png"), is_headed.setter());
    html! {
        <section>
            <div class="export-row">
                <h3>{ "Scene" }</h3>
                <span>
                    <p>{ "This moment, in this theme." }</p>
                    <Checkbox label="With its title" checked={*is_headed} onchange={move |it| set_headed.set(it)} />
                </span>
                <button onclick={save_svg}>{ "Download SVG" }</button>
                <button onclick={save_png}>{ "Download PNG" }</button>
            </div>
            <p class="notice" role="alert">{ &*failure }</p>
            // A copy is never hidden, pointed at or half-way through a move.
            <div class="card easel" ref={easel} aria-hidden="true">{ scene.as_ref().as_ref().map(|scene| svg(&scene.root, None)) }</div>
        </section>
    }
}
