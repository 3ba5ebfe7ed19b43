//! A statement as a row of words with roles.

use crate::source::{FileId, Sources, Span};
use crate::syntax::place::Place;
use crate::syntax::role::{Role, SymbolKind};

/// A constant, or a `spec`, `faults` or `suite` block, by the index of its first statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Item {
    pub file: FileId,
    pub header: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Word {
    pub span: Span,
    pub role: Role,
    pub is_declaration: bool,
}

#[derive(Clone)]
pub(crate) struct Statement {
    pub keyword: &'static str,
    /// The kind of block that it belongs in, wherever it stands.
    pub home: Place,
    /// The kind of block that it stands in.
    pub place: Place,
    /// What it is as a whole, if it is of a kind that has a title. The title may be missing.
    pub defines: Option<SymbolKind>,
    /// With its block, if it has one.
    pub span: Span,
    /// The words that have a role, the keyword first.
    pub words: Vec<Word>,
    /// Where the first word without a role starts.
    pub stray: Option<u32>,
    /// The item that it is in, or opens.
    pub item: Option<Item>,
    /// For a statement of a state, the index of the one that opens its block.
    pub block: Option<usize>,
}

impl Statement {
    pub fn names(&self) -> impl Iterator<Item = (SymbolKind, Word)> {
        self.words.iter().filter_map(|&word| match word.role {
            Role::Name(kind, _) => Some((kind, word)),
            _ => None,
        })
    }

    /// One of its names with the `[…]` that follows it, if it is that of a family.
    pub fn indexed(&self, name: Word, sources: &Sources) -> Option<Span> {
        let after = &self.words[self.words.partition_point(|word| word.span <= name.span)..];
        let is = |word: &&Word, text| sources.text(word.span) == text;
        after.first().filter(|word| is(word, "["))?;
        after.iter().find(|word| is(word, "]")).map(|close| name.span.to(close.span))
    }

    /// The words after each separator that is not in brackets: of a test, its steps.
    pub fn entries(&self) -> Vec<&[Word]> {
        let mut depth = 0usize;
        let separates = |word: &Word| {
            depth += usize::from(word.role == Role::OpenBracket);
            depth = depth.saturating_sub(usize::from(word.role == Role::CloseBracket));
            word.role == Role::Separator && depth == 0
        };
        self.words.split(separates).skip(1).filter(|entry| !entry.is_empty()).collect()
    }

    pub fn opens_item(&self) -> bool {
        self.defines.is_some_and(SymbolKind::is_item)
    }

    /// Without its block.
    pub fn head(&self) -> Span {
        self.span.to(self.words[self.words.len() - 1].span)
    }
}
