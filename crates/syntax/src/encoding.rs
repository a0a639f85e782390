//! Files as people save them. The decoding itself is left to `encoding_rs` or the browser's `TextDecoder`.

/// Room for the longest program in the widest encoding, and a lesson round it.
pub const MAX_FILE_BYTES: usize = 2 * 1024 * 1024;

/// The only label that is a guess, which could get letters wrong.
pub const GUESSED: &str = "Windows-1252";

/// The WHATWG label of the encoding that the bytes are in.
pub fn label(bytes: &[u8]) -> &'static str {
    // A program is largely ASCII, so in UTF-16 many of its bytes are zero, nearly all on one side.
    let zeros = |side| bytes.iter().skip(side).step_by(2).filter(|byte| **byte == 0).count();
    let mostly = |side: usize| zeros(side) * 16 > bytes.len() && zeros(side) > 4 * zeros(1 - side);
    match bytes {
        [0xef, 0xbb, 0xbf, ..] => "UTF-8",
        [0xff, 0xfe, ..] => "UTF-16LE",
        [0xfe, 0xff, ..] => "UTF-16BE",
        _ if mostly(1) => "UTF-16LE",
        _ if mostly(0) => "UTF-16BE",
        _ if std::str::from_utf8(bytes).is_ok() => "UTF-8",
        _ => GUESSED,
    }
}

/// Decoded text with no byte-order mark or final Ctrl-Z, and with every line ending in `\n`.
pub fn normalise(text: &str) -> Result<String, &'static str> {
    let is_padding = |text: &str| text.chars().all(|c| c.is_whitespace() || matches!(c, '\x1a' | '\0'));
    let text = text.trim_start_matches('\u{feff}');
    let text = text.split_once('\x1a').filter(|(_, rest)| is_padding(rest)).map_or(text, |(before, _)| before);
    let text = text.trim_end_matches('\0');
    if text.contains('\0') {
        return Err("this is not a text file in UTF-8, UTF-16 or Windows-1252; save it as plain text");
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}
