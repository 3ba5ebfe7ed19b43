//! Semantic tokens: each word's role, as one of the protocol's standard types so that every theme colours it.

use gen_lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifiers, SemanticTokenTypes as Type, SemanticTokens,
    SemanticTokensLegend,
};

use super::abilities::Abilities;
use super::snapshot::Snapshot;
use crate::ide::{self, SymbolKind, TokenKind};
use crate::source::FileId;

const TYPES: [(TokenKind, Type); 15] = [
    (TokenKind::Keyword, Type::Keyword),
    (TokenKind::Time, Type::Number),
    (TokenKind::Path, Type::String),
    (TokenKind::Operator, Type::Operator),
    (TokenKind::Comment, Type::Comment),
    (TokenKind::Name(SymbolKind::Spec), Type::Class),
    (TokenKind::Name(SymbolKind::Faults), Type::Struct),
    (TokenKind::Name(SymbolKind::Suite), Type::Namespace),
    (TokenKind::Name(SymbolKind::State), Type::Type),
    (TokenKind::Name(SymbolKind::Input), Type::Function),
    (TokenKind::Name(SymbolKind::Output), Type::EnumMember),
    (TokenKind::Name(SymbolKind::Test), Type::Variable),
    (TokenKind::Name(SymbolKind::Timer), Type::Property),
    (TokenKind::Name(SymbolKind::Constant), Type::Macro),
    (TokenKind::Name(SymbolKind::Parameter), Type::Parameter),
];

/// The roles whose types the editor knows. Words in other roles are left to its highlighter.
fn known_types(abilities: &Abilities) -> impl Iterator<Item = (TokenKind, String)> {
    let types = TYPES.into_iter().map(|(kind, name)| (kind, String::from(name)));
    types.filter(|(_, name)| abilities.token_types.is_empty() || abilities.token_types.contains(name))
}

/// Our one modifier, if the editor knows it.
fn declaration(abilities: &Abilities) -> Option<String> {
    let name = SemanticTokenModifiers::Declaration.to_string();
    (abilities.token_types.is_empty() || abilities.token_modifiers.contains(&name)).then_some(name)
}

pub(super) fn legend(abilities: &Abilities) -> SemanticTokensLegend {
    let token_types = known_types(abilities).map(|(_, name)| name).collect();
    SemanticTokensLegend { token_types, token_modifiers: declaration(abilities).into_iter().collect() }
}

pub(super) fn tokens(snapshot: &Snapshot, abilities: &Abilities) -> SemanticTokens {
    let kinds: Vec<_> = known_types(abilities).map(|(kind, _)| kind).collect();
    let (places, marks_declarations) = (snapshot.places(), declaration(abilities).is_some());
    let mut last = Position::default();
    let relative = |token: ide::SemanticToken| {
        let token_type = kinds.iter().position(|&kind| kind == token.kind)? as u32;
        let Range { start, end } = places.range(token.span);
        let before = std::mem::replace(&mut last, start);
        Some(SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - if start.line == before.line { before.character } else { 0 },
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset: (marks_declarations && token.is_declaration).into(),
        })
    };
    let data = ide::semantic_tokens(&snapshot.model, FileId::ROOT).into_iter().filter_map(relative).collect();
    SemanticTokens { result_id: None, data }
}
