//! One name space: names in the order of their declarations.

use std::ops::Index;

use rustc_hash::FxHashMap;

use crate::source::Span;
use crate::syntax::print;

/// `names[id]` is a name as plain text, without quotes or escapes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    declared: Vec<(Box<str>, Span)>,
    ids: FxHashMap<Box<str>, usize>,
    /// The first and the last member of each family.
    families: FxHashMap<Box<str>, (usize, usize)>,
}

impl Names {
    /// Adds a name and gives its index, or fails with the index that it already has.
    pub fn declare(&mut self, name: &str, span: Span) -> Result<usize, usize> {
        if let Some(earlier) = self.id(name) {
            return Err(earlier);
        }
        let id = self.len();
        self.ids.insert(name.into(), id);
        if let Some(family) = print::family_of(name) {
            self.families.entry(family.into()).or_insert((id, id)).1 = id;
        }
        self.declared.push((name.into(), span));
        Ok(id)
    }

    pub fn id(&self, name: &str) -> Option<usize> {
        self.ids.get(name).copied()
    }

    /// The first and the last member of a family.
    pub fn ends(&self, family: &str) -> Option<(usize, usize)> {
        self.families.get(family).copied()
    }

    /// The name in its declaration. For a member, it is that of its family.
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
