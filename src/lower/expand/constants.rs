//! The constants of a program, with their values.

use super::value::Value;
use crate::lower::visible::Items;
use crate::source::{Sources, Span};
use crate::syntax::literal;

#[derive(Clone, Debug)]
pub(in crate::lower) struct Constants {
    /// Each with its index in `values`.
    pub(super) items: Items<usize>,
    /// `None` where there is an error.
    pub(super) values: Vec<Option<Value>>,
}

impl Constants {
    /// The value of the constant that is declared here, as source text.
    pub fn value_of(&self, declaration: Span, sources: &Sources) -> Option<String> {
        let names = &self.items.names;
        let id = names.id(&literal::name(sources.text(declaration))).filter(|&id| names.span(id) == declaration)?;
        self.values[id].as_ref().map(Value::describe)
    }
}

impl Default for Constants {
    fn default() -> Self {
        Self { items: Items::new("constant"), values: Vec::new() }
    }
}
