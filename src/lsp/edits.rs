//! A file's text after a code action. Only the block that the action is in may be laid out anew.

use crate::diagnostic::Fix;
use crate::source::Span;

pub(super) fn fixed(text: &str, fix: &Fix) -> String {
    [&text[..fix.span.start as usize], &fix.replacement, &text[fix.span.end as usize..]].concat()
}

/// The text with more statements before the `}` of a suite.
pub(super) fn with_tests(text: &str, close: Span, tests: &[String]) -> String {
    let (before, after) = text.split_at(close.start as usize);
    let lines: String = tests.iter().map(|test| format!("\n    {test}")).collect();
    [before.trim_end(), &(lines + "\n").replace('\n', line_end(text)), after].concat()
}

/// What ends the first line.
fn line_end(text: &str) -> &'static str {
    let rest = &text[text.find(['\r', '\n']).unwrap_or(text.len())..];
    ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
}
