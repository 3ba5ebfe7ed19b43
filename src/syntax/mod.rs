//! Text to syntax tree, and values back to text.

pub(crate) mod print;
