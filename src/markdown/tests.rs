use super::{Node, blocks, inline};

/// The tree as one line.
fn outline(nodes: &[Node]) -> String {
    let node = |node: &Node| match node {
        Node::Text(text) => text.clone(),
        Node::Element(name, children) => format!("<{name} {}>", outline(children)),
        Node::Link(address, children) => format!("<{address} {}>", outline(children)),
    };
    nodes.iter().map(node).collect()
}

#[test]
fn each_construct_becomes_its_element() {
    for (text, tree) in [
        ("One\nline, *so* and **`a * b`**, not 2 * 3", "<p One line, <em so> and <strong <code a * b>>, not 2 * 3>"),
        ("# Title\n> quoted\n> on", "<h3 Title><blockquote <p quoted on>>"),
        ("- one\n  - inner\n\n1. first", "<ul <li one<ul <li inner>>>><ol <li first>>"),
        ("```c\nint *p;\n```", "<pre int *p;\n>"),
        ("| a | b |\n|---|---|\n| `x` | é |", "<table <tr <th a><th b>><tr <td <code x>><td é>>>"),
        ("[`flag[i]` here](#/lesson/peterson), a[0]", "<p <#/lesson/peterson <code flag[i]> here>, a[0]>"),
        ("![a fork](https://example.org/fork.png)", "<p <https://example.org/fork.png a fork>>"),
    ] {
        assert_eq!(outline(&blocks(text)), tree);
    }
}

#[test]
fn html_stays_text() {
    let text = |nodes: &[Node]| nodes.iter().all(|node| matches!(node, Node::Text(_)));
    for html in ["<script>alert(1)</script>", "a <img src=x onerror=alert(1)> b"] {
        assert!(matches!(&blocks(html)[..], [Node::Element("p", inner)] if text(inner) && outline(inner) == html));
    }
}

#[test]
fn a_line_is_never_a_block() {
    for line in ["1. first", "- 1", "> 0", "# of items", "it is W #", "```"] {
        assert_eq!(outline(&inline(line)), line);
    }
    assert_eq!(outline(&inline("_P0_ sets\n`turn`")), "<em P0> sets <code turn>");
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
