//! The parameters that a statement may use: those of its family, or in a shared block those of the block's families.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::{Sources, Span};
use crate::syntax::role::{Role, SymbolKind};
use crate::syntax::sketch::Statement;
use crate::syntax::{Place, literal};

/// The declarations of the parameters in one file.
pub(super) struct Parameters<'a> {
    sources: &'a Sources,
    /// For the index of each statement that opens a block, those that hold in the block.
    blocks: FxHashMap<usize, Vec<Span>>,
}

fn declared_in(statement: &Statement) -> impl Iterator<Item = Span> {
    statement.names().filter(|name| name.0 == SymbolKind::Parameter).map(|(_, word)| word.span)
}

impl<'a> Parameters<'a> {
    pub fn new(statements: &[Statement], sources: &'a Sources) -> Self {
        let mut parameters = Self { sources, blocks: FxHashMap::default() };
        let mut first = 0;
        for item in statements.chunk_by(|a, b| a.item == b.item) {
            let families: Vec<_> = item.iter().filter(|it| declared_in(it).next().is_some()).collect();
            for (index, header) in (first..).zip(item).filter(|_| !families.is_empty()) {
                let is_shared = header.defines.is_none() && Place::opened_by(header.keyword).is_some();
                let visible =
                    if is_shared { parameters.shared(header, &families) } else { declared_in(header).collect() };
                parameters.blocks.extend((!visible.is_empty()).then_some((index, visible)));
            }
            first += item.len();
        }
        parameters
    }

    fn name(&self, span: Span) -> Cow<'a, str> {
        literal::name(self.sources.text(span))
    }

    /// Those of the families that have members in a set.
    fn shared(&self, header: &Statement, families: &[&Statement]) -> Vec<Span> {
        let has_star = header.words.get(1).is_some_and(|word| word.role == Role::Operator);
        let states = header.names().filter(|&(kind, word)| {
            kind == SymbolKind::State && !(has_star && header.indexed(word, self.sources).is_some())
        });
        let named: FxHashSet<_> = states.map(|(_, word)| self.name(word.span)).collect();
        let is_in = |family: &&&Statement| {
            family.names().next().is_some_and(|(_, title)| named.contains(&self.name(title.span)) != has_star)
        };
        families.iter().filter(is_in).flat_map(|family| declared_in(family)).collect()
    }

    /// Those that hold at a place in a statement.
    pub fn visible(&self, statement: &Statement, at: u32) -> impl Iterator<Item = Span> {
        let around = statement.block.and_then(|block| self.blocks.get(&block));
        declared_in(statement).filter(move |own| own.end < at).chain(around.into_iter().flatten().copied())
    }

    /// Those that a mention stands for. In a shared block, each family has one.
    pub fn meant(&self, statement: &Statement, mention: Span) -> impl Iterator<Item = Span> {
        let name = self.name(mention);
        self.visible(statement, mention.start).filter(move |&parameter| self.name(parameter) == name)
    }

    /// A parameter and all that must keep its name, since shared statements use them together.
    pub fn tied_to(&self, parameter: Span, statements: &[Statement]) -> FxHashSet<Span> {
        let (name, mut groups) = (self.name(parameter), FxHashMap::<usize, Vec<Span>>::default());
        for (block, statement) in statements.iter().filter_map(|it| Some((it.block?, it))) {
            let mut mentions = statement.names().filter(|name| name.0 == SymbolKind::Constant);
            if let Some((_, word)) = mentions.find(|(_, word)| self.name(word.span) == name) {
                groups.entry(block).or_insert_with(|| self.meant(statement, word.span).collect());
            }
        }
        let mut tied = FxHashSet::from_iter([parameter]);
        while let Some(&block) = groups.iter().find(|it| it.1.iter().any(|span| tied.contains(span))).map(|it| it.0) {
            tied.extend(groups.remove(&block).into_iter().flatten());
        }
        tied
    }
}
