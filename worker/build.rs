//! Gives the page and its worker one stamp, made from the sources on which they must agree.
//!
//! The worker's files have fixed names, so the page puts the stamp in their addresses, and refuses another stamp.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

const SHARED: [&str; 5] =
    ["crates/syntax/src", "crates/machine/src", "crates/checker/src", "static/lessons", "worker/src"];

pub fn main() -> io::Result<()> {
    let here = env::current_dir()?;
    let root = if here.join("worker").exists() { here } else { here.join("..") };
    let mut hasher = DefaultHasher::new();
    for folder in SHARED.map(|folder| root.join(folder)) {
        println!("cargo::rerun-if-changed={}", folder.display());
        digest(&folder, &mut hasher)?;
    }
    println!("cargo::rustc-env=INTERLEAVE_STAMP={:016x}", hasher.finish());
    Ok(())
}

fn digest(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    path.file_name().hash(hasher);
    if !path.is_dir() {
        return fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    let mut entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<PathBuf>>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| digest(entry, hasher))
}
