//! The role of each word, for colouring. No word is reserved, so only its place tells a keyword from a name.

use super::parameters::Parameters;
use super::sketched::Sketched;
use crate::source::{FileId, Span};
use crate::syntax::role::{Role, SymbolKind};
use crate::syntax::scan::{self, Token};
use crate::syntax::sketch::Word;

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
pub(crate) fn semantic_tokens(model: &Sketched, file: FileId) -> Vec<SemanticToken> {
    let text = &model.program.sources[file].text;
    let (statements, mut tokens) = (&model.sketch(file).statements, Vec::new());
    let parameters = Parameters::new(statements, &model.program.sources);
    for statement in statements {
        tokens.extend(statement.words.iter().filter_map(coloured).map(|token| {
            let is_value = token.kind == TokenKind::Name(SymbolKind::Constant);
            let is_parameter = is_value && parameters.meant(statement, token.span).next().is_some();
            if is_parameter { SemanticToken { kind: TokenKind::Name(SymbolKind::Parameter), ..token } } else { token }
        }));
    }
    for comment in scan::tokens(text, 0).filter(Token::is_comment) {
        let mut start = comment.start;
        for line in comment.text.split(['\n', '\r']) {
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

fn coloured(&Word { span, role, is_declaration }: &Word) -> Option<SemanticToken> {
    let kind = match role {
        Role::Keyword => TokenKind::Keyword,
        Role::Name(kind, _) => TokenKind::Name(kind),
        Role::Time | Role::Count => TokenKind::Time,
        Role::Path => TokenKind::Path,
        Role::Operator => TokenKind::Operator,
        Role::Separator | Role::OpenBracket | Role::CloseBracket => return None,
    };
    Some(SemanticToken { span, kind, is_declaration })
}
