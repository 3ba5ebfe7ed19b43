//! One file compiled with its imports, and what it takes to tell when that is out of date.

use std::cell::{OnceCell, RefCell};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{Location, Position, Range, Uri};

use super::documents::{Documents, Stamp};
use super::paths::path_of;
use super::positions::{Encoding, Positions};
use crate::budget::Budget;
use crate::ide::Sketched;
use crate::lower::{self, Program};
use crate::source::{Disk, FileId, Loader, Origin, Span};

pub(super) struct Snapshot {
    pub model: Sketched,
    /// For each file of the program.
    uris: Vec<Uri>,
    encoding: Encoding,
    root: Option<Stamp>,
    /// Every import that was asked for, whether it was there or not.
    imports: Vec<(PathBuf, Stamp)>,
}

impl Snapshot {
    pub fn new(uri: &Uri, path: &Path, documents: &Documents, encoding: Encoding) -> Self {
        let loader = Buffers { root: uri, documents, imports: RefCell::default() };
        let program = lower::compile(path, &loader, &Budget::default()).expect("the default budget never runs out");
        let imported = program.sources.files()[1..].iter().map(|file| documents.uri(&file.path).unwrap_or(uri.clone()));
        Self {
            uris: std::iter::once(uri.clone()).chain(imported).collect(),
            model: Sketched::new(program),
            encoding,
            root: documents.open.get(uri).map(|document| document.stamp()),
            imports: loader.imports.into_inner(),
        }
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.model.program
    }

    pub fn is_current(&self, documents: &Documents) -> bool {
        documents.open.get(self.uri(FileId::ROOT)).map(|document| document.stamp()) == self.root
            && self.imports.iter().all(|(path, stamp)| documents.stamp(path) == *stamp)
    }

    pub fn uri(&self, file: FileId) -> &Uri {
        &self.uris[file.0 as usize]
    }

    /// The paths of the program's files, as the editor spells them.
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.uris.iter().filter_map(path_of)
    }

    /// A position in the root file.
    pub fn offset(&self, position: Position) -> usize {
        self.places().of(FileId::ROOT).offset(position)
    }

    pub fn places(&self) -> Places<'_> {
        Places { snapshot: self, files: self.uris.iter().map(|_| OnceCell::new()).collect() }
    }
}

/// A snapshot's spans as the protocol writes them.
pub(super) struct Places<'a> {
    snapshot: &'a Snapshot,
    files: Vec<OnceCell<Positions<'a>>>,
}

impl<'a> Places<'a> {
    pub fn of(&self, file: FileId) -> &Positions<'a> {
        let (program, encoding) = (self.snapshot.program(), self.snapshot.encoding);
        self.files[file.0 as usize].get_or_init(|| Positions::new(&program.sources[file], encoding))
    }

    pub fn range(&self, span: Span) -> Range {
        self.of(span.file).range(span.range())
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.snapshot.uri(span.file).clone(), self.range(span))
    }

    /// Where a span starts, for a person to read.
    pub fn in_words(&self, span: Span) -> String {
        let sources = &self.snapshot.program().sources;
        let (line, column) = sources.line_column(span);
        format!("{}:{line}:{column}", sources[span.file].path.file_name().unwrap_or_default().to_string_lossy())
    }
}

/// Reads buffers in place of files, and notes what is imported.
struct Buffers<'a> {
    root: &'a Uri,
    documents: &'a Documents,
    imports: RefCell<Vec<(PathBuf, Stamp)>>,
}

impl Loader for Buffers<'_> {
    fn read(&self, path: &Path, origin: Origin) -> io::Result<Vec<u8>> {
        let document = match origin {
            Origin::User => self.documents.open.get(self.root),
            Origin::Import => {
                self.imports.borrow_mut().push((path.to_owned(), self.documents.stamp(path)));
                self.documents.find(path).map(|(_, document)| document)
            }
        };
        match document {
            // Decoding drops this mark and guesses nothing, so offsets fit the buffer even if it has a mark of its own.
            Some(document) => Ok(format!("\u{feff}{}", document.file.text).into_bytes()),
            None => Disk.read(path, Origin::Import),
        }
    }
}
