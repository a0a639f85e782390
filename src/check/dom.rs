//! Small elements, and the parts of the page that the worker's markup fills.

use web_sys::Element;
use yew::html::onclick::Wrapper;
use yew::prelude::*;
use yew::virtual_dom::VTag;

use crate::browser;
use crate::view::text::set;

/// An attribute with an empty value is left out.
pub type Attributes<'a> = &'a [(&'static str, &'a str)];

fn build(name: &'static str, attributes: Attributes, children: Vec<Html>) -> VTag {
    let mut element = VTag::new(name);
    for (name, value) in attributes.iter().filter(|(_, value)| !value.is_empty()) {
        set(&mut element, name, value.to_string());
    }
    for child in children {
        element.add_child(child);
    }
    element
}

pub fn element(name: &'static str, attributes: Attributes, children: Vec<Html>) -> Html {
    build(name, attributes, children).into()
}

/// The key keeps Yew from reusing, for something else, elements that hold the worker's markup.
pub fn keyed(name: &'static str, class: &str, children: Vec<Html>) -> Html {
    let mut element = build(name, &[("class", class)], children);
    element.key = Some(class.into());
    element.into()
}

pub fn control(attributes: Attributes, children: Vec<Html>, action: Box<dyn Fn()>) -> Html {
    let mut button = build("button", attributes, children);
    button.add_listener(std::rc::Rc::new(Wrapper::new(Callback::from(move |_| action()))));
    button.into()
}

pub fn find(selector: &str) -> Option<Element> {
    browser::document().query_selector(selector).ok().flatten()
}

pub fn fill(selector: &str, markup: &str) {
    find(selector).inspect(|element| element.set_inner_html(markup));
}

pub fn truth(value: bool) -> &'static str {
    if value { "true" } else { "false" }
}
