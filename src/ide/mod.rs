//! What an editor asks about a compiled program, with no protocol: byte offsets in, spans and plain data out.
//!
//! Text in an editor is half typed most of the time, and the compiler drops a statement that has an error. So names
//! are found by a second, forgiving reading: [`clause`] gives each word of a statement its role, [`outline`] splits a
//! file into statements, and [`index`] ties names to declarations. Only [`hover()`] needs the machines.

mod clause;
mod completion;
mod hover;
mod index;
mod lexeme;
mod outline;
mod references;
mod rename;
mod symbols;
#[cfg(test)]
mod tests;
mod tokens;

pub(crate) use completion::{Completion, completions};
pub(crate) use hover::{Hover, hover};
pub(crate) use references::{Symbol, definition, references, symbol_at};
pub(crate) use rename::{Edit, prepare_rename, rename};
pub(crate) use symbols::{DocumentSymbol, SymbolKind, document_symbols};
pub(crate) use tokens::{SemanticToken, TokenKind, semantic_tokens};
