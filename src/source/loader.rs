//! Where the bytes of a file come from: the disk, or text that stands in for it.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Component, Path, PathBuf};

/// The most that a file and its imports may hold. Only the plain tests of suites can fill it.
pub(crate) const MAX_FILE_BYTES: usize = 512 << 20;
/// The most text that is read statement by statement, which takes some twenty times its size in memory.
pub(crate) const MAX_TEXT_BYTES: usize = 32 << 20;

/// Who asks for a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The user, who may name a pipe.
    User,
    /// An `import`, which gets regular files only, since a device or a pipe may never answer.
    Import,
}

pub(crate) trait Loader {
    fn read(&self, path: &Path, origin: Origin) -> io::Result<Vec<u8>>;

    /// A path that is the same for every way to spell one file.
    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| without_dots(path))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Disk;

impl Loader for Disk {
    fn read(&self, path: &Path, origin: Origin) -> io::Result<Vec<u8>> {
        let metadata = fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        } else if origin == Origin::Import && (!metadata.is_file() || is_descriptor(path)) {
            return Err(io::Error::other("it is a device, a pipe or a socket, not a regular file"));
        } else if metadata.len() > MAX_FILE_BYTES as u64 {
            return Err(ErrorKind::FileTooLarge.into());
        }
        let mut bytes = Vec::with_capacity(metadata.len() as usize);
        File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// The disk, with some files replaced by contents in memory, such as an editor's unsaved buffers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overlay(HashMap<PathBuf, Vec<u8>>);

impl Overlay {
    pub fn with(mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) -> Self {
        self.0.insert(self.identity(path.as_ref()), contents.into());
        self
    }
}

impl Loader for Overlay {
    fn read(&self, path: &Path, origin: Origin) -> io::Result<Vec<u8>> {
        self.0.get(&self.identity(path)).map_or_else(|| Disk.read(path, origin), |contents| Ok(contents.clone()))
    }
}

/// Whether a path stands for a file that the process was handed open, and so for no place on the disk.
pub(crate) fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdin", "/dev/fd", "/proc/self/fd"].iter().any(|prefix| path.starts_with(prefix))
}

/// The absolute form of a path that is not on the disk, with each `..` applied.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        if component == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    plain
}
