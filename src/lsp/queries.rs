//! The questions about one document, each put to [`crate::ide`] and answered in the protocol's terms.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionTextEdit, DocumentSymbol, Hover, HoverContents, Location,
    MarkupContent, MarkupKind, Position, SymbolInformation, TextEdit,
};
use serde_json::{Value, json};

use super::snapshot::{Places, Snapshot};
use crate::ide::{self, SymbolKind};
use crate::source::FileId;
use crate::syntax::format::format_around_errors;

pub(super) fn hover(snapshot: &Snapshot, at: Position) -> Option<Hover> {
    let ide::Hover { span, markdown } = ide::hover(&snapshot.program, FileId::ROOT, snapshot.offset(at))?;
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value: markdown });
    Some(Hover { contents, range: Some(snapshot.places().range(span)) })
}

pub(super) fn definition(snapshot: &Snapshot, at: Position) -> Option<Location> {
    Some(snapshot.places().location(ide::definition(&snapshot.program, FileId::ROOT, snapshot.offset(at))?))
}

pub(super) fn completions(snapshot: &Snapshot, at: Position) -> Vec<CompletionItem> {
    let Some(found) = ide::completions(&snapshot.program, FileId::ROOT, snapshot.offset(at)) else { return Vec::new() };
    let range = snapshot.places().range(found.span);
    let item = |ide::Completion { text, filter, kind }| CompletionItem {
        kind: Some(kind.map_or(CompletionItemKind::KEYWORD, |kind| icons(kind).0)),
        detail: Some(kind.map_or("keyword", SymbolKind::noun).into()),
        filter_text: Some(filter),
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, text.clone()))),
        label: text,
        ..Default::default()
    };
    found.items.into_iter().map(item).collect()
}

/// A tree for an editor that can show one, and otherwise a flat list.
pub(super) fn symbols(snapshot: &Snapshot, as_tree: bool) -> Value {
    let (items, places) = (ide::document_symbols(&snapshot.program, FileId::ROOT), snapshot.places());
    if as_tree {
        return json!(items.iter().map(|item| branch(item, &places)).collect::<Vec<_>>());
    }
    let entries = items.iter().flat_map(|item| {
        let members = item.children.iter().map(|member| entry(member, Some(item), &places));
        std::iter::once(entry(item, None, &places)).chain(members)
    });
    json!(entries.collect::<Vec<_>>())
}

#[expect(deprecated, reason = "the type has no default for its field `deprecated`")]
fn branch(symbol: &ide::DocumentSymbol, places: &Places) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name.clone(),
        detail: symbol.detail.clone(),
        kind: icons(symbol.kind).1,
        range: places.range(symbol.span),
        selection_range: places.range(symbol.name_span),
        children: Some(symbol.children.iter().map(|child| branch(child, places)).collect()),
        tags: None,
        deprecated: None,
    }
}

#[expect(deprecated, reason = "the type has no default for its field `deprecated`")]
fn entry(symbol: &ide::DocumentSymbol, parent: Option<&ide::DocumentSymbol>, places: &Places) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name.clone(),
        kind: icons(symbol.kind).1,
        location: places.location(symbol.span),
        container_name: parent.map(|parent| parent.name.clone()),
        tags: None,
        deprecated: None,
    }
}

fn icons(kind: SymbolKind) -> (CompletionItemKind, lsp_types::SymbolKind) {
    use {CompletionItemKind as Item, lsp_types::SymbolKind as Symbol};
    match kind {
        SymbolKind::Spec => (Item::CLASS, Symbol::CLASS),
        SymbolKind::Faults => (Item::STRUCT, Symbol::STRUCT),
        SymbolKind::Suite => (Item::MODULE, Symbol::MODULE),
        SymbolKind::State => (Item::ENUM_MEMBER, Symbol::ENUM_MEMBER),
        SymbolKind::Input => (Item::EVENT, Symbol::EVENT),
        SymbolKind::Output => (Item::CONSTANT, Symbol::CONSTANT),
        SymbolKind::Test => (Item::FUNCTION, Symbol::FUNCTION),
    }
}

pub(super) fn formatting(snapshot: &Snapshot) -> Vec<TextEdit> {
    let text = &snapshot.program.sources[FileId::ROOT].text;
    let formatted = format_around_errors(text).filter(|formatted| formatted != text);
    formatted.iter().map(|formatted| snapshot.places().of(FileId::ROOT).edit_to(formatted)).collect()
}
