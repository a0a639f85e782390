//! The room that an element has.

use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

use crate::browser::{self, timing::before_next_paint};

/// Its inner width and height in the page's own pixels, once it has been drawn.
#[hook]
pub fn use_size(node: &NodeRef) -> Option<(f64, f64)> {
    let size = use_state_eq(|| None);
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let element = node.cast::<Element>();
        let measured = element.clone();
        let measure = move || {
            let (Some(element), pixel) = (&measured, browser::pixel()) else { return };
            let size =
                [element.client_width(), element.client_height()].map(|length| (f64::from(length) / pixel).floor());
            // One that is hidden, as on paper, keeps the size that it had.
            if size[0] > 0.0 {
                setter.set(Some(size.into()));
            }
        };
        measure();
        // A change made inside the observer's own call would start it again.
        let resized = Closure::<dyn Fn()>::new(move || before_next_paint(measure.clone()));
        let observer = ResizeObserver::new(resized.as_ref().unchecked_ref()).unwrap_throw();
        element.inspect(|element| observer.observe(element));
        move || {
            observer.disconnect();
            drop(resized);
        }
    });
    *size
}
