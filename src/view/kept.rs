//! A part of the page that is drawn again only when what it shows has changed. A step leaves most parts as they were.

use std::any::Any;
use std::ops::Deref;
use std::rc::Rc;

use yew::prelude::*;
use yew::virtual_dom::{Key, VComp};

/// All that a drawing depends on.
pub trait Part: PartialEq + 'static {
    fn draw(&self) -> Html;
}

pub fn kept(key: Option<Key>, part: impl Part) -> Html {
    VComp::new::<Kept>(Rc::new(KeptProps { part: Box::new(part) }), key).into()
}

/// Equal only to its own clones, for what is too large to compare.
pub struct Same<T>(pub Rc<T>);

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Same<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

trait AnyPart: Any {
    fn equals(&self, other: &dyn Any) -> bool;
    fn html(&self) -> Html;
}

impl<T: Part> AnyPart for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn html(&self) -> Html {
        self.draw()
    }
}

#[derive(Properties)]
struct KeptProps {
    part: Box<dyn AnyPart>,
}

impl PartialEq for KeptProps {
    fn eq(&self, other: &Self) -> bool {
        self.part.equals(&*other.part)
    }
}

struct Kept;

impl Component for Kept {
    type Message = ();
    type Properties = KeptProps;

    fn create(_: &Context<Self>) -> Self {
        Self
    }

    fn view(&self, context: &Context<Self>) -> Html {
        context.props().part.html()
    }
}
