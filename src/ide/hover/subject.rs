//! What every hover starts from: the program, and the index of its names.

use super::markdown::name;
use crate::ide::index::Index;
use crate::ide::sketched::Sketched;
use crate::lower::{Names, Program, Spec};
use crate::syntax::role::SymbolKind;
use crate::syntax::sketch::Item;

/// The program that is asked about.
pub(super) struct Subject<'a> {
    pub program: &'a Program,
    pub index: Index<'a>,
}

impl<'a> Subject<'a> {
    pub fn new(model: &'a Sketched) -> Self {
        Self { program: &model.program, index: Index::new(model) }
    }

    /// The spec that an item is, or is for, unless it has an error.
    pub fn spec(&self, item: Item) -> Option<&Spec> {
        let block = self.index.header(self.index.scopes(item).last()?).span;
        self.program.specs.iter().find(|spec| block.holds(spec.states.span(spec.machine.initial)))
    }

    /// The states, inputs or outputs that a spec or a faults block has, unless it has an error.
    pub fn names(&self, item: Item, kind: SymbolKind) -> Option<&Names> {
        let faults = self.program.faults.iter().find(|faults| Some(faults.span) == self.index.title(item));
        let spec = self.spec(item)?;
        match kind {
            SymbolKind::State => Some(faults.map_or(&spec.states, |faults| &faults.states)),
            SymbolKind::Input => Some(&spec.inputs),
            SymbolKind::Output => Some(&spec.outputs),
            _ => None,
        }
    }

    /// An item's first words, as in "**suite** `Smoke` for `Likely`".
    pub fn heading(&self, item: Item) -> String {
        let header = self.index.header(item);
        let names: Vec<_> = header.names().map(|(_, word)| name(&self.index.name(word.span))).collect();
        format!("**{}** {}", header.keyword, names.join(" for "))
    }
}
