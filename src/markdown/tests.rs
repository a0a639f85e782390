use pulldown_cmark::{Event, Options, Parser, Tag};

use super::{Node, blocks, inline};

/// The tree as one line. Paragraphs leave only their end, since a tight list has none in CommonMark.
fn outline(nodes: &[Node]) -> String {
    let node = |node: &Node| match node {
        Node::Text(text) => text.clone(),
        Node::Element("p", children) => format!("{}¶", outline(children)),
        Node::Element("td" | "th", children) => format!("<cell {}>", outline(children)),
        Node::Element(name, children) => format!("<{name} {}>", outline(children)),
        Node::Link(address, children) => format!("<{address} {}>", outline(children)),
    };
    nodes.iter().map(node).collect::<String>().replace("¶>", ">").replace("¶<", "<")
}

fn reference(text: &str) -> String {
    let mut closers = Vec::new();
    let event = |event| match event {
        Event::Start(Tag::Paragraph) => {
            closers.push("¶");
            String::new()
        }
        Event::Start(tag) => {
            closers.push(">");
            let name = match &tag {
                Tag::Heading { .. } => "h3",
                Tag::BlockQuote(_) => "blockquote",
                Tag::CodeBlock(_) => "pre",
                Tag::List(None) => "ul",
                Tag::List(_) => "ol",
                Tag::Item => "li",
                Tag::Table(_) => "table",
                Tag::TableHead | Tag::TableRow => "tr",
                Tag::TableCell => "cell",
                Tag::Emphasis => "em",
                Tag::Strong => "strong",
                Tag::Link { dest_url, .. } => dest_url,
                other => panic!("the page cannot draw {other:?}"),
            };
            format!("<{name} ")
        }
        Event::End(_) => closers.pop().unwrap().to_owned(),
        Event::Text(text) => text.to_string(),
        Event::Code(code) => format!("<code {code}>"),
        Event::SoftBreak => " ".to_owned(),
        other => panic!("the page cannot draw {other:?}"),
    };
    let outline: String = Parser::new_ext(text, Options::ENABLE_TABLES).map(event).collect();
    outline.replace("\n>", ">").replace("¶>", ">").replace("¶<", "<")
}

#[test]
fn every_lesson_reads_as_in_commonmark() {
    for listed in interleave_lesson::catalogue() {
        let lesson = interleave_lesson::lesson(listed.id).unwrap();
        assert_eq!(outline(&blocks(&lesson.prose)), reference(&lesson.prose), "{}", listed.id);
    }
}

#[test]
fn each_construct_reads_as_in_commonmark() {
    for text in [
        "One\nline.\n\nTwo, *so* and _so_ and **`a * b`**, but not 2 * 3 * 4 or snake_case_name or \\*this\\*.",
        "### Title\n> quoted\n> on\n\nafter",
        "- one\n  wraps\n- two\n  - inner\n\n1. first\n2. second\n\nafter",
        "It ends at\n2. That is all.",
        "```c\nint *p;\n\n  *p = 1;\n```\nafter",
        "| a | b |\n|---|---|\n| `x` | é |",
        "[`flag[i]` here](#/lesson/peterson), a[0] and a lone ` tick",
    ] {
        assert_eq!(outline(&blocks(text)), reference(text));
    }
}

#[test]
fn only_plain_addresses_become_links() {
    for address in ["javascript:x", " javascript:x", "JaVaScRiPt:x", "data:text/html,x", "//elsewhere"] {
        assert_eq!(outline(&inline(&format!("[go]({address})"))), "<span go>");
    }
}

#[test]
fn any_text_can_be_read() {
    let pieces =
        ["\n", "\n", " ", "  ", "- ", "1. ", ">", "```", "`", "*", "_", "[", "](", ")", "|", "-", "#", "\\", "é"];
    let mut luck = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let noise: String = (0..20).map(|_| pieces[luck.usize(..pieces.len())]).collect();
        assert!(outline(&blocks(&format!("{noise}\n\nend"))).contains("end"), "{noise:?}");
    }
    assert!(outline(&blocks(&format!("{}end", "> - ".repeat(10_000)))).contains("end"));
}
