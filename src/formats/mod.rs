//! Formats that other programs read.

pub(crate) mod json;
