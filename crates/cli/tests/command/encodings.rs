use crate::support::Folder;

const SOURCE: &str = "// Zähler\nint größe;\nvoid P() {\n  größe = 1 / größe;\n}\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_run() {
    let marked = format!("\u{feff}{SOURCE}");
    let variants: [(&str, Vec<u8>); 10] = [
        ("UTF-8", SOURCE.into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE with a mark", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE", utf16(SOURCE, u16::to_le_bytes)),
        ("UTF-16BE", utf16(SOURCE, u16::to_be_bytes)),
        ("Windows-1252", SOURCE.chars().map(|c| c as u8).collect()),
        ("CRLF", SOURCE.replace('\n', "\r\n").into()),
        ("CR", SOURCE.replace('\n', "\r").into()),
        ("Ctrl-Z", format!("{SOURCE}\x1a").into()),
    ];
    for (variant, bytes) in variants {
        let answer = Folder::with("p.c", bytes).interleave(&["run", "p.c", "--format", "csv"]);
        answer.assert(1, &["p.c:4:11", "division by zero"]);
        answer.assert_prints(&["Time,P,größe,"]);
        assert_eq!(answer.err.contains("read as Windows-1252"), variant == "Windows-1252", "{variant}");
    }
}

#[test]
fn a_file_that_is_not_text_or_is_huge_is_refused() {
    Folder::with("p.c", b"PK\x03\x04\0\0\0\0rest").interleave(&["run", "p.c"]).assert(2, &["p.c", "not a text file"]);
    Folder::with("p.c", vec![b' '; 3 << 20]).interleave(&["run", "p.c"]).assert(2, &["256 KB"]);
}
