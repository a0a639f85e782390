//! The one place where a file's bytes become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Room for the longest program in the widest encoding, and a lesson round it.
const MAX_BYTES: u64 = 2 * 1024 * 1024;

pub struct Decoded {
    /// Every line ends in `\n`.
    pub text: String,
    /// The encoding was a guess, which could have got letters wrong.
    pub guessed: Option<&'static str>,
}

pub fn read(path: &Path) -> Result<Decoded, String> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    read.map_err(|error| format!("this file cannot be read: {error}"))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err("this file has over 2 MB, and the limit for a program is 256 KB".to_owned());
    }
    decode(&bytes)
}

fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let encoding = Encoding::for_bom(bytes).map_or_else(|| unmarked(bytes), |(encoding, _)| encoding);
    let (text, _, _) = encoding.decode(bytes);
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}');
    let text = text.split_once('\x1a').filter(|(_, rest)| is_padding(rest)).map_or(text, |(before, _)| before);
    if text.trim_end_matches('\0').contains('\0') {
        return Err("this is not a text file in UTF-8, UTF-16 or Windows-1252; save it as plain text".to_owned());
    }
    let text = text.trim_end_matches('\0').replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    Ok(Decoded { text, guessed: (encoding == WINDOWS_1252).then_some("Windows-1252") })
}

fn is_padding(text: &str) -> bool {
    text.chars().all(|c| c.is_whitespace() || matches!(c, '\x1a' | '\0'))
}

/// A program is largely ASCII, so in UTF-16 many of its bytes are zero, nearly all on one side.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let zeros = |side| bytes.iter().skip(side).step_by(2).filter(|byte| **byte == 0).count();
    let mostly = |side: usize| zeros(side) * 16 > bytes.len() && zeros(side) > 4 * zeros(1 - side);
    if mostly(1) {
        UTF_16LE
    } else if mostly(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
