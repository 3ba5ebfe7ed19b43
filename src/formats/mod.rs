//! Formats that other programs read or write.

pub(crate) mod csv;
pub(crate) mod dot;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod mermaid;
