//! From a name to its declaration, and from a declaration to its uses.

use std::ops::Range;
use std::path::PathBuf;

use super::index::{Declaration, Index, touches};
use super::sketched::Sketched;
use crate::source::{Disk, FileId, Loader, Span};
use crate::syntax::role::SymbolKind;

/// A declared name. It is equal in every program that reads the same text of the declaring file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Symbol {
    pub kind: SymbolKind,
    /// The declaring file, as [`Loader::identity`] spells it.
    pub path: PathBuf,
    /// The name in the declaration.
    pub bytes: Range<usize>,
}

impl Symbol {
    pub(super) fn declaration(&self, index: &Index) -> Option<Declaration> {
        let mut alike = index.declarations.iter().filter(|it| it.kind == self.kind && it.span.range() == self.bytes);
        alike.find(|it| Disk.identity(&index.sources[it.span.file].path) == self.path).copied()
    }
}

pub(crate) struct Reference {
    pub span: Span,
    pub is_declaration: bool,
}

/// The declaration of the name here; for an import's path, the empty span at the start of that file.
pub(crate) fn definition(model: &Sketched, file: FileId, offset: usize) -> Option<Span> {
    match model.program.imports.iter().find(|(path, _)| path.file == file && touches(*path, offset)) {
        Some(&(_, imported)) => Some(Span::new(imported, 0..0)),
        None => Some(Index::new(model).name_at(file, offset)?.1?.span),
    }
}

pub(crate) fn symbol_at(model: &Sketched, file: FileId, offset: usize) -> Option<Symbol> {
    let Declaration { kind, span, .. } = Index::new(model).name_at(file, offset)?.1?;
    Some(Symbol { kind, path: Disk.identity(&model.program.sources[span.file].path), bytes: span.range() })
}

/// Every mention in all the program's files. The symbol may come from another program.
pub(crate) fn references(model: &Sketched, symbol: &Symbol) -> Vec<Reference> {
    let index = Index::new(model);
    let Some(declaration) = symbol.declaration(&index) else { return Vec::new() };
    index
        .mentions(declaration)
        .into_iter()
        .map(|span| Reference { span, is_declaration: span == declaration.span })
        .collect()
}
