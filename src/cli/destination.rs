//! Where a command writes. A file is replaced, whole or not at all. Anything else is only written to.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Component, Path, PathBuf};

use same_file::Handle;

use super::descriptor::{self, Descriptor};
use super::{Console, Status};
use crate::diagnostic::{Code, Diagnostic};
use crate::selection::Refusal;
use crate::signals;
use crate::source::Sources;

/// What a command has made, and where it goes: to a file, or else to standard output.
pub(super) struct Delivery {
    pub bytes: Vec<u8>,
    pub destination: Option<Destination>,
}

impl Delivery {
    pub fn make(self, console: &Console) -> Status {
        let Some(destination) = self.destination else {
            let print = || console.data(|out| out.write_all(&self.bytes));
            if Handle::stdout().is_ok_and(|out| is_on_disk(out.as_file())) {
                signals::held_back(print)
            } else {
                print()
            }
            return Status::Success;
        };
        console.hide_progress();
        let Err(error) = destination.write(&self.bytes) else { return Status::Success };
        console.complain(&unwritable(&destination.named, error));
        Status::Invalid
    }
}

pub(super) struct Destination {
    /// As the user wrote it.
    named: PathBuf,
    target: Target,
}

enum Target {
    /// A regular file, old or new. The path is absolute, with symbolic links followed, so that a link stays a link.
    File(PathBuf),
    /// Something that we were handed open, such as `/dev/stdout`, whatever lies behind it.
    Descriptor(File),
    /// A pipe, a device, or another process's descriptor. It is opened last, since a pipe then waits for its reader.
    Stream,
}

impl Destination {
    /// Fails at once where writing is bound to fail later.
    pub fn new(named: &Path) -> io::Result<Self> {
        let target = match descriptor::named_by(named)? {
            Some(Descriptor::Ours(file)) => Target::Descriptor(file),
            Some(Descriptor::Foreign) => Target::Stream,
            None => Self::resolve(named)?,
        };
        Ok(Self { named: named.into(), target })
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

    fn resolve(path: &Path) -> io::Result<Target> {
        let is_folder = || io::Error::new(ErrorKind::IsADirectory, "it is a folder");
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(is_folder()),
            Ok(found) if !found.is_file() => Ok(Target::Stream),
            Ok(found) if found.permissions().readonly() => {
                Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"))
            }
            Ok(_) => Ok(Target::File(fs::canonicalize(path)?)),
            Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
            Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => Err(is_folder()),
            Err(error) => match fs::read_link(path) {
                Ok(target) => Self::resolve(&folder_of(path).join(target)),
                Err(_) => {
                    let folder = fs::canonicalize(folder_of(path))
                        .map_err(|error| io::Error::new(error.kind(), "its folder does not exist"))?;
                    Ok(Target::File(folder.join(path.file_name().ok_or(error)?)))
                }
            },
        }
    }

    /// Whether this is written to, and not replaced. A write may then wait for a reader.
    pub fn is_stream(&self) -> bool {
        !matches!(self.target, Target::File(_))
    }

    /// The folder that the bytes end up in. For a pipe or a device, the best guess is the current one.
    fn folder(&self) -> io::Result<PathBuf> {
        match (&self.target, fs::canonicalize(&self.named)) {
            (Target::File(path), _) => Ok(folder_of(path).into()),
            (_, Ok(path)) if path.is_file() && !path.starts_with("/dev/fd") => Ok(folder_of(&path).into()),
            _ => fs::canonicalize("."),
        }
    }

    /// Whether this is `other`, under any name or link.
    fn is(&self, other: &Path) -> bool {
        self.named.is_file() && other.is_file() && same_file::is_same_file(&self.named, other).unwrap_or(false)
    }

    /// What an `import` in this file must say to reach `file`.
    pub fn import_of(&self, file: &Path) -> io::Result<String> {
        let from = self.folder()?;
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

    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        match &self.target {
            Target::File(path) => signals::held_back(|| replace(path, bytes)),
            Target::Descriptor(file) if is_on_disk(file) => signals::held_back(|| descriptor::write(file, bytes)),
            Target::Descriptor(file) => descriptor::write(file, bytes),
            Target::Stream => {
                File::options().write(true).append(self.named.is_file()).open(&self.named)?.write_all(bytes)
            }
        }
    }
}

/// Replaces a file in one step, and keeps its permissions.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Opened as any new file is, so that it gets the user's usual permissions.
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let mut draft = tempfile::Builder::new().prefix(".tfsmc-").make_in(folder_of(path), create)?;
    if let Ok(old) = fs::metadata(path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

pub(super) fn unwritable(path: &Path, reason: impl Display) -> Diagnostic {
    Diagnostic::new(Code::Unwritable, format!("cannot write `{}`: {reason}", path.display()))
}

fn is_on_disk(file: &File) -> bool {
    file.metadata().is_ok_and(|metadata| metadata.is_file())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
