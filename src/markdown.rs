//! The Markdown that lessons use, read into a tree. Nothing in the text can become raw HTML or a script.
//!
//! pulldown-cmark is too large for the page's download, so it only serves as the reference in the tests.

#[cfg(test)]
mod tests;

#[derive(Debug, PartialEq)]
pub enum Node {
    Text(String),
    Element(&'static str, Vec<Node>),
    Link(String, Vec<Node>),
}

/// Deeper lists, quotes and emphasis stay as they were typed.
const MAX_DEPTH: usize = 8;

/// Paragraphs, headings, lists, quotes, fenced code and tables.
pub fn blocks(text: &str) -> Vec<Node> {
    read_blocks(&text.lines().collect::<Vec<_>>(), 0)
}

/// Code, emphasis, links and backslash escapes.
pub fn inline(text: &str) -> Vec<Node> {
    read_inline(text, 0)
}

fn read_blocks(mut lines: &[&str], depth: usize) -> Vec<Node> {
    let mut nodes = Vec::new();
    while let Some(first) = lines.first().map(|line| line.trim()) {
        let run = |goes_on: &dyn Fn(&str) -> bool| 1 + lines[1..].iter().take_while(|line| goes_on(line)).count();
        let used = if first.is_empty() {
            1
        } else if first.starts_with("```") {
            let end = run(&|line| !line.trim_start().starts_with("```"));
            nodes.push(Node::Element("pre", vec![Node::Text(lines[1..end].join("\n"))]));
            lines.len().min(end + 1)
        } else if let Some(title) = heading(first) {
            nodes.push(Node::Element("h3", inline(title)));
            1
        } else if first.starts_with('>') && depth < MAX_DEPTH {
            let end = run(&|line| line.trim_start().starts_with('>'));
            let quoted: Vec<&str> = lines[..end].iter().map(|line| &line.trim_start()[1..]).collect();
            nodes.push(Node::Element("blockquote", read_blocks(&quoted, depth + 1)));
            end
        } else if let Some((tag, _)) = item(first).filter(|_| depth < MAX_DEPTH) {
            let (items, end) = read_items(lines, tag, depth);
            nodes.push(Node::Element(tag, items));
            end
        } else if first.starts_with('|') && lines.get(1).is_some_and(|line| is_table_rule(line)) {
            let end = run(&|line| line.trim_start().starts_with('|'));
            let body = lines[2..end].iter().map(|line| table_row("td", line));
            nodes.push(Node::Element("table", [table_row("th", first)].into_iter().chain(body).collect()));
            end
        } else {
            let end = run(&|line| continues_paragraph(line.trim()));
            let words: Vec<&str> = lines[..end].iter().map(|line| line.trim()).collect();
            nodes.push(Node::Element("p", inline(&words.join(" "))));
            end
        };
        lines = &lines[used..];
    }
    nodes
}

fn continues_paragraph(line: &str) -> bool {
    // As in CommonMark, a sentence that wraps just before "2. " starts no list.
    let starts_list = item(line).is_some_and(|(tag, _)| tag == "ul" || line.starts_with("1. "));
    !(line.is_empty() || line.starts_with("```") || line.starts_with('>') || heading(line).is_some() || starts_list)
}

fn heading(line: &str) -> Option<&str> {
    line.strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')
}

/// The kind of list that the line is an item of, and the item's text.
fn item(line: &str) -> Option<(&'static str, &str)> {
    let (marker, text) = line.split_once(' ')?;
    let numbered = marker.strip_suffix('.').is_some_and(|number| number.parse::<usize>().is_ok());
    (numbered || matches!(marker, "-" | "*" | "+")).then_some((if numbered { "ol" } else { "ul" }, text))
}

fn read_items(lines: &[&str], tag: &str, depth: usize) -> (Vec<Node>, usize) {
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let (mut items, mut at) = (Vec::new(), 0);
    while let Some((_, text)) = lines.get(at).and_then(|line| item(line.trim())).filter(|(kind, _)| *kind == tag) {
        let (margin, mut content) = (indent(lines[at]) + 2, vec![text]);
        for line in &lines[at + 1..] {
            let lazy = continues_paragraph(line.trim()) && item(line.trim()).is_none() && content.last() != Some(&"");
            if indent(line) >= margin {
                content.push(&line[margin..]);
            } else if lazy || line.trim().is_empty() {
                content.push(line.trim());
            } else {
                break;
            }
        }
        at += content.len();
        items.push(Node::Element("li", read_blocks(&content, depth + 1)));
    }
    (items, at)
}

fn is_table_rule(line: &str) -> bool {
    line.trim_start().starts_with('|') && line.contains('-') && line.bytes().all(|byte| b"|-: ".contains(&byte))
}

fn table_row(cell: &'static str, line: &str) -> Node {
    let cells = line.trim().trim_matches('|').split('|');
    Node::Element("tr", cells.map(|text| Node::Element(cell, inline(text.trim()))).collect())
}

fn read_inline(mut text: &str, depth: usize) -> Vec<Node> {
    let (mut nodes, mut plain) = (Vec::new(), String::new());
    while let Some(next) = text.chars().next() {
        let in_word = next == '_' && plain.ends_with(|last: char| last.is_ascii_alphanumeric());
        if let Some((node, rest)) = if in_word || depth > MAX_DEPTH { None } else { marked(text, depth) } {
            nodes.extend((!plain.is_empty()).then(|| Node::Text(std::mem::take(&mut plain))));
            nodes.push(node);
            text = rest;
        } else {
            let skip = usize::from(next == '\\' && text.as_bytes().get(1).is_some_and(u8::is_ascii_punctuation));
            let (character, rest) = text[skip..].split_at(next.len_utf8());
            plain += character;
            text = rest;
        }
    }
    nodes.extend((!plain.is_empty()).then_some(Node::Text(plain)));
    nodes
}

/// The code, emphasis or link that the text starts with, and what follows it.
fn marked(text: &str, depth: usize) -> Option<(Node, &str)> {
    if let Some(rest) = text.strip_prefix('`') {
        let (code, rest) = rest.split_once('`')?;
        return Some((Node::Element("code", vec![Node::Text(code.to_owned())]), rest));
    }
    if let Some(rest) = text.strip_prefix('[') {
        let (label, rest) = until(rest, "]")?;
        let (address, rest) = rest.strip_prefix('(')?.split_once(')')?;
        let label = read_inline(label, depth + 1);
        let safe = ["#", "https://", "http://", "mailto:"].iter().any(|start| address.starts_with(start));
        return Some((if safe { Node::Link(address.to_owned(), label) } else { Node::Element("span", label) }, rest));
    }
    let (mark, tag) = [("**", "strong"), ("*", "em"), ("_", "em")].into_iter().find(|it| text.starts_with(it.0))?;
    let (inner, rest) = until(&text[mark.len()..], mark).filter(|it| !it.0.is_empty() && it.0.trim() == it.0)?;
    Some((Node::Element(tag, read_inline(inner, depth + 1)), rest))
}

/// Splits at the first `mark` that is not inside code.
fn until<'a>(text: &'a str, mark: &str) -> Option<(&'a str, &'a str)> {
    let mut in_code = false;
    let at = (0..text.len()).find(|at| {
        in_code ^= text.as_bytes()[*at] == b'`';
        !in_code && text.as_bytes()[*at..].starts_with(mark.as_bytes())
    })?;
    Some((&text[..at], &text[at + mark.len()..]))
}
