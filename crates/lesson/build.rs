//! Embeds static/lessons/*/*.md. It reads only what the catalogue lists, and forgives any mistake: the tests find those.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = Path::new("../../static/lessons");
    println!("cargo::rerun-if-changed={}", root.display());
    let (mut listings, mut texts) = (String::new(), String::new());
    for chapter in entries(root)?.iter().filter(|path| path.is_dir()) {
        for file in entries(chapter)?.iter().filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        {
            let text = String::from_utf8_lossy(&fs::read(file)?).into_owned();
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            let id = stem.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start_matches('-');
            let after = |prefix| text.lines().find_map(|line| line.strip_prefix(prefix)).unwrap_or(id).trim();
            let (title, chapter, summary) = (after("# "), after("- chapter:"), after("- summary:"));
            listings +=
                &format!("Listing {{ id: {id:?}, title: {title:?}, chapter: {chapter:?}, summary: {summary:?} }},\n");
            texts += &format!("{text:?},\n");
        }
    }
    let code = format!("static LISTINGS: &[Listing] = &[\n{listings}];\nstatic TEXTS: &[&str] = &[\n{texts}];\n");
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("lessons.rs"), code)
}

/// In the order of their names, without the hidden files that editors leave.
fn entries(directory: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(directory)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| !path.file_name().unwrap_or_default().to_string_lossy().starts_with('.'));
    paths.sort();
    Ok(paths)
}
