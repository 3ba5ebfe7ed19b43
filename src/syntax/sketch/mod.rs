//! Any text, however broken, as statements whose words have roles. This is what an editor works from.
//!
//! A statement without an error is parsed just as the compiler parses it, and its tokens give the roles. Through any
//! other, a [`cursor`] follows the same grammar word by word. No keyword is spelt out here.
//!
//! Unlike the tree, a sketch does not trust braces: a statement belongs to the last item that starts above it.

mod cursor;
mod opening;
mod reader;
mod rules;
mod statement;
#[cfg(test)]
mod tests;
mod tokens;

use reader::{Position, Reader};
pub(crate) use statement::{Item, Statement, Word};
pub(crate) use tokens::{is_time, tokens};

use super::grammar::Rule;
use super::place::Place;
use super::role::{Role, SymbolKind, Usage};
use crate::source::FileId;

pub(crate) struct Sketch {
    file: FileId,
    pub statements: Vec<Statement>,
}

/// What may be written at some place.
#[derive(Default)]
pub(crate) struct Expected {
    /// With `*`.
    pub keywords: Vec<&'static str>,
    /// The kinds of declared name.
    pub names: Vec<(SymbolKind, Usage)>,
    /// The statement that the place is in, as far as it has come.
    pub statement: Option<Statement>,
}

impl Sketch {
    pub fn read(file: FileId, text: &str) -> Self {
        Self { file, statements: Reader::new(Place::File, None).read(file, text, 0).statements }
    }

    /// What may follow a beginning of this sketch's text. Only the last statement of that is read again.
    pub fn expected_after(&self, beginning: &str) -> Expected {
        let begun = self.statements.partition_point(|statement| (statement.span.start as usize) < beginning.len());
        let last = self.statements[..begun].last();
        let (place, item, start) = last.map_or((Place::File, None, 0), |it| (it.place, it.item, it.span.start));
        let header = item.map(|item| self.statements[item.header].clone());
        let mut reader = Reader::new(place, header).read(self.file, beginning, start as usize);

        let mut expected = Expected::default();
        match &reader.position {
            Position::Between => expected.keywords.extend(reader.place.keywords()),
            Position::Within(cursor) => {
                let mut seen = Vec::new();
                for token in cursor.expected() {
                    match token.role {
                        _ if seen.contains(&token.rule) => continue,
                        Role::Name(kind, usage) if !reader.declares(token.role) => expected.names.push((kind, usage)),
                        Role::Keyword => expected.keywords.extend(token.marker.as_deref()),
                        _ if token.rule == Rule::star => expected.keywords.extend(token.marker.as_deref()),
                        _ => {}
                    }
                    seen.push(token.rule);
                }
                expected.statement = reader.statements.pop().map(|statement| {
                    // This reader has not seen the statement that opens a state's block.
                    let block = last.filter(|_| statement.home == Place::State).and_then(|last| match last.home {
                        Place::State => last.block,
                        _ => Some(begun - 1),
                    });
                    Statement { item, block, ..statement }
                });
            }
            Position::Lost => {}
        }
        expected
    }
}
