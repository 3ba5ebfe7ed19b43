//! A file and all that it imports, each read and parsed once.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::dot::dot_given;
use super::text::{load, shown};
use crate::diagnostic::{Code, Diagnostic, Log, Stop};
use crate::machine::IdSet;
use crate::source::{FileId, Loader, Origin, Sources, Span, is_descriptor};
use crate::syntax::scan::{self, Shape};
use crate::syntax::tree::{Block, Guess, Kind};
use crate::syntax::{literal, parse};

const MAX_IMPORT_DEPTH: usize = 200;
const MAX_FILES: usize = 10_000;

pub(super) struct File {
    pub id: FileId,
    pub tree: Block,
    /// The files whose items this one may use: itself, and all that it imports, directly or not.
    pub visible: IdSet,
    /// Whether an import failed, so that items may be missing.
    pub partial: bool,
    /// Whether it has broken statements outside any block, which may belong in one.
    pub strays: bool,
}

impl File {
    /// Text that may use every item of these sources.
    pub fn seeing_all(id: FileId, tree: Block, sources: &Sources) -> Self {
        Self { id, tree, visible: IdSet::all(sources.files().len()), partial: false, strays: false }
    }
}

/// The files, each after those that it imports. `links` gets each import that leads to a file, even if reading stops.
pub(super) fn read(
    root: &Path,
    loader: &dyn Loader,
    sources: &mut Sources,
    links: &mut Vec<(Span, FileId)>,
    log: &mut Log,
) -> Result<Vec<File>, Stop> {
    let (files, seen, chain) = Default::default();
    let mut reader = Reader { loader, sources, links, log, files, seen, chain, bytes: 0 };
    reader.file(root, None)?;
    if reader.sources.files().is_empty() {
        reader.sources.add(root.to_owned(), String::new());
    }
    Ok(reader.files)
}

#[derive(Clone, Copy)]
enum Seen {
    /// It is being read, and was opened when the chain of imports had this length.
    Open(usize),
    /// Its index in the list of files, unless it could not be read.
    Done(Option<usize>),
}

struct Reader<'a> {
    loader: &'a dyn Loader,
    sources: &'a mut Sources,
    links: &'a mut Vec<(Span, FileId)>,
    log: &'a mut Log,
    files: Vec<File>,
    seen: FxHashMap<PathBuf, Seen>,
    /// The imports that lead from the root to the file being read.
    chain: Vec<Span>,
    bytes: usize,
}

impl Reader<'_> {
    fn file(&mut self, path: &Path, import: Option<Span>) -> Result<Option<usize>, Stop> {
        self.log.tick()?;
        let identity = self.loader.identity(path);
        match self.seen.get(&identity) {
            Some(&Seen::Done(index)) => {
                self.links.extend(import.zip(index.map(|index| self.files[index].id)));
                return Ok(index);
            }
            Some(&Seen::Open(depth)) => {
                self.log.add(cycle(path, &self.chain[depth..]));
                return Ok(None);
            }
            None => {}
        }
        if self.chain.len() > MAX_IMPORT_DEPTH || self.seen.len() >= MAX_FILES {
            let diagnostic = Diagnostic::new(Code::LimitExceeded, "there are too many imports").help(format!(
                "merge some files: imports may nest {MAX_IMPORT_DEPTH} deep and reach {MAX_FILES} files"
            ));
            return Err(self.log.refuse(at_import(diagnostic, import)));
        }
        self.seen.insert(identity.clone(), Seen::Open(self.chain.len()));
        let index = match self.text(path, import) {
            Ok(id) => Some(self.imports(id, &identity)?),
            Err(diagnostic) => {
                self.log.add(at_import(*diagnostic, import));
                None
            }
        };
        self.seen.insert(identity, Seen::Done(index));
        Ok(index)
    }

    /// Adds a file to the sources, and refuses one that cannot be a model.
    fn text(&mut self, path: &Path, import: Option<Span>) -> Result<FileId, Box<Diagnostic>> {
        let origin = if import.is_some() { Origin::Import } else { Origin::User };
        let (id, warning) = load((path, origin), self.loader, &mut self.bytes, self.sources)?;
        self.links.extend(import.map(|import| (import, id)));
        if let Some(refusal) = dot_given(id, self.sources) {
            return Err(refusal.into());
        }
        warning.into_iter().for_each(|warning| self.log.add(warning));
        Ok(id)
    }

    /// Parses a file and reads its imports.
    fn imports(&mut self, id: FileId, identity: &Path) -> Result<usize, Stop> {
        let errors = self.log.errors();
        let tree = parse(id, &self.sources[id].text, self.log)?;
        if tree.statements.is_empty() && self.log.errors() == errors {
            self.log.add(at_import(empty(id, self.sources), self.chain.last().copied()));
        }
        let folder = import_folder(&self.sources[id].path, identity).to_owned();
        let broken = tree.statements.iter().any(|statement| matches!(statement.kind, Kind::Broken(Guess::Import)));
        let (mut visible, mut partial) = (IdSet::one(id.0 as usize), broken);
        for statement in &tree.statements {
            let Kind::Import(written) = statement.kind else { continue };
            let path = folder.join(&*literal::name(self.sources.text(written)));
            self.chain.push(written);
            let imported = self.file(&path, Some(written))?.map(|index| &self.files[index]);
            self.chain.pop();
            partial |= imported.is_none_or(|file| file.partial);
            if let Some(file) = imported {
                visible = visible.union(&file.visible);
            }
        }
        self.files.push(File { id, strays: tree.may_hide(Guess::Unknown), tree, visible, partial });
        Ok(self.files.len() - 1)
    }
}

/// Where a file's imports start. Those of a symbolic link lie beside the file that it points to.
fn import_folder<'a>(path: &'a Path, identity: &'a Path) -> &'a Path {
    let file = if path.is_symlink() { identity } else { path };
    file.parent().filter(|_| !is_descriptor(path)).unwrap_or(Path::new(""))
}

fn at_import(diagnostic: Diagnostic, import: Option<Span>) -> Diagnostic {
    import.into_iter().fold(diagnostic, |diagnostic, span| diagnostic.label(span, "imported here"))
}

fn empty(file: FileId, sources: &Sources) -> Diagnostic {
    let has_comments = scan::tokens(&sources[file].text, 0).any(|token| token.shape == Shape::Comment);
    let state = if has_comments { "has only comments" } else { "is empty" };
    Diagnostic::new(Code::EmptyFile, format!("{} {state}", shown(&sources[file].path)))
        .label(Span::new(file, 0..0), "nothing is declared in this file")
        .help("check that it is the right file, and that it was saved; a model starts with `spec Name { … }`")
}

fn cycle(path: &Path, imports: &[Span]) -> Diagnostic {
    let mut diagnostic = Diagnostic::new(Code::ImportCycle, format!("{} imports itself", shown(path)))
        .label(imports[imports.len() - 1], "this import closes the cycle")
        .help("remove one of the imports; what both files need can go in a third");
    if imports.len() > 1 {
        diagnostic = diagnostic.label(imports[0], "the cycle starts here");
    }
    diagnostic
}
