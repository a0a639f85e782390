//! Embeds static/challenges/*/*.md, in the order of their names. The tests find the mistakes in them.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = Path::new("../../static/challenges");
    println!("cargo::rerun-if-changed={}", root.display());
    let mut files = String::new();
    for chapter in entries(root)?.iter().filter(|path| path.is_dir()) {
        for file in entries(chapter)?.iter().filter(|path| path.extension().is_some_and(|it| it == "md")) {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            let id = stem.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start_matches('-');
            files += &format!("({id:?}, {:?}),\n", fs::read_to_string(file)?);
        }
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("files.rs"), format!("&[\n{files}]\n"))
}

/// Without the hidden files that editors leave.
fn entries(directory: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(directory)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| !path.file_name().unwrap_or_default().to_string_lossy().starts_with('.'));
    paths.sort();
    Ok(paths)
}
