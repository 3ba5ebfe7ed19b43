//! The names that a program's files declare, and which declaration each mention stands for.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parameters::Parameters;
use super::sketched::Sketched;
use crate::source::{FileId, Sources, Span};
use crate::syntax::role::SymbolKind;
use crate::syntax::sketch::{Item, Sketch, Statement, Word};
use crate::syntax::{literal, print};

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
    /// For each file.
    pub parameters: Vec<Parameters<'a>>,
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
        let parameters = sketches.iter().map(|sketch| Parameters::new(&sketch.statements, sources)).collect();
        Self { sources, sketches, parameters, declarations, by_name }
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
        let (kind, word) =
            self.header(item).names().find(|&(kind, word)| !word.is_declaration && kind != SymbolKind::Constant)?;
        Some(self.find(None, kind, word.span).or_else(|| self.find(None, SymbolKind::Spec, word.span))?.item)
    }

    /// The items whose names an item may use: itself first, and its spec last.
    pub fn scopes(&self, item: Item) -> impl Iterator<Item = Item> {
        std::iter::successors(Some(item), |&item| self.basis(item))
    }

    /// What a word stands for, and the text that names it: with its index, if a member is declared as a string.
    fn resolve(&self, statement: &Statement, kind: SymbolKind, word: Word) -> Option<(Declaration, Span)> {
        let (item, indexed) = (statement.item?, statement.indexed(word, self.sources));
        let in_scope = |name: &str| {
            self.scopes(item).find_map(|scope| self.by_name.get(&(Some(scope), kind, name.to_owned().into())).copied())
        };
        let found = match kind {
            // A family may be declared in parts.
            _ if word.is_declaration && indexed.is_some() => self.find(Some(item), kind, word.span),
            _ if word.is_declaration => Some(Declaration { kind, span: word.span, item }),
            SymbolKind::Constant => {
                let parameter = self.parameters[item.file.0 as usize].meant(statement, word.span).next();
                let parameter = parameter.map(|span| Declaration { kind: SymbolKind::Parameter, span, item });
                parameter.or_else(|| self.find(None, kind, word.span))
            }
            _ if kind.is_item() => self.find(None, kind, word.span),
            _ => {
                if let Some(member) = indexed.and_then(|span| Some((in_scope(self.sources.text(span))?, span))) {
                    return Some(member);
                }
                let name = self.name(word.span);
                in_scope(&name).or_else(|| in_scope(print::family_of(&name)?))
            }
        };
        Some((found?, word.span))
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
        Some(self.resolve(statement, kind, word).map_or((word.span, None), |(found, span)| (span, Some(found))))
    }

    /// A declaration, and for a parameter those that share statements with it.
    pub fn tied_to(&self, Declaration { kind, span, .. }: Declaration) -> FxHashSet<Span> {
        match kind {
            SymbolKind::Parameter => self.parameters[span.file.0 as usize].tied_to(span, self.statements(span.file)),
            _ => FxHashSet::from_iter([span]),
        }
    }

    /// Every name that stands for a declaration, its own included, file by file.
    pub fn mentions(&self, declaration: Declaration) -> Vec<Span> {
        let tied = self.tied_to(declaration);
        let may_be = |kind| {
            kind == declaration.kind || (kind, declaration.kind) == (SymbolKind::Constant, SymbolKind::Parameter)
        };
        let statements = self.sketches.iter().flat_map(|sketch| &sketch.statements);
        let resolved = statements.flat_map(|statement| {
            statement
                .names()
                .filter(|name| may_be(name.0))
                .filter_map(|(kind, word)| self.resolve(statement, kind, word))
        });
        resolved.filter(|(found, _)| tied.contains(&found.span)).map(|(_, span)| span).collect()
    }
}

/// Whether a cursor is in a span or at one of its ends.
pub(super) fn touches(span: Span, offset: usize) -> bool {
    (span.start as usize..=span.end as usize).contains(&offset)
}
