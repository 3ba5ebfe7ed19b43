//! Edits that add a statement or take one away, and leave the text around it tidy.

use crate::source::{Sources, Span, line_end};

const BLANKS: [char; 2] = [' ', '\t'];

/// The edit that makes a statement the last one before the `}` at `close`.
pub(super) fn appended(statement: &str, close: Span, sources: &Sources) -> (Span, String) {
    let text = &sources[close.file].text;
    let before = &text[..close.start as usize];
    let code = before.trim_end_matches(BLANKS);
    let gap = Span::new(close.file, code.len()..before.len());
    if code.ends_with(['\n', '\r']) {
        let (indent, line_end) = (&before[code.len()..], line_end(text));
        (gap, format!("{indent}    {statement}{line_end}{indent}"))
    } else {
        (gap, format!("{} {statement} ", if code.ends_with(['{', ';']) { "" } else { ";" }))
    }
}

/// What to delete to be rid of a statement: its line if it has one to itself, or else the `;` beside it too.
pub(super) fn removed(statement: Span, sources: &Sources) -> Span {
    let text = &sources[statement.file].text;
    let before = text[..statement.start as usize].trim_end_matches(BLANKS);
    let after = text[statement.end as usize..].trim_start_matches(BLANKS);
    let next_line = ["\r\n", "\n", "\r"].into_iter().find_map(|end| after.strip_prefix(end));
    let bytes = match (next_line, after.strip_prefix(';')) {
        (Some(rest), _) if before.ends_with(['\n', '\r']) => before.len()..text.len() - rest.len(),
        (_, Some(rest)) => statement.start as usize..text.len() - rest.trim_start_matches(BLANKS).len(),
        _ if before.ends_with(';') => before.len() - 1..statement.end as usize,
        _ => statement.range(),
    };
    Span::new(statement.file, bytes)
}
