//! The table as a whole HTML document that needs no other file and runs no script.

use crate::cell::Cell;
use crate::{escape, visible};

pub const END: &str = "</tbody>\n</table>\n</main>\n</body>\n</html>\n";
const STYLE: &str = include_str!("table.css");

fn text(text: &str) -> String {
    escape::html(&visible::line(text))
}

pub fn begin(title: &str, headings: &[String]) -> String {
    let title = text(title);
    let headings: String = headings.iter().map(|it| format!("<th scope=\"col\">{}</th>", text(it))).collect();
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<main>
<table class="interleave-timeline">
<caption><h1>{title}</h1></caption>
<thead>
<tr>{headings}</tr>
</thead>
<tbody>
"#
    )
}

/// A step's detail is an attribute that the style sheet shows, so a cell's text is the same as in the other formats.
pub fn row(cells: &[Cell]) -> String {
    let cell = |(column, cell): (usize, &Cell)| {
        let look = if cell.is_blank { "blank" } else { cell.look };
        let class = if look.is_empty() { String::new() } else { format!(" class=\"{look}\"") };
        let detail: String = cell.detail.iter().map(|detail| format!(" data-detail=\"{}\"", text(detail))).collect();
        match column {
            0 => format!("<th scope=\"row\">{}</th>", text(&cell.text)),
            _ => format!("<td{class}{detail}>{}</td>", text(&cell.text)),
        }
    };
    format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
}
