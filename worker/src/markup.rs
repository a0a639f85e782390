//! The page inserts what the worker draws as markup, so every text from a program or a lesson passes through here.

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
