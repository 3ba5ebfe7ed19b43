//! `tfsmc lsp` as an editor sees it.

mod actions;
mod diagnostics;
mod editor;
mod navigation;
mod protocol;
