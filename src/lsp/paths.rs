//! Paths and URIs. Through symbolic links one file has several, and an editor takes each for another file.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;

use crate::source::{Disk, Loader};

pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// A path's URI, with each `..` cancelled against the name before it, as an editor would.
pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    Uri::parse(Uri::from_file_path(path).ok()?.as_str()).ok()
}

/// As [`Loader::identity`], but a file that is not saved yet has the identity that it will have then.
pub(super) fn identity(path: &Path) -> PathBuf {
    let within = |known: &Path| Some(fs::canonicalize(known).ok()?.join(path.strip_prefix(known).ok()?));
    Disk.identity(&path.ancestors().find_map(within).unwrap_or_else(|| path.to_owned()))
}

/// The way to a real path by the nearest of these folders that holds it.
pub(super) fn by_way_of<'a>(folders: impl Iterator<Item = &'a Path>, real: &Path) -> Option<PathBuf> {
    let ways = folders.filter_map(|folder| Some((folder, real.strip_prefix(fs::canonicalize(folder).ok()?).ok()?)));
    ways.min_by_key(|(_, rest)| rest.components().count()).map(|(folder, rest)| folder.join(rest))
}

/// Keeps to the first URI that it is given for each file.
pub(super) struct Spellings {
    by_uri: BTreeMap<Uri, Uri>,
    by_identity: BTreeMap<PathBuf, Uri>,
}

impl Spellings {
    /// Each buffer keeps its own URI, even if two are of one file.
    pub fn new<'a>(buffers: impl Iterator<Item = &'a Uri>) -> Self {
        Self { by_uri: buffers.map(|uri| (uri.clone(), uri.clone())).collect(), by_identity: BTreeMap::new() }
    }

    pub fn first(&mut self, uri: &Uri) -> Uri {
        let first = self.by_uri.entry(uri.clone()).or_insert_with(|| match path_of(uri) {
            Some(path) => self.by_identity.entry(identity(&path)).or_insert_with(|| uri.clone()).clone(),
            None => uri.clone(),
        });
        first.clone()
    }
}
