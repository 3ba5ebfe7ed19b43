//! What a file declares, as a tree.

use super::outline::{Outline, Statement};
use crate::lower::Program;
use crate::source::{FileId, Sources, Span};
use crate::syntax::{literal, print};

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

impl SymbolKind {
    pub(super) fn is_item(self) -> bool {
        matches!(self, Self::Spec | Self::Faults | Self::Suite)
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Spec => "spec",
            Self::Faults => "faults block",
            Self::Suite => "suite",
            Self::State => "state",
            Self::Input => "input",
            Self::Output => "output",
            Self::Test => "test",
        }
    }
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

pub(crate) fn document_symbols(program: &Program, file: FileId) -> Vec<DocumentSymbol> {
    let outline = Outline::read(file, &program.sources[file].text);
    let mut items = Vec::new();
    for statements in outline.statements.chunk_by(|a, b| a.item == b.item).filter(|chunk| chunk[0].opens_item()) {
        let mut symbols = statements.iter().zip(0..).flat_map(|(it, number)| declared(it, number, &program.sources));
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
    let kind = match statement.keyword {
        "spec" => SymbolKind::Spec,
        "faults" => SymbolKind::Faults,
        "suite" => SymbolKind::Suite,
        "initial" | "state" | "extra" => SymbolKind::State,
        "test" => SymbolKind::Test,
        _ => {
            let listed = statement.names().filter(|(_, word)| word.is_declaration);
            let entry = |kind: SymbolKind, span| symbol(kind, shown(span), span, span, Some(kind.noun().into()));
            return listed.map(|(kind, word)| entry(kind, word.span)).collect();
        }
    };
    let (name, name_span) = match statement.names().find(|name| name.0 == kind) {
        Some((_, word)) => (shown(word.span), word.span),
        None if kind == SymbolKind::Test => (format!("test {number}"), statement.words[0].span),
        None => (statement.keyword.into(), statement.words[0].span),
    };
    let detail = match statement.keyword {
        "initial" | "extra" => Some(statement.keyword.into()),
        "faults" | "suite" => {
            statement.names().find(|name| name.0 != kind).map(|(_, word)| format!("for {}", shown(word.span)))
        }
        _ => None,
    };
    vec![symbol(kind, name, statement.span, name_span, detail)]
}
