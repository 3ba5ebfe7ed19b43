//! A file's text after a code action. Only the block that the action is in may be laid out anew.

use crate::diagnostic::Fix;
use crate::lower::Suite;
use crate::source::line_end;
use crate::syntax::format::format;

pub(super) fn fixed(text: &str, fix: &Fix) -> String {
    [&text[..fix.span.start as usize], &fix.replacement, &text[fix.span.end as usize..]].concat()
}

/// The text with more statements before the `}` of a suite. A suite on one line gets a line for each test.
pub(super) fn with_tests(text: &str, suite: &Suite, tests: &[String]) -> String {
    let (start, close) = (suite.span.start as usize, suite.close.range());
    let old = &text[start..close.start];
    let lines: String = tests.iter().map(|test| format!("\n    {test}")).collect();
    let new = old.trim_end().to_owned() + &(lines + "\n}").replace('\n', line_end(text));
    let laid_out = if old.contains(['\n', '\r']) { None } else { format(&format!("suite {new}")) };
    let block = laid_out.as_deref().and_then(|it| it.trim_end().strip_prefix("suite ")).unwrap_or(&new);
    [&text[..start], block, &text[close.end..]].concat()
}
