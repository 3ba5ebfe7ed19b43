//! The names that a program's files declare, and which declaration each mention stands for.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::sketched::Sketched;
use crate::source::{FileId, Sources, Span};
use crate::syntax::literal;
use crate::syntax::role::SymbolKind;
use crate::syntax::sketch::{Item, Sketch, Statement, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Declaration {
    pub kind: SymbolKind,
    pub span: Span,
    /// The item that it is in, or that it names.
    pub item: Item,
}

impl Declaration {
    /// The item whose name space holds it. The names of items are in none.
    pub fn scope(self) -> Option<Item> {
        (!self.kind.is_item()).then_some(self.item)
    }
}

pub(super) struct Index<'a> {
    pub sources: &'a Sources,
    sketches: Vec<&'a Sketch>,
    /// In the order of the text, imported files first.
    pub declarations: Vec<Declaration>,
    /// The first declaration of each name.
    by_name: FxHashMap<(Option<Item>, SymbolKind, Cow<'a, str>), Declaration>,
}

impl<'a> Index<'a> {
    pub fn new(model: &'a Sketched) -> Self {
        let sources = &model.program.sources;
        let sketches: Vec<_> = (0..).take(sources.files().len()).map(|id| model.sketch(FileId(id))).collect();
        let (mut declarations, mut by_name) = (Vec::new(), FxHashMap::default());
        for statement in sketches.iter().rev().flat_map(|sketch| &sketch.statements) {
            let Some(item) = statement.item else { continue };
            for (kind, word) in statement.names().filter(|(_, word)| word.is_declaration) {
                let declaration = Declaration { kind, span: word.span, item };
                declarations.push(declaration);
                let name = literal::name(sources.text(word.span));
                by_name.entry((declaration.scope(), kind, name)).or_insert(declaration);
            }
        }
        Self { sources, sketches, declarations, by_name }
    }

    /// A name without its quotes and escapes.
    pub fn name(&self, span: Span) -> Cow<'a, str> {
        literal::name(self.sources.text(span))
    }

    pub fn statements(&self, file: FileId) -> &[Statement] {
        &self.sketches[file.0 as usize].statements
    }

    pub fn header(&self, item: Item) -> &Statement {
        &self.statements(item.file)[item.header]
    }

    pub fn is(&self, item: Item, kind: SymbolKind) -> bool {
        self.header(item).defines == Some(kind)
    }

    /// The statements inside an item.
    pub fn body(&self, item: Item) -> impl Iterator<Item = &Statement> {
        self.statements(item.file)[item.header + 1..].iter().take_while(move |statement| statement.item == Some(item))
    }

    /// The name that an item declares.
    pub fn title(&self, item: Item) -> Option<Span> {
        self.header(item).names().find(|(_, word)| word.is_declaration).map(|(_, word)| word.span)
    }

    fn find(&self, scope: Option<Item>, kind: SymbolKind, name: Span) -> Option<Declaration> {
        self.by_name.get(&(scope, kind, self.name(name))).copied()
    }

    /// The item after `for`. A suite that names a spec there by mistake still gets that spec's names.
    fn basis(&self, item: Item) -> Option<Item> {
        let (kind, word) = self.header(item).names().find(|(_, word)| !word.is_declaration)?;
        Some(self.find(None, kind, word.span).or_else(|| self.find(None, SymbolKind::Spec, word.span))?.item)
    }

    /// The items whose names an item may use: itself first, and its spec last.
    pub fn scopes(&self, item: Item) -> impl Iterator<Item = Item> {
        std::iter::successors(Some(item), |&item| self.basis(item))
    }

    fn resolve(&self, statement: &Statement, kind: SymbolKind, word: Word) -> Option<Declaration> {
        match statement.item? {
            item if word.is_declaration => Some(Declaration { kind, span: word.span, item }),
            _ if kind.is_item() => self.find(None, kind, word.span),
            item => self.scopes(item).find_map(|scope| self.find(Some(scope), kind, word.span)),
        }
    }

    /// The statement whose own words, not its block, reach over an offset.
    pub fn statement_at(&self, file: FileId, offset: usize) -> Option<&Statement> {
        let statements = self.statements(file);
        let started = statements.partition_point(|statement| statement.span.start as usize <= offset);
        statements[..started].last().filter(|statement| touches(statement.head(), offset))
    }

    /// The name at an offset, and its declaration if it has one.
    pub fn name_at(&self, file: FileId, offset: usize) -> Option<(Span, Option<Declaration>)> {
        let statement = self.statement_at(file, offset)?;
        let (kind, word) = statement.names().find(|(_, word)| touches(word.span, offset))?;
        Some((word.span, self.resolve(statement, kind, word)))
    }

    /// Every name that stands for a declaration, its own included, file by file.
    pub fn mentions(&self, declaration: Declaration) -> impl Iterator<Item = Span> {
        self.sketches.iter().flat_map(|sketch| &sketch.statements).flat_map(move |statement| {
            let same = move |&(kind, word): &(SymbolKind, Word)| {
                kind == declaration.kind && self.resolve(statement, kind, word) == Some(declaration)
            };
            statement.names().filter(same).map(|(_, word)| word.span)
        })
    }
}

/// Whether a cursor is in a span or at one of its ends.
pub(super) fn touches(span: Span, offset: usize) -> bool {
    (span.start as usize..=span.end as usize).contains(&offset)
}
