//! A stretch of source in its colours.

use std::ops::Range;

use interleave_syntax::Span;
use yew::prelude::*;

/// `colours` are those of the whole source. `marked` is a part of the range.
pub fn coloured(
    source: &str,
    colours: &[(Span, &'static str)],
    range: Range<usize>,
    marked: Option<Range<usize>>,
) -> Html {
    let stretch = |range: Range<usize>| -> Html {
        let text = |range: Range<usize>| Html::from(source.get(range).unwrap_or_default());
        let from = colours.partition_point(|(span, _)| span.end as usize <= range.start);
        let (mut parts, mut at) = (Vec::new(), range.start);
        for (span, colour) in colours[from..].iter().take_while(|(span, _)| (span.start as usize) < range.end) {
            let part = at.max(span.start as usize)..range.end.min(span.end as usize);
            parts.extend((at < part.start).then(|| text(at..part.start)));
            at = part.end;
            parts.push(html! { <span class={format!("code-{colour}")}>{ text(part) }</span> });
        }
        parts.into_iter().chain((at < range.end).then(|| text(at..range.end))).collect()
    };
    match marked {
        Some(part) => {
            html! { <>{ stretch(range.start..part.start) }<mark>{ stretch(part.clone()) }</mark>{ stretch(part.end..range.end) }</> }
        }
        None => stretch(range),
    }
}
