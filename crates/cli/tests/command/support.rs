use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/programs");
pub const BINARY: &str = env!("CARGO_BIN_EXE_interleave");

#[derive(Debug)]
pub struct Answer {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Answer {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    #[track_caller]
    pub fn assert(&self, code: i32, on_stderr: &[&str]) {
        assert!(self.code == code && on_stderr.iter().all(|part| self.err.contains(part)), "{self:#?}");
    }

    #[track_caller]
    pub fn assert_prints(&self, parts: &[&str]) {
        parts.iter().for_each(|part| assert!(self.out.contains(part), "`{part}` is not in:\n{}{}", self.out, self.err));
    }
}

/// Runs it among the programs of tests/programs.
pub fn interleave(arguments: &[&str]) -> Answer {
    Answer::of(Command::new(BINARY).current_dir(PROGRAMS).args(arguments))
}

/// A user's own directory.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).and(name, content)
    }

    pub fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path().join(name), content).unwrap();
        self
    }

    pub fn path(&self) -> PathBuf {
        self.0.path().to_owned()
    }

    pub fn interleave(&self, arguments: &[&str]) -> Answer {
        Answer::of(Command::new(BINARY).current_dir(self.path()).args(arguments))
    }
}

pub fn program(name: &str) -> String {
    std::fs::read_to_string(format!("{PROGRAMS}/{name}")).unwrap()
}
