//! What may be typed at the cursor. The grammar says what fits after the text before the word; the whole program gives the names.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::index::Index;
use super::sketched::Sketched;
use crate::source::{FileId, Span};
use crate::syntax::role::{Role, SymbolKind, Usage};
use crate::syntax::scan::Shape;
use crate::syntax::sketch::{Statement, Word, is_time, tokens};
use crate::syntax::{Place, print};

pub(crate) struct Completions {
    /// What each item replaces. It lies on one line and holds the offset.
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

pub(crate) fn completions(model: &Sketched, file: FileId, offset: usize) -> Option<Completions> {
    let text = &model.program.sources[file].text;
    let typed = typed_word(text, text.floor_char_boundary(offset))?;
    let in_quotes = text[typed.clone()].starts_with('"');
    let expected = model.sketch(file).expected_after(&text[..typed.start]);
    let statement = expected.statement.as_ref();
    let names = expected.names.iter().filter_map(|&(kind, usage)| names(model, statement?, kind, usage, in_quotes));
    let mut items: Vec<_> = names.flatten().collect();
    let keyword = |word: &str| Completion { text: word.into(), filter: word.into(), kind: None };
    items.extend(expected.keywords.into_iter().filter(|_| !in_quotes).map(keyword));
    (!items.is_empty()).then(|| Completions { span: Span::new(file, typed), items })
}

/// The word at the cursor, which may be empty. There is none in a comment or a time.
fn typed_word(text: &str, offset: usize) -> Option<Range<usize>> {
    let unclosed_quote = |from| {
        tokens(text, from).take_while(|token| token.shape != Shape::LineEnd).any(|it| it.shape == Shape::Symbol('"'))
    };
    for token in tokens(text, 0).take_while(|token| token.start <= offset) {
        let inside = token.start < offset && offset < token.end();
        match token.shape {
            Shape::Symbol('"') if token.start < offset && !text[token.start..offset].contains(['\n', '\r']) => {
                return Some(token.start..offset);
            }
            _ if token.end() < offset => {}
            Shape::Comment if token.text.starts_with("/*") && !inside => {}
            _ if (token.is_comment() && token.start < offset) || is_time(token) => return None,
            // The quote that seems to close this name opens a later one.
            Shape::String if inside && unclosed_quote(token.end()) => return Some(token.start..offset),
            Shape::Word | Shape::String => return Some(token.start..token.end()),
            _ if inside => return None,
            _ => {}
        }
    }
    Some(offset..offset)
}

/// The declared names that fit at the end of a statement, without those that it has [`used`] up.
fn names(
    model: &Sketched,
    statement: &Statement,
    kind: SymbolKind,
    usage: Usage,
    in_quotes: bool,
) -> Option<Vec<Completion>> {
    let index = Index::new(model);
    let scopes: Vec<_> = index.scopes(statement.item?).skip(usize::from(usage == Usage::OuterMention)).collect();
    let mut seen: FxHashSet<_> = used(statement, kind).into_iter().map(|word| index.name(word.span)).collect();

    let visible =
        index.declarations.iter().filter(|it| it.kind == kind && it.scope().is_none_or(|it| scopes.contains(&it)));
    let parameters = index.parameters[statement.span.file.0 as usize].visible(statement, statement.span.end);
    let parameters = parameters.filter(|_| kind == SymbolKind::Constant).map(|span| (span, SymbolKind::Parameter));
    let all = parameters.chain(visible.map(|declaration| (declaration.span, kind)));
    let fresh = all.map(|(span, kind)| (index.name(span), kind)).filter(|(name, _)| seen.insert(name.clone()));
    let complete = |name: &str, kind| {
        let text = print::name(name).into_owned();
        let bare = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(&text);
        Completion { filter: if in_quotes { format!("\"{bare}\"") } else { bare.into() }, text, kind: Some(kind) }
    };
    Some(fresh.map(|(name, kind)| complete(&name, kind)).collect())
}

/// The names that may not come again at the end of a statement: those of its last list, or the timers of its actions.
fn used(statement: &Statement, kind: SymbolKind) -> Vec<Word> {
    match (statement.home, kind) {
        (Place::Suite, _) | (_, SymbolKind::Constant) => Vec::new(),
        // The timer right after the first word is the one that expires, and an action may start it again.
        (Place::State, SymbolKind::Timer) => statement
            .words
            .iter()
            .skip(2)
            .filter(|word| matches!(word.role, Role::Name(it, _) if it == kind))
            .copied()
            .collect(),
        _ => {
            let list = statement.words.rchunks_exact(2).take_while(|pair| pair[1].role == Role::Separator);
            list.map(|pair| pair[0]).collect()
        }
    }
}
