//! The one place where a file's bytes become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use interleave_syntax::encoding;

const MAX_BYTES: u64 = encoding::MAX_FILE_BYTES as u64;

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
    let label = encoding::label(bytes);
    let (text, _, _) = Encoding::for_label(label.as_bytes()).unwrap_or(UTF_8).decode(bytes);
    Ok(Decoded { text: encoding::normalise(&text)?, guessed: (label == encoding::GUESSED).then_some(label) })
}
