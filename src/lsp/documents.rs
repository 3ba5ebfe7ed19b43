//! The editor's buffers, which stand in for the files on the disk.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use lsp_types::{TextDocumentContentChangeEvent, Url};

use super::positions::{Encoding, Positions};
use crate::source::{Disk, Loader, SourceFile};

pub(super) struct Document {
    pub file: SourceFile,
    /// See [`Loader::identity`].
    pub identity: PathBuf,
    pub version: i32,
    /// Unlike the client's version, this is never used twice.
    revision: u64,
}

/// Something that changes whenever a file's text does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stamp {
    Buffer(u64),
    Disk(Option<SystemTime>, u64),
    Missing,
}

impl Document {
    pub fn stamp(&self) -> Stamp {
        Stamp::Buffer(self.revision)
    }
}

#[derive(Default)]
pub(super) struct Documents {
    pub open: BTreeMap<Url, Document>,
    pub encoding: Encoding,
    /// The folders that the editor has open.
    pub folders: Vec<PathBuf>,
    revisions: u64,
}

pub(super) fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

impl Documents {
    /// A buffer that is no file gets a name in the first folder, so that its imports start there.
    pub fn open(&mut self, uri: Url, version: i32, text: String) {
        let folder = self.folders.first().map_or(Path::new(""), PathBuf::as_path);
        let path = path_of(&uri).unwrap_or_else(|| folder.join(uri.as_str().replace(['/', '\\'], "_")));
        self.revisions += 1;
        let (identity, revision) = (Disk.identity(&path), self.revisions);
        self.open.insert(uri, Document { file: SourceFile::new(path, text), identity, version, revision });
    }

    pub fn change(&mut self, uri: Url, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let Some(Document { mut file, .. }) = self.open.remove(&uri) else { return };
        for TextDocumentContentChangeEvent { range, mut text, .. } in changes {
            if let Some(range) = range {
                let bytes = Positions::new(&file, self.encoding).bytes(range);
                text = [&file.text[..bytes.start], &text, &file.text[bytes.end..]].concat();
            }
            file = SourceFile::new(file.path, text);
        }
        self.open(uri, version, file.text);
    }

    pub fn find(&self, identity: &Path) -> Option<(&Url, &Document)> {
        self.open.iter().find(|(_, document)| document.identity == identity)
    }

    pub fn stamp(&self, path: &Path) -> Stamp {
        match self.find(&Disk.identity(path)) {
            Some((_, document)) => document.stamp(),
            None => fs::metadata(path).map_or(Stamp::Missing, |file| Stamp::Disk(file.modified().ok(), file.len())),
        }
    }

    /// A file's URI, spelt as the editor spells it if it is open.
    pub fn uri(&self, path: &Path) -> Option<Url> {
        let identity = Disk.identity(path);
        self.find(&identity).map(|(uri, _)| uri.clone()).or_else(|| Url::from_file_path(&identity).ok())
    }

    pub fn version(&self, uri: &Url) -> Option<i32> {
        self.open.get(uri).map(|document| document.version)
    }
}
