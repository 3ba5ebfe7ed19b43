//! The editor's buffers, which stand in for the files on the disk.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use gen_lsp_types::{Range, Uri};
use serde::Deserialize;

use super::paths::{by_way_of, identity, path_of, uri_of};
use super::positions::{Encoding, Positions};
use crate::source::SourceFile;

pub(super) struct Document {
    pub file: SourceFile,
    /// See [`identity`].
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

/// Unlike the protocol's own type, this does not take a change with a bad range for the whole text.
#[derive(Deserialize)]
pub(super) struct Change {
    range: Option<Range>,
    text: String,
}

#[derive(Default)]
pub(super) struct Documents {
    pub open: BTreeMap<Uri, Document>,
    /// The folders that the editor has open.
    pub folders: Vec<PathBuf>,
    revisions: u64,
}

impl Documents {
    /// A buffer that is no file gets a name in the first folder, so that its imports start there.
    pub fn open(&mut self, uri: Uri, version: i32, text: String) {
        let folder = self.folders.first().map_or(Path::new(""), PathBuf::as_path);
        let path = path_of(&uri).unwrap_or_else(|| folder.join(uri.as_str().replace(['/', '\\'], "_")));
        self.revisions += 1;
        let (identity, revision) = (identity(&path), self.revisions);
        self.open.insert(uri, Document { file: SourceFile::new(path, text), identity, version, revision });
    }

    pub fn change(&mut self, uri: Uri, version: i32, changes: Vec<Change>, encoding: Encoding) {
        let Some(Document { mut file, .. }) = self.open.remove(&uri) else { return };
        for Change { range, mut text } in changes {
            if let Some(range) = range {
                let bytes = Positions::new(&file, encoding).bytes(range);
                text = [&file.text[..bytes.start], &text, &file.text[bytes.end..]].concat();
            }
            file = SourceFile::new(file.path, text);
        }
        self.open(uri, version, file.text);
    }

    /// The buffers that are no files move with the first folder.
    pub fn change_folders(&mut self, added: Vec<PathBuf>, removed: &[PathBuf]) {
        let first = self.folders.first().cloned();
        self.folders.retain(|folder| !removed.contains(folder));
        self.folders.extend(added);
        if self.folders.first() != first.as_ref() {
            let moved: Vec<_> = self.open.extract_if(.., |uri, _| path_of(uri).is_none()).collect();
            moved.into_iter().for_each(|(uri, document)| self.open(uri, document.version, document.file.text));
        }
    }

    /// The buffer of a file, however its path is spelt.
    pub fn find(&self, path: &Path) -> Option<(&Uri, &Document)> {
        let identity = identity(path);
        self.open.iter().find(|(_, document)| document.identity == identity)
    }

    pub fn stamp(&self, path: &Path) -> Stamp {
        match self.find(path) {
            Some((_, document)) => document.stamp(),
            None => fs::metadata(path).map_or(Stamp::Missing, |file| Stamp::Disk(file.modified().ok(), file.len())),
        }
    }

    /// A file's URI as the editor knows it: its buffer's, or else through the links that the editor goes through.
    pub fn uri(&self, path: &Path) -> Option<Uri> {
        if let Some((uri, _)) = self.find(path) {
            return Some(uri.clone());
        }
        let real = identity(path);
        // After a link, `..` may lead the system elsewhere than it leads the editor.
        let written = uri_of(path).and_then(|uri| path_of(&uri)).filter(|written| identity(written) == real);
        let is_familiar =
            |written: &PathBuf| *written != real || self.folders.iter().any(|folder| written.starts_with(folder));
        let around_buffers = self.open.values().flat_map(|document| document.file.path.ancestors().skip(1));
        let known = (written.filter(is_familiar))
            .or_else(|| by_way_of(self.folders.iter().map(PathBuf::as_path), &real))
            .or_else(|| by_way_of(around_buffers, &real));
        uri_of(&known.unwrap_or(real))
    }

    pub fn revision(&self, uri: &Uri) -> Option<u64> {
        self.open.get(uri).map(|document| document.revision)
    }

    pub fn version(&self, uri: &Uri) -> Option<i32> {
        self.open.get(uri).map(|document| document.version)
    }
}
