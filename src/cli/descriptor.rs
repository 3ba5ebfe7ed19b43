//! Paths such as `/dev/stdout`, which stand for something that is open already.
//!
//! Linux shows a descriptor as a symbolic link to its file. To follow that link is to lose the descriptor's place in
//! the file, and the `>>` that opened it. So we write through the descriptor itself.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

/// As many symbolic links as Linux follows for one path.
const MAX_LINKS: usize = 40;
/// How long to leave the reader of a full pipe to catch up.
const PAUSE: Duration = Duration::from_millis(2);

pub(super) enum Descriptor {
    /// A copy of one that we were started with.
    Ours(File),
    /// Another process's, such as `/proc/1/fd/1`. All that can be done is to open its file again.
    Foreign,
}

/// The descriptor that a path names, by way of any symbolic links. One of ours must be open for writing.
pub(super) fn named_by(path: &Path) -> io::Result<Option<Descriptor>> {
    let Ok(mut path) = std::path::absolute(path) else { return Ok(None) };
    for _ in 0..MAX_LINKS {
        let Some((folder, name)) = path.parent().zip(path.file_name()) else { break };
        let folder = real(folder);
        let is_listed = folder.starts_with("/proc") && folder.ends_with("fd");
        if folder == Path::new("/dev/fd") || (is_listed && folder.starts_with(real(Path::new("/proc/self")))) {
            let number = name.to_str().and_then(|name| name.parse().ok());
            return inherited(number.ok_or_else(not_open)?).map(|file| Some(Descriptor::Ours(file)));
        } else if is_listed {
            return fs::metadata(&path).map(|_| Some(Descriptor::Foreign));
        }
        let Ok(target) = fs::read_link(&path) else { break };
        path = folder.join(target);
    }
    Ok(None)
}

/// Whether a path names a descriptor, even one that cannot be written.
pub(super) fn is_named_by(path: &Path) -> bool {
    !matches!(named_by(path), Ok(None))
}

fn real(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

fn not_open() -> io::Error {
    io::Error::other("it is not an open descriptor")
}

#[cfg(unix)]
fn inherited(number: i32) -> io::Result<File> {
    // SAFETY: these calls touch no memory, and fail for a number that is not open.
    let (flags, mode) = unsafe { (libc::fcntl(number, libc::F_GETFD), libc::fcntl(number, libc::F_GETFL)) };
    // One that closes on `exec` did not come through ours, so we opened it for some other purpose.
    if flags == -1 || flags & libc::FD_CLOEXEC != 0 {
        return Err(not_open());
    } else if mode & libc::O_ACCMODE == libc::O_RDONLY {
        return Err(io::Error::other("it is open only for reading"));
    }
    // SAFETY: it is open, and nothing closes a descriptor that we were started with.
    unsafe { std::os::fd::BorrowedFd::borrow_raw(number) }.try_clone_to_owned().map(File::from)
}

#[cfg(not(unix))]
fn inherited(_: i32) -> io::Result<File> {
    Err(not_open())
}

/// Writes everything, even if whoever opened the descriptor told it never to wait.
pub(super) fn write(mut file: &File, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        match file.write(bytes) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(count) => bytes = &bytes[count..],
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                thread::sleep(PAUSE)
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
