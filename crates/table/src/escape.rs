//! Keeps a cell's text from being read as markup or as a formula.

/// A spreadsheet evaluates a cell that starts like a formula, unless an apostrophe comes first.
/// In many countries it also starts a cell after each semicolon.
pub fn spreadsheet(text: &str) -> String {
    let is_plain = text == "-" || text.parse::<i64>().is_ok();
    let guarded = |(index, piece): (usize, &str)| {
        let start = if index == 0 { piece } else { piece.trim_start_matches('"') };
        if start.starts_with(['=', '+', '-', '@']) && !is_plain { format!("'{piece}") } else { piece.to_owned() }
    };
    text.split(';').enumerate().map(guarded).collect::<Vec<_>>().join(";")
}

pub fn markdown(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let mut escaped = String::new();
    for (index, c) in characters.iter().enumerate() {
        let (before, after) = (characters[..index].last(), characters.get(index + 1));
        let is_markup = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' => true,
            '_' => ![before, after].iter().all(|side| side.is_some_and(|c| c.is_alphanumeric())),
            // Either would start a bare link.
            ':' => after == Some(&'/'),
            '.' => characters[..index].ends_with(&['w'; 3]),
            _ => false,
        };
        escaped.extend(is_markup.then_some('\\').into_iter().chain([*c]));
    }
    escaped
}

pub fn html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
