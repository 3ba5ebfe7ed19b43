//! The role of each word, for colouring. No word is reserved, so only its place tells a keyword from a name.

use super::SymbolKind;
use super::outline::Outline;
use crate::lower::Program;
use crate::source::{FileId, Span};

#[derive(Clone, Copy, Debug)]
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

/// Sorted, not overlapping, and each within one line.
pub(crate) fn semantic_tokens(program: &Program, file: FileId) -> Vec<SemanticToken> {
    let sources = &program.sources;
    let outline = Outline::read(file, &sources[file].text);
    let words = outline.statements.into_iter().flat_map(|statement| statement.words);
    let mut tokens: Vec<_> = words.filter(|word| !matches!(sources.text(word.span), "," | ":")).collect();
    for comment in outline.comments {
        let mut start = comment.start as usize;
        for line in sources.text(comment).split(['\n', '\r']) {
            let span = Span::new(file, start..start + line.len());
            tokens.extend((!line.is_empty()).then_some(SemanticToken {
                span,
                kind: TokenKind::Comment,
                is_declaration: false,
            }));
            start += line.len() + 1;
        }
    }
    tokens.sort_by_key(|token| token.span);
    tokens
}
