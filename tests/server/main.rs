//! `tfsmc lsp` as an editor sees it.

mod abilities;
mod actions;
mod diagnostics;
mod editor;
mod folders;
#[cfg(unix)]
mod links;
mod navigation;
mod protocol;
