//! Words and small marks that every part of the page shares.

use interleave_machine::step::Section;
use yew::prelude::*;
use yew::virtual_dom::VTag;

use super::colour;
use super::kept::{Part, kept};
use crate::markdown::Node;
use crate::model::Stage;

/// An element with nothing but a class and content.
pub fn tag(name: &'static str, class: impl Into<AttrValue>, content: Html) -> Html {
    let (mut tag, class) = (VTag::new(name), class.into());
    if !class.is_empty() {
        tag.add_attribute("class", class);
    }
    tag.add_child(content);
    tag.into()
}

/// A strict content security policy refuses `style` as an attribute, and allows it as a property.
pub fn set(tag: &mut VTag, name: &'static str, value: String) {
    if name == "style" { tag.add_property(name, value) } else { tag.add_attribute(name, value) }
}

pub fn all(parts: impl IntoIterator<Item = Html>) -> Html {
    Html::from(yew::virtual_dom::VList::with_children(parts.into_iter().collect(), None))
}

pub fn plain(text: &str) -> Html {
    Html::from(text.to_owned())
}

pub fn span(class: &'static str, text: &str) -> Html {
    tag("span", class, plain(text))
}

pub fn button(class: &'static str, label: &str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button {class} {onclick}>{ plain(label) }</button> }
}

/// A sentence from the machine, which sets code between backticks.
pub fn sentence(text: &str) -> Html {
    let part = |(index, part)| if index % 2 == 1 { tag("code", "", plain(part)) } else { plain(part) };
    all(text.split('`').enumerate().map(part))
}

pub fn markdown(nodes: Vec<Node>) -> Html {
    all(nodes.into_iter().map(|node| match node {
        Node::Text(text) => Html::from(text),
        Node::Element(name, children) => tag(name, "", markdown(children)),
        Node::Link(href, children) => html! { <a {href} rel="noreferrer">{ markdown(children) }</a> },
    }))
}

pub fn badge(stage: &Stage, process: usize) -> Html {
    let name = stage.machine.name(process).to_owned();
    let label = stage.badges.get(process).map_or("?", String::as_str);
    html! { <span class={classes!("badge", colour(process))} title={name}>{ plain(label) }</span> }
}

pub fn section_name(section: Section) -> &'static str {
    match section {
        Section::Remainder => "remainder",
        Section::Entry => "entry",
        Section::Critical => "critical",
        Section::Exit => "exit",
        Section::Outside => "outside",
    }
}

/// A drop-down menu of (value, label).
pub fn menu(label: &str, options: Vec<(String, String)>, chosen: &str, onchange: Callback<Event>) -> Html {
    html! { <select aria-label={label.to_owned()} {onchange}>{ kept(None, Options(options, chosen.to_owned())) }</select> }
}

#[derive(PartialEq)]
struct Options(Vec<(String, String)>, String);

impl Part for Options {
    fn draw(&self) -> Html {
        let Self(options, chosen) = self;
        // A browser ignores `selected` on an option that the user has touched, so a change of choice makes new options.
        let option = |(value, text): &(String, String)| {
            html! { <option key={format!("{value} {chosen}")} value={value.clone()} selected={value == chosen}>{ plain(text) }</option> }
        };
        all(options.iter().map(option))
    }
}

pub fn number_field(label: &str, value: i64, (least, most): (i32, i32), onchange: Callback<Event>) -> Html {
    // Auto-play and the checker redraw the page at any time, and that must not undo what is being typed.
    let value = crate::browser::being_typed(label).unwrap_or_else(|| value.to_string());
    let (min, max) = (least.to_string(), most.to_string());
    html! { <input type="number" aria-label={label.to_owned()} {value} {min} {max} {onchange} /> }
}
