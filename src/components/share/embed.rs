//! The Embed tab: options, a live preview, and the snippet.

use std::rc::Rc;

use interleave_table::escape;
use web_sys::{HtmlIFrameElement, MessageEvent};
use yew::prelude::*;

use super::parts::status;
use crate::browser::{self, listen};
use crate::components::widgets::{Checkbox, CopyButton, CopyField, NumberField, Select, use_size};
use crate::formats::embed::{Options, Panel};
use crate::formats::run::{Run, Subject};
use crate::state::{Host, Session};

/// About as wide as the text of a course page.
const PREVIEW_WIDTH: f64 = 860.0;
const FIRST_HEIGHT: u32 = 640;

#[derive(Properties, PartialEq)]
pub struct EmbedTabProps {
    pub subject: Rc<Subject>,
    pub host: Host,
    pub session: Rc<Session>,
}

#[component]
pub fn EmbedTab(EmbedTabProps { subject, host, session }: &EmbedTabProps) -> Html {
    let is_run = matches!(**subject, Subject::Run(_));
    let options =
        use_state(|| Options { step: Some(session.cursor()).filter(|step| *step > 1 && is_run), ..Options::default() });
    let (is_for_deck, height, frame, preview) =
        (use_state(|| false), use_state_eq(|| FIRST_HEIGHT), use_node_ref(), use_node_ref());
    use_effect_with((frame.clone(), height.setter()), |(frame, height)| {
        let (frame, height) = (frame.clone(), height.clone());
        let listener = listen(&browser::window(), "message", move |event: &MessageEvent| {
            let window = frame.cast::<HtmlIFrameElement>().and_then(|frame| frame.content_window());
            let is_ours =
                window.zip(event.source()).is_some_and(|(window, source)| js_sys::Object::is(&window, &source));
            let reported =
                js_sys::Reflect::get(&event.data(), &"height".into()).ok().and_then(|height| height.as_f64());
            reported.filter(|_| is_ours).inspect(|reported| height.set(*reported as u32));
        });
        move || drop(listener)
    });
    let path = use_memo((), |()| match &**subject {
        Subject::Run(_) if session.is_as_opened() && session.stage.setup.is_listed() => {
            Ok(session.stage.setup.original.id.clone())
        }
        Subject::Run(run) => Subject::Run(Box::new(Run { moment: None, ..Run::clone(run) })).path(),
        challenge => challenge.path(),
    });
    let scale = use_size(&preview).map_or(1.0, |(width, _)| (width * browser::pixel() / PREVIEW_WIDTH).min(1.0));
    let address = path.as_ref().as_ref().ok().map(|path| host.address(&format!("#/embed/{path}{}", options.query())));
    // A frame cannot tell that its slide is yet to come, but reveal.js loads a `data-src` only when it does.
    let (source, place) = if *is_for_deck {
        ("data-src", "a reveal.js slide; elsewhere it shows nothing")
    } else {
        ("src", "a course page or a slide")
    };
    let snippet = address.as_ref().map(|address| {
        let (address, title) = (escape::html(address), escape::html(&session.stage.setup.lesson.title));
        AttrValue::from(format!(r#"<iframe {source}="{address}" title="{title}" width="100%" height="{}" style="border: 0" allow="clipboard-write"></iframe>"#, *height))
    });
    let said =
        (*path).clone().map(|_| format!("Paste this into {place}. The preview shows it {PREVIEW_WIDTH} pixels wide."));

    fn changing<Value: 'static>(
        options: &UseStateHandle<Options>,
        change: impl Fn(&mut Options, Value) + 'static,
    ) -> Callback<Value> {
        let options = options.clone();
        Callback::from(move |value| {
            let mut changed = (*options).clone();
            change(&mut changed, value);
            options.set(changed);
        })
    }
    let panel = |panel: Panel| {
        let onchange = changing(&options, move |it, _| {
            it.panels = Some(panel.toggled(it.panels.as_deref().unwrap_or(&Panel::ALL)))
        });
        html! { <Checkbox label={panel.title()} checked={options.panels.as_ref().is_none_or(|it| it.contains(&panel))} {onchange} /> }
    };
    let themes: Vec<_> = [("", "The reader’s"), ("light", "Light"), ("dark", "Dark")]
        .map(|(value, label)| (value.to_owned(), label.to_owned()))
        .into();
    let deck = is_for_deck.setter();
    html! {
        <div class="stack">
            <fieldset class="line-up"><legend>{ "Panels" }</legend>{ for Panel::ALL.map(panel) }</fieldset>
            <div class="line-up">
                <label>
                    { "Theme" }
                    <Select label="Theme" options={themes} chosen={options.theme.clone().unwrap_or_default()}
                        onchange={changing(&options, |it, theme: String| it.theme = Some(theme).filter(|theme| !theme.is_empty()))} />
                </label>
                if is_run {
                    <label>
                        { "Start at moment" }
                        <NumberField label="Start at moment" value={options.step.unwrap_or(1) as i32} range={(1, session.history.last() as i32)}
                            onchange={changing(&options, |it, step: i32| it.step = Some(step as usize).filter(|step| *step > 1))} />
                    </label>
                    <Checkbox label="Auto-play" checked={options.autoplay} onchange={changing(&options, |it, is_on| it.autoplay = is_on)} />
                    <Checkbox label="Can be edited" checked={options.editable} onchange={changing(&options, |it, is_on| it.editable = is_on)} />
                    <Checkbox label="For a reveal.js slide" checked={*is_for_deck} onchange={move |is_on| deck.set(is_on)} />
                }
            </div>
            <CopyField label="The snippet" text={snippet.clone().unwrap_or_default()} rows=2 />
            <div class="line-up"><CopyButton class="primary" label="Copy snippet" text={snippet} />{ status(&said) }</div>
            <div class="embed-preview" ref={preview} ~style={format!("height: {:.0}px", f64::from(*height) * scale)}>
                if let Some(address) = address {
                    <iframe key={address.clone()} ref={frame} src={address} title="Preview"
                        ~style={format!("width: {PREVIEW_WIDTH}px; height: {}px; transform: scale({scale})", *height)} />
                }
            </div>
        </div>
    }
}
