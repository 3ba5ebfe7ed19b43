//! One name space: names in the order of their declarations.

use std::ops::Index;

use rustc_hash::FxHashMap;

use crate::source::Span;

/// `names[id]` is a name as plain text, without quotes or escapes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    declared: Vec<(Box<str>, Span)>,
    ids: FxHashMap<Box<str>, usize>,
}

impl Names {
    /// Adds a name and gives its index, or fails with the index that it already has.
    pub fn declare(&mut self, name: &str, span: Span) -> Result<usize, usize> {
        if let Some(earlier) = self.id(name) {
            return Err(earlier);
        }
        self.ids.insert(name.into(), self.len());
        self.declared.push((name.into(), span));
        Ok(self.len() - 1)
    }

    pub fn id(&self, name: &str) -> Option<usize> {
        self.ids.get(name).copied()
    }

    /// The name in its declaration.
    pub fn span(&self, id: usize) -> Span {
        self.declared[id].1
    }

    pub fn len(&self) -> usize {
        self.declared.len()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.declared.iter().map(|(name, _)| &**name)
    }
}

impl Index<usize> for Names {
    type Output = str;
    fn index(&self, id: usize) -> &str {
        &self.declared[id].0
    }
}
