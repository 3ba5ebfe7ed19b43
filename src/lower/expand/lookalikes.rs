//! Text that reads as an expression, but is far more likely a slip.

use std::ops::Range;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::formula::is_literal;
use crate::syntax::scan::is_identifier;

fn part(span: Span, bytes: Range<usize>) -> Span {
    Span::new(span.file, span.start as usize + bytes.start..span.start as usize + bytes.end)
}

/// `1s-3s` in a list of times, where it would be below zero.
pub(super) fn dashed_range(written: &str, span: Span) -> Option<Diagnostic> {
    let (first, last) = written.split_once('-')?;
    let dash = part(span, first.len()..first.len() + 1);
    (is_literal(first) && is_literal(last) && !first.starts_with('+')).then(|| {
        Diagnostic::new(Code::Syntax, "`-` is not how a range is written")
            .label(dash, "expected `..`")
            .replace(dash, "..")
    })
}

/// `-1s +1s` in a shift or a tolerance.
pub(super) fn missing_comma(written: &str, span: Span) -> Option<Diagnostic> {
    let is_signed =
        |word: &str| word.strip_prefix(['+', '-']).is_some_and(|size| is_literal(word) || is_identifier(size));
    let (first, rest) = written.split_once([' ', '\t'])?;
    let second = written.len() - rest.trim_start().len();
    (is_signed(first) && rest.split_whitespace().all(is_signed)).then(|| {
        Diagnostic::new(Code::Syntax, format!("expected `,` before `{}`", &written[second..=second]))
            .label(part(span, second..second + 1), "`,` is missing before this")
            .help("put `,` between the entries of a list, or parentheses around a sum")
            .fix("add `,`", part(span, first.len()..first.len()), ",")
    })
}

/// `after hold`, where that is a timer. `before` is the file's text up to the name.
pub(super) fn after_a_timer(before: &str, name: Span) -> Option<Diagnostic> {
    let start = before.trim_end_matches([' ', '\t']).strip_suffix("after")?.len();
    let keyword = Span::new(name.file, start..start + "after".len());
    let diagnostic = Diagnostic::new(Code::Syntax, "`after` takes a time, and `when` takes a timer");
    Some(diagnostic.label(keyword, "expected `when`").replace(keyword, "when"))
}
