//! Text to syntax tree, and values back to text.

mod build;
mod explain;
pub(crate) mod format;
pub(crate) mod formula;
mod grammar;
pub(crate) mod literal;
mod parser;
mod place;
mod plain;
pub(crate) mod print;
pub(crate) mod role;
pub(crate) mod scan;
pub(crate) mod sketch;
pub(crate) mod tolerance;
pub(crate) mod tree;

pub(crate) use grammar::time_length;
pub(crate) use parser::{opens, parse, parse_test};
pub(crate) use place::Place;
pub(crate) use plain::PlainTests;
