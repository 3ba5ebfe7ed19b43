//! What an editor asks about a compiled program, with no protocol: byte offsets in, spans and plain data out.
//!
//! Text in an editor is half typed most of the time, and the tree lacks a statement that has an error. So the answers
//! come from a [`Sketch`](crate::syntax::sketch::Sketch), in which the grammar has given each word its role, and
//! [`index`] ties its names to declarations. Nothing here knows a keyword. Only [`hover()`] needs the machines.

mod completion;
mod hover;
mod index;
mod parameters;
mod references;
mod rename;
mod sketched;
mod symbols;
#[cfg(test)]
mod tests;
mod tokens;

pub(crate) use completion::{Completion, completions};
pub(crate) use hover::{Hover, hover};
pub(crate) use references::{Symbol, definition, references, symbol_at};
pub(crate) use rename::{Edit, prepare_rename, rename};
pub(crate) use sketched::Sketched;
pub(crate) use symbols::{DocumentSymbol, document_symbols};
pub(crate) use tokens::{SemanticToken, TokenKind, semantic_tokens};

pub(crate) use crate::syntax::role::SymbolKind;
