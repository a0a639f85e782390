//! A modal dialog, which is open for as long as it is drawn.

use web_sys::HtmlDialogElement;
use yew::prelude::*;

use crate::browser::around;

#[derive(Properties, PartialEq)]
pub struct DialogProps {
    pub label: AttrValue,
    pub class: AttrValue,
    pub onclose: Callback<Event>,
    /// Anything of the class `closes` closes it.
    pub children: Html,
}

#[component]
pub fn Dialog(DialogProps { label, class, onclose, children }: &DialogProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        node.cast::<HtmlDialogElement>().map(|dialog| dialog.show_modal());
    });
    let dialog = node.clone();
    // Closing it by hand, rather than taking it away, gives the focus back.
    let onclick = move |event: MouseEvent| {
        let Some(dialog) = dialog.cast::<HtmlDialogElement>() else { return };
        if event.target().as_ref() == Some(dialog.as_ref()) || around(&event, ".closes").is_some() {
            dialog.close();
        }
    };
    html! { <dialog ref={node} {class} aria-label={label} {onclick} {onclose}>{ children.clone() }</dialog> }
}
