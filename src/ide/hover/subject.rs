//! What every hover starts from: the program, and the index of its names.

use super::markdown::name;
use crate::ide::index::Index;
use crate::ide::sketched::Sketched;
use crate::lower::{Program, Spec};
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

    /// An item's first words, as in "**suite** `Smoke` for `Likely`".
    pub fn heading(&self, item: Item) -> String {
        let header = self.index.header(item);
        let names: Vec<_> = header.names().map(|(_, word)| name(&self.index.name(word.span))).collect();
        format!("**{}** {}", header.keyword, names.join(" for "))
    }
}
