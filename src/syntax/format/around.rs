//! Formats a half-typed file: lines with a syntax error are hidden behind comments, and put back as they were.

use std::ops::Range;

use super::format;
use crate::budget::Budget;
use crate::diagnostic::Log;
use crate::source::FileId;
use crate::syntax::parse;
use crate::syntax::tree::{Block, Kind};

/// Stands on a line of its own. No text that we read has a NUL.
const STAND_IN: &str = "// \0";

/// The text in its standard layout, but for the statements with errors, or if that is not enough the items with errors.
pub(crate) fn format_around_errors(text: &str) -> Option<String> {
    format(text).or_else(|| {
        let mut log = Log::new(&Budget::default());
        let mut tree = parse(FileId::ROOT, text, &mut log).ok()?;
        let errors: Vec<_> = log.finish().iter().filter_map(|error| Some(error.span()?.start as usize)).collect();
        let starts = tree.statements.iter().map(|item| item.span.start as usize).chain([text.len()]);
        let starts: Vec<_> = starts.collect();
        let items = starts.windows(2).map(|pair| pair[0]..text[..pair[1]].trim_end().len().max(pair[0]));
        let items: Vec<_> = items.filter(|item| errors.iter().any(|&at| item.start <= at && at <= item.end)).collect();
        let statements = broken(&mut tree);
        // A stray `}` or a `#` comment belongs to no statement.
        let mut lines: Vec<_> = errors.iter().map(|&at| at..at).chain(statements.iter().cloned()).collect();
        lines.sort_by_key(|part| part.start);
        [statements, lines, items].iter().find_map(|parts| format_around(text, parts))
    })
}

fn broken(block: &mut Block) -> Vec<Range<usize>> {
    let parts = block.statements.iter_mut().flat_map(|statement| match &mut statement.kind {
        Kind::Broken(_) => vec![statement.span.range()],
        kind => kind.body_mut().map(broken).unwrap_or_default(),
    });
    parts.collect()
}

/// Formats all but the lines that `parts`, which are in order, touch.
fn format_around(text: &str, parts: &[Range<usize>]) -> Option<String> {
    let mut hidden: Vec<Range<usize>> = Vec::new();
    for part in parts {
        let floor = hidden.last().map_or(0, |last| last.end);
        if part.end <= floor && floor > 0 {
            continue;
        }
        // An unclosed comment takes in the file's last line end, which the layout writes too.
        let ink = (part.start + text[part.clone()].trim_end().len()).max(floor);
        let end = text[ink..].find(['\n', '\r']).map_or(text.len(), |length| ink + length);
        match (text[floor..part.start.max(floor)].rfind(['\n', '\r']), hidden.last_mut()) {
            (None, Some(last)) => last.end = end,
            (line_end, _) => hidden.push(line_end.map_or(0, |at| floor + at + 1)..end),
        }
    }
    let starts = [0].into_iter().chain(hidden.iter().map(|lines| lines.end));
    let ends = hidden.iter().map(|lines| lines.start).chain([text.len()]);
    let shown: Vec<_> = starts.zip(ends).map(|(start, end)| &text[start..end]).collect();

    let formatted = format(&shown.join(STAND_IN))?;
    let mut pieces = formatted.split(STAND_IN);
    let mut result = String::new();
    for lines in hidden {
        result.extend([pieces.next()?.trim_end_matches(' '), &text[lines]]);
    }
    Some(result + pieces.next()?).filter(|_| pieces.next().is_none())
}
