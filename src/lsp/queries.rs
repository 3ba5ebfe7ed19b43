//! The questions about one document, each put to [`crate::ide`] and answered in the protocol's terms.

use gen_lsp_types::{
    BaseSymbolInformation, CompletionItem, CompletionItemKind, DocumentSymbol, Hover, Location, Position,
    SymbolInformation, TextEdit,
};
use serde_json::{Value, json};

use super::abilities::Abilities;
use super::markup;
use super::snapshot::{Places, Snapshot};
use crate::ide::{self, SymbolKind};
use crate::source::FileId;
use crate::syntax::format::format_around_errors;

pub(super) fn hover(snapshot: &Snapshot, at: Position, abilities: &Abilities) -> Option<Hover> {
    let ide::Hover { span, markdown } = ide::hover(&snapshot.model, FileId::ROOT, snapshot.offset(at))?;
    let contents = markup::content(markdown, abilities).into();
    Some(Hover { contents, range: Some(snapshot.places().range(span)) })
}

pub(super) fn definition(snapshot: &Snapshot, at: Position) -> Option<Location> {
    Some(snapshot.places().location(ide::definition(&snapshot.model, FileId::ROOT, snapshot.offset(at))?))
}

pub(super) fn completions(snapshot: &Snapshot, at: Position, abilities: &Abilities) -> Vec<CompletionItem> {
    let Some(found) = ide::completions(&snapshot.model, FileId::ROOT, snapshot.offset(at)) else { return Vec::new() };
    let range = snapshot.places().range(found.span);
    let item = |ide::Completion { text, filter, kind }| CompletionItem {
        kind: Some(kind.map_or(CompletionItemKind::Keyword, |kind| icons(kind, abilities).0)),
        detail: Some(kind.map_or("keyword", SymbolKind::noun).into()),
        filter_text: Some(filter),
        text_edit: Some(TextEdit::new(range, text.clone()).into()),
        label: text,
        ..Default::default()
    };
    found.items.into_iter().map(item).collect()
}

/// A tree for an editor that can show one, and otherwise a flat list.
pub(super) fn symbols(snapshot: &Snapshot, abilities: &Abilities) -> Value {
    let (items, places) = (ide::document_symbols(&snapshot.model, FileId::ROOT), snapshot.places());
    if abilities.symbols_as_tree {
        return json!(items.iter().map(|item| branch(item, &places, abilities)).collect::<Vec<_>>());
    }
    let entries = items.iter().flat_map(|item| {
        let members = item.children.iter().map(|member| entry(member, Some(item), &places, abilities));
        std::iter::once(entry(item, None, &places, abilities)).chain(members)
    });
    json!(entries.collect::<Vec<_>>())
}

#[expect(deprecated, reason = "the type has no default for its field `deprecated`")]
fn branch(symbol: &ide::DocumentSymbol, places: &Places, abilities: &Abilities) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name.clone(),
        detail: symbol.detail.clone(),
        kind: icons(symbol.kind, abilities).1,
        range: places.range(symbol.span),
        selection_range: places.range(symbol.name_span),
        children: Some(symbol.children.iter().map(|child| branch(child, places, abilities)).collect()),
        tags: None,
        deprecated: None,
    }
}

#[expect(deprecated, reason = "the type has no default for its field `deprecated`")]
fn entry(
    symbol: &ide::DocumentSymbol,
    parent: Option<&ide::DocumentSymbol>,
    places: &Places,
    abilities: &Abilities,
) -> SymbolInformation {
    let base_symbol_information = BaseSymbolInformation {
        name: symbol.name.clone(),
        kind: icons(symbol.kind, abilities).1,
        container_name: parent.map(|parent| parent.name.clone()),
        tags: None,
    };
    SymbolInformation { base_symbol_information, location: places.location(symbol.span), deprecated: None }
}

/// The kinds that fit best if the editor lists them, and otherwise ones from the protocol's first version.
fn icons(kind: SymbolKind, abilities: &Abilities) -> (CompletionItemKind, gen_lsp_types::SymbolKind) {
    use {CompletionItemKind as Item, gen_lsp_types::SymbolKind as Symbol};
    let item = |best, old| if abilities.completion_kinds.contains(&best) { best } else { old };
    let symbol = |best, old| if abilities.symbol_kinds.contains(&best) { best } else { old };
    match kind {
        SymbolKind::Spec => (Item::Class, Symbol::Class),
        SymbolKind::Faults => (item(Item::Struct, Item::Interface), symbol(Symbol::Struct, Symbol::Interface)),
        SymbolKind::Suite => (Item::Module, Symbol::Module),
        SymbolKind::State => (item(Item::EnumMember, Item::Enum), symbol(Symbol::EnumMember, Symbol::Enum)),
        SymbolKind::Input => (item(Item::Event, Item::Method), symbol(Symbol::Event, Symbol::Method)),
        SymbolKind::Output => (item(Item::Constant, Item::Value), Symbol::Constant),
        SymbolKind::Timer => (Item::Property, Symbol::Property),
        SymbolKind::Constant => (item(Item::Constant, Item::Value), Symbol::Constant),
        SymbolKind::Parameter => (Item::Variable, Symbol::Variable),
        SymbolKind::Test => (Item::Function, Symbol::Function),
    }
}

pub(super) fn formatting(snapshot: &Snapshot) -> Vec<TextEdit> {
    let text = &snapshot.program().sources[FileId::ROOT].text;
    let formatted = format_around_errors(text).filter(|formatted| formatted != text);
    formatted.iter().map(|formatted| snapshot.places().of(FileId::ROOT).edit_to(formatted)).collect()
}
