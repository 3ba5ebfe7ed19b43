//! The text of a hover. A user's names appear only as code, so they stay text.

use crate::report::counted;
use crate::source::Span;
use crate::syntax::print;

/// The most lines that a listing shows.
pub(super) const MAX_LINES: usize = 12;

pub(crate) struct Hover {
    pub span: Span,
    pub markdown: String,
}

pub(super) fn name(name: &str) -> String {
    code(&print::mention(name))
}

/// Source text as inline code, fenced by more backticks than it holds in a row.
pub(super) fn code(text: &str) -> String {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
    format!("{fence}{text}{fence}")
}

/// The first few of `total` lines as a block of code. Each starts with a keyword, so none can end the block.
pub(super) fn listing(lines: impl Iterator<Item = String>, total: u64) -> String {
    let mut lines: Vec<_> = lines.take(MAX_LINES).collect();
    let more = total.saturating_sub(lines.len() as u64);
    lines.extend((more > 0).then(|| format!("// and {}", counted(more, "other"))));
    format!("```tfsm\n{}\n```", lines.join("\n"))
}
