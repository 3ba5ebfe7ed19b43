//! Semantic tokens: each word's role, as one of the protocol's standard types so that every theme colours it.

use lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType as Type, SemanticTokens,
    SemanticTokensLegend,
};

use super::snapshot::Snapshot;
use crate::ide::{self, SymbolKind, TokenKind};
use crate::source::FileId;

const TYPES: [(TokenKind, Type); 12] = [
    (TokenKind::Keyword, Type::KEYWORD),
    (TokenKind::Time, Type::NUMBER),
    (TokenKind::Path, Type::STRING),
    (TokenKind::Operator, Type::OPERATOR),
    (TokenKind::Comment, Type::COMMENT),
    (TokenKind::Name(SymbolKind::Spec), Type::CLASS),
    (TokenKind::Name(SymbolKind::Faults), Type::STRUCT),
    (TokenKind::Name(SymbolKind::Suite), Type::NAMESPACE),
    (TokenKind::Name(SymbolKind::State), Type::TYPE),
    (TokenKind::Name(SymbolKind::Input), Type::FUNCTION),
    (TokenKind::Name(SymbolKind::Output), Type::ENUM_MEMBER),
    (TokenKind::Name(SymbolKind::Test), Type::VARIABLE),
];

pub(super) fn legend() -> SemanticTokensLegend {
    let token_types = TYPES.into_iter().map(|(_, name)| name).collect();
    SemanticTokensLegend { token_types, token_modifiers: vec![SemanticTokenModifier::DECLARATION] }
}

pub(super) fn tokens(snapshot: &Snapshot) -> SemanticTokens {
    let (places, kinds) = (snapshot.places(), TYPES.map(|(kind, _)| kind));
    let mut last = Position::default();
    let relative = |token: ide::SemanticToken| {
        let Range { start, end } = places.range(token.span);
        let before = std::mem::replace(&mut last, start);
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - if start.line == before.line { before.character } else { 0 },
            length: end.character - start.character,
            token_type: kinds.iter().position(|&kind| kind == token.kind).expect("every role has a type") as u32,
            token_modifiers_bitset: token.is_declaration.into(),
        }
    };
    let data = ide::semantic_tokens(&snapshot.program, FileId::ROOT).into_iter().map(relative).collect();
    SemanticTokens { result_id: None, data }
}
