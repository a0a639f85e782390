//! The Markdown of lessons, as a tree that is safe to draw: nothing in the text can become raw HTML or a script.

#[cfg(test)]
mod tests;

use pulldown_cmark::{Event, Options, Parser, Tag};

#[derive(Debug, PartialEq)]
pub enum Node {
    Text(String),
    Element(&'static str, Vec<Node>),
    Link(String, Vec<Node>),
}

/// Drawing recurses, so whatever lies deeper keeps only its text.
const MAX_DEPTH: usize = 24;
const SAFE_ADDRESSES: [&str; 4] = ["#", "https://", "http://", "mailto:"];

/// CommonMark, with tables.
pub fn blocks(text: &str) -> Vec<Node> {
    children(&mut Parser::new_ext(text, Options::ENABLE_TABLES), "td", 0)
}

/// Code, emphasis and links. A text that starts like a list or a quote is still one line of words.
pub fn inline(text: &str) -> Vec<Node> {
    // A heading is the one block whose content can be nothing else.
    match blocks(&format!("# {} #", text.replace(['\n', '\r'], " "))).pop() {
        Some(Node::Element(_, words)) => words,
        _ => Vec::new(),
    }
}

/// Reads up to the end of the element that has just started. `cell` is what a table's cell is called there.
fn children(events: &mut Parser, cell: &'static str, depth: usize) -> Vec<Node> {
    let (mut nodes, mut too_deep) = (Vec::new(), 0);
    while let Some(event) = events.next() {
        match event {
            Event::Start(_) if depth == MAX_DEPTH => too_deep += 1,
            Event::Start(tag) => {
                let inner = children(events, if tag == Tag::TableHead { "th" } else { "td" }, depth + 1);
                nodes.push(element(&tag, cell, inner));
            }
            Event::End(_) if too_deep > 0 => too_deep -= 1,
            Event::End(_) => break,
            Event::Code(code) => nodes.push(Node::Element("code", vec![Node::Text(code.into_string())])),
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                nodes.push(Node::Text(text.into_string()))
            }
            Event::HardBreak => nodes.push(Node::Element("br", Vec::new())),
            Event::Rule => nodes.push(Node::Element("hr", Vec::new())),
            _ => nodes.push(Node::Text(" ".to_owned())),
        }
    }
    nodes
}

fn element(tag: &Tag, cell: &'static str, children: Vec<Node>) -> Node {
    let name = match tag {
        // A picture would be fetched from a stranger's server, so it is only linked.
        Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }
            if SAFE_ADDRESSES.iter().any(|start| dest_url.starts_with(start)) =>
        {
            return Node::Link(dest_url.to_string(), children);
        }
        Tag::Paragraph | Tag::HtmlBlock => "p",
        Tag::Heading { .. } => "h3",
        Tag::BlockQuote(_) => "blockquote",
        Tag::CodeBlock(_) => "pre",
        Tag::List(None) => "ul",
        Tag::List(_) => "ol",
        Tag::Item => "li",
        Tag::Table(_) => "table",
        Tag::TableHead | Tag::TableRow => "tr",
        Tag::TableCell => cell,
        Tag::Emphasis => "em",
        Tag::Strong => "strong",
        _ => "span",
    };
    Node::Element(name, children)
}
