//! What a file declares, as a tree.

use super::sketched::Sketched;
use crate::source::{FileId, Sources, Span};
use crate::syntax::role::{Role, SymbolKind};
use crate::syntax::sketch::{Statement, Word};
use crate::syntax::{literal, print};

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

pub(crate) fn document_symbols(model: &Sketched, file: FileId) -> Vec<DocumentSymbol> {
    let sketch = model.sketch(file);
    let mut items = Vec::new();
    for statements in sketch.statements.chunk_by(|a, b| a.item == b.item).filter(|chunk| chunk[0].opens_item()) {
        let mut symbols =
            statements.iter().zip(0..).flat_map(|(it, number)| declared(it, number, &model.program.sources));
        items.extend(symbols.next().map(|item| DocumentSymbol { children: symbols.collect(), ..item }));
    }
    items
}

/// The symbols of one statement. `number` is its place in its block, by which a test without a name goes.
fn declared(statement: &Statement, number: usize, sources: &Sources) -> Vec<DocumentSymbol> {
    let shown = |span| print::name(&literal::name(sources.text(span))).into_owned();
    let symbol = |kind, name, span, name_span, detail| DocumentSymbol {
        name,
        detail,
        kind,
        span,
        name_span,
        children: Vec::new(),
    };
    let Some(kind) = statement.defines else {
        let listed = statement.names().filter(|(_, word)| word.is_declaration);
        let entry = |kind: SymbolKind, span| symbol(kind, shown(span), span, span, Some(kind.noun().into()));
        return listed.map(|(kind, word)| entry(kind, word.span)).collect();
    };
    let (name, name_span) = match statement.names().find(|name| name.0 == kind) {
        Some((_, word)) => (shown(word.span), word.span),
        None if kind == SymbolKind::Test => (format!("test {number}"), statement.words[0].span),
        None => (statement.keyword.into(), statement.words[0].span),
    };
    // What follows `=`, without a tolerance.
    let value = || {
        let is_value = |word: &&Word| word.role != Role::Keyword || sources.text(word.span) != "tolerance";
        let words = statement.words.get(3..)?;
        Some(sources.text(words.first()?.span.to(words.iter().take_while(is_value).last()?.span)).to_owned())
    };
    let family = statement.names().find(|name| name.0 == kind).and_then(|(_, word)| statement.indexed(word, sources));
    let detail = if matches!(kind, SymbolKind::Timer | SymbolKind::Constant) {
        value()
    } else if let Some(family) = family {
        Some(sources.text(Span { start: name_span.end, ..family }).trim().to_owned())
    } else if kind.is_item() {
        statement.names().find(|name| name.0 != kind).map(|(_, word)| format!("for {}", shown(word.span)))
    } else {
        // A keyword such as `initial` says more than the kind does.
        (statement.keyword != kind.noun()).then(|| statement.keyword.into())
    };
    vec![symbol(kind, name, statement.span, name_span, detail)]
}
