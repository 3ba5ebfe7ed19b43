//! What an editor asks about a compiled program, with no protocol: byte offsets in, spans and plain data out.
#![allow(dead_code)]

use std::ops::Range;
use std::path::PathBuf;

use crate::lower::Program;
use crate::source::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SymbolKind {
    Spec,
    Faults,
    Suite,
    State,
    Input,
    Output,
    Test,
}

/// A declared name. It is equal in every program that reads the same text of the declaring file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Symbol {
    pub kind: SymbolKind,
    /// The declaring file, as [`Loader::identity`](crate::source::Loader::identity) spells it.
    pub path: PathBuf,
    /// The name in the declaration.
    pub bytes: Range<usize>,
}

pub(crate) struct Reference {
    pub span: Span,
    pub is_declaration: bool,
}
pub(crate) struct Hover {
    pub span: Span,
    pub markdown: String,
}
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

/// `span` is what each item replaces. It lies on one line and holds the offset.
pub(crate) struct Completions {
    pub span: Span,
    pub items: Vec<Completion>,
}

pub(crate) struct Completion {
    /// What to show and to insert, in quotes if the name needs them.
    pub text: String,
    /// What to match the typed text against.
    pub filter: String,
    /// `None` for a keyword.
    pub kind: Option<SymbolKind>,
}

pub(crate) struct DocumentSymbol {
    /// Never blank.
    pub name: String,
    pub detail: Option<String>,
    pub kind: SymbolKind,
    /// The whole declaration, which holds `name_span`.
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<DocumentSymbol>,
}

pub(crate) struct SemanticToken {
    pub span: Span,
    pub kind: TokenKind,
    pub is_declaration: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Keyword,
    Name(SymbolKind),
    Time,
    Path,
    Operator,
    Comment,
}

pub(crate) fn hover(_: &Program, _: FileId, _offset: usize) -> Option<Hover> {
    None
}
pub(crate) fn completions(_: &Program, _: FileId, _offset: usize) -> Option<Completions> {
    None
}
/// The declaration of the name here; for an import's path, the empty span at the start of that file.
pub(crate) fn definition(_: &Program, _: FileId, _offset: usize) -> Option<Span> {
    None
}
pub(crate) fn symbol_at(_: &Program, _: FileId, _offset: usize) -> Option<Symbol> {
    None
}
/// Every mention in all the program's files. The symbol may come from another program.
pub(crate) fn references(_: &Program, _: &Symbol) -> Vec<Reference> {
    Vec::new()
}
/// The name here as it is written, or a message on why nothing here can be renamed.
pub(crate) fn prepare_rename(_: &Program, _: FileId, _offset: usize) -> Result<Span, String> {
    Err(String::new())
}
/// The edits in all the program's files (none if it lacks the symbol), or a message on why the name will not do.
pub(crate) fn rename(_: &Program, _: &Symbol, _new_name: &str) -> Result<Vec<Edit>, String> {
    Ok(Vec::new())
}
pub(crate) fn document_symbols(_: &Program, _: FileId) -> Vec<DocumentSymbol> {
    Vec::new()
}
/// Sorted, not overlapping, and each within one line.
pub(crate) fn semantic_tokens(_: &Program, _: FileId) -> Vec<SemanticToken> {
    Vec::new()
}
