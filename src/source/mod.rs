//! The text of files: where it comes from, how it is decoded, and places in it.

mod decode;
mod file;
mod loader;
mod span;

pub(crate) use decode::{Charset, Undecodable, decode, decode_declared, encode_like};
pub(crate) use file::{SourceFile, Sources, line_end};
pub(crate) use loader::{Disk, Loader, MAX_FILE_BYTES, MAX_TEXT_BYTES, Origin, Overlay, is_descriptor};
pub(crate) use span::{FileId, Span};
