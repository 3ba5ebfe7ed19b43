//! A file that a command writes: whole or not at all.

use std::fmt::Display;
use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Component, Path, PathBuf};

use super::{Console, Status};
use crate::diagnostic::{Code, Diagnostic};
use crate::selection::Refusal;
use crate::source::Sources;

/// What a command has made, and where it goes: to a file, or else to standard output.
pub(super) struct Delivery {
    pub bytes: Vec<u8>,
    pub destination: Option<Destination>,
}

impl Delivery {
    pub fn make(self, console: &Console) -> Status {
        let Some(destination) = self.destination else {
            console.data(|out| out.write_all(&self.bytes));
            return Status::Success;
        };
        let Err(error) = destination.write(&self.bytes) else { return Status::Success };
        console.complain(&unwritable(&destination.named, error));
        Status::Invalid
    }
}

pub(super) struct Destination {
    /// As the user wrote it.
    named: PathBuf,
    /// Absolute, with symbolic links followed, so that a link stays a link.
    path: PathBuf,
    /// A device or a pipe, such as `/dev/stdout`, is written to and never replaced.
    is_stream: bool,
}

impl Destination {
    /// Fails at once where writing is bound to fail later.
    pub fn new(named: &Path) -> io::Result<Self> {
        Self::resolve(named).map(|(path, is_stream)| Self { named: named.into(), path, is_stream })
    }

    /// The place for something made from `sources`, if one is named.
    pub fn optional(path: Option<&Path>, sources: &Sources) -> Result<Option<Self>, Refusal> {
        path.map(|path| Self::beside(path, sources, "name another file")).transpose()
    }

    /// Refuses each of `sources`, with this help.
    pub fn beside(path: &Path, sources: &Sources, help: &str) -> Result<Self, Refusal> {
        let destination = Self::new(path).map_err(|error| unwritable(path, error))?;
        let reason = match sources.files().iter().position(|file| destination.is(&file.path)) {
            None => return Ok(destination),
            Some(0) => "it is the model",
            Some(_) => "the model imports it",
        };
        Err(unwritable(path, reason).help(help).into())
    }

    fn resolve(path: &Path) -> io::Result<(PathBuf, bool)> {
        let is_folder = || io::Error::new(ErrorKind::IsADirectory, "it is a folder");
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(is_folder()),
            Ok(found) if !found.is_file() => Ok((path.into(), true)),
            Ok(found) if found.permissions().readonly() => {
                Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"))
            }
            Ok(_) => Ok((fs::canonicalize(path)?, false)),
            Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
            Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => Err(is_folder()),
            Err(error) => match fs::read_link(path) {
                Ok(target) => Self::resolve(&folder_of(path).join(target)),
                Err(_) => {
                    let folder = fs::canonicalize(folder_of(path))
                        .map_err(|error| io::Error::new(error.kind(), "its folder does not exist"))?;
                    Ok((folder.join(path.file_name().ok_or(error)?), false))
                }
            },
        }
    }

    /// Whether this is `other`, under any name or link.
    fn is(&self, other: &Path) -> bool {
        !self.is_stream && other.is_file() && same_file::is_same_file(&self.path, other).unwrap_or(false)
    }

    /// What an `import` in this file must say to reach `file`.
    pub fn import_of(&self, file: &Path) -> io::Result<String> {
        let from = if self.is_stream { fs::canonicalize(".")? } else { folder_of(&self.path).into() };
        let to = fs::canonicalize(folder_of(file))?.join(file.file_name().unwrap_or_default());
        let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
        let up = from.components().skip(shared).map(|_| Component::ParentDir);
        let parts: Option<Vec<&str>> = match shared {
            // Another drive.
            0 => to.to_str().map(|whole| vec![whole]),
            _ => up.chain(to.components().skip(shared)).map(|part| part.as_os_str().to_str()).collect(),
        };
        let parts =
            parts.ok_or_else(|| io::Error::other("the model's path is not Unicode, so no import can name it"))?;
        Ok(parts.join("/"))
    }

    /// Replaces the file in one step, and keeps its permissions.
    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        if self.is_stream {
            return OpenOptions::new().write(true).open(&self.path)?.write_all(bytes);
        }
        // Opened as any new file is, so that it gets the user's usual permissions.
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        let mut draft = tempfile::Builder::new().prefix(".tfsmc-").make_in(folder_of(&self.path), create)?;
        if let Ok(old) = fs::metadata(&self.path) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.as_file_mut().write_all(bytes)?;
        draft.as_file().sync_all()?;
        draft.persist(&self.path)?;
        Ok(())
    }
}

pub(super) fn unwritable(path: &Path, reason: impl Display) -> Diagnostic {
    Diagnostic::new(Code::Unwritable, format!("cannot write `{}`: {reason}", path.display()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
