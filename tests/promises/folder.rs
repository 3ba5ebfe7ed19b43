//! A scratch copy of a release's files, to run today's program in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const TODAY: &str = env!("CARGO_BIN_EXE_tfsmc");

pub struct Folder(TempDir);

impl Folder {
    pub fn copy_of(original: &Path) -> Self {
        let copy = Self(tempfile::tempdir().unwrap());
        for entry in walkdir::WalkDir::new(original).into_iter().map(Result::unwrap) {
            let path = copy.path(entry.path().strip_prefix(original).unwrap());
            if entry.file_type().is_dir() {
                fs::create_dir_all(path).unwrap();
            } else {
                fs::copy(entry.path(), path).unwrap();
            }
        }
        copy
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.root().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    /// The object that today's program prints, or `null`.
    pub fn ask(&self, arguments: &[&str]) -> Value {
        let output = Command::new(TODAY).args(arguments).current_dir(self.root()).output().unwrap();
        serde_json::from_slice(&output.stdout).unwrap_or_default()
    }
}
