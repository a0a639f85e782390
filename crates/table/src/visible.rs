//! Shows the control characters in users' text, which a terminal would obey and a document would hide.

use serde_json::Value;

fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn picture(c: char) -> char {
    match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if is_unsafe(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// On one line, with a visible character in place of each control character.
pub fn line(text: &str) -> String {
    text.chars().map(picture).collect()
}

/// Like [`line`], but line ends and tabs stay.
pub fn block(text: &str) -> String {
    text.chars().map(|c| if matches!(c, '\n' | '\t') { c } else { picture(c) }).collect()
}

/// JSON on one line. The standard lets some control characters go unescaped; this does not.
pub fn json(value: &Value) -> String {
    let escaped = |c| if is_unsafe(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() };
    value.to_string().chars().map(escaped).collect()
}
