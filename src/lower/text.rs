//! One file as text, or the reason why it is none.

use std::io::{self, ErrorKind};
use std::path::Path;

use crate::diagnostic::{Code, Diagnostic, Log, quoted};
use crate::source::{FileId, Loader, MAX_FILE_BYTES, Origin, Sources, Span, Undecodable, decode};

/// A path of more bytes than this is cut short in a message.
const MAX_SHOWN_PATH: usize = 400;

/// Adds a file to `sources`. `bytes` counts what has been read so far, of this file and those before it.
pub(crate) fn read_text(
    (path, origin): (&Path, Origin),
    loader: &dyn Loader,
    bytes: &mut usize,
    sources: &mut Sources,
    log: &mut Log,
) -> Result<FileId, Box<Diagnostic>> {
    let (id, warning) = load((path, origin), loader, bytes, sources)?;
    warning.into_iter().for_each(|warning| log.add(warning));
    Ok(id)
}

/// As [`read_text`], but the warning about a guessed encoding is left to the caller.
pub(super) fn load(
    (path, origin): (&Path, Origin),
    loader: &dyn Loader,
    bytes: &mut usize,
    sources: &mut Sources,
) -> Result<(FileId, Option<Diagnostic>), Box<Diagnostic>> {
    let contents = loader.read(path, origin).map_err(|error| unreadable(path, &error))?;
    *bytes += contents.len();
    if *bytes > MAX_FILE_BYTES {
        return Err(unreadable(path, &ErrorKind::FileTooLarge.into()).into());
    }
    let decoded = decode(&contents).map_err(|problem| not_text(path, &problem))?;
    let id = sources.add(path.to_owned(), decoded.text);
    let warning = decoded.guessed_at.map(|at| {
        Diagnostic::new(Code::LegacyEncoding, "this file is not UTF-8, and was read as Windows-1252")
            .label(Span::new(id, at..sources[id].text.ceil_char_boundary(at + 1)), "the first such character")
            .help("check that the names look right, and save the file as UTF-8")
    });
    Ok((id, warning))
}

pub(super) fn shown(path: &Path) -> String {
    let text = path.to_string_lossy();
    if text.len() > MAX_SHOWN_PATH { quoted(&text) } else { format!("`{text}`") }
}

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    let cannot = |why: &str| Diagnostic::new(Code::UnreadableFile, format!("cannot read {}: {why}", shown(path)));
    match error.kind() {
        ErrorKind::FileTooLarge => Diagnostic::new(Code::LimitExceeded, format!("{} is too large", shown(path)))
            .help(format!("a file and its imports may hold {} MiB in all", MAX_FILE_BYTES >> 20)),
        ErrorKind::NotFound if path == "-" => {
            cannot("there is no such file").help("to read standard input, name `/dev/stdin`")
        }
        ErrorKind::NotFound => {
            cannot("there is no such file").help("check the path; an import's is relative to the file that holds it")
        }
        ErrorKind::IsADirectory => cannot("it is a directory").help("name a file in it"),
        _ => cannot(&error.to_string()).help("name a regular file that you may read"),
    }
}

pub(crate) fn not_text(path: &Path, problem: &Undecodable) -> Diagnostic {
    let message = match problem {
        Undecodable::Binary => format!("{} is a binary file, not text", shown(path)),
        Undecodable::Damaged(encoding) => format!("{} starts as {encoding}, but is damaged or cut short", shown(path)),
    };
    Diagnostic::new(Code::NotText, message).help("a model is plain text; save it as UTF-8")
}
