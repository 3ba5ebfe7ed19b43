//! The one layout of a `.tfsm` file.
//!
//! Tokens and comments are copied in their order, and only the white space and `;` between them are chosen anew. A
//! line is broken only between statements, or after a `,` or `:`, where a statement goes on. So the meaning stays.
//! Of the old layout three things count, and each reads back as it is written: on which line a comment stands, where
//! a line is blank, and whether a block is on one line. So a second run changes nothing.

mod around;
mod gap;
mod layout;
mod page;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod tests;

use super::parse;
use super::scan::{self, Shape};
use crate::budget::Budget;
use crate::diagnostic::Log;
use crate::source::{FileId, line_end};
pub(crate) use around::format_around_errors;
use page::Page;

/// The text in its standard layout, unless it has a syntax error. Its byte-order mark and kind of line end stay.
pub(crate) fn format(text: &str) -> Option<String> {
    let plain = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut log = Log::new(&Budget::default());
    let tree = parse(FileId::ROOT, &plain, &mut log).ok().filter(|_| log.errors() == 0)?;
    let mark = if text.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    Some(mark.to_owned() + &layout::file(&plain, tree).replace('\n', line_end(text)))
}

/// A statement of an item's block, made of a head such as `test:` and a list. Its first line lacks its indentation.
pub(crate) fn list_statement(head: &str, items: &[impl AsRef<str>]) -> String {
    let (mut page, mut item) = (Page::default(), String::new());
    page.reserve(head.len() + items.iter().map(|item| item.as_ref().len() + 4).sum::<usize>() + 8);
    page.start_line(1);
    page.write(head);
    for (index, text) in items.iter().enumerate() {
        item.clear();
        item.extend([text.as_ref(), if index + 1 < items.len() { "," } else { "" }]);
        // A line may end inside a list of outputs too, but not inside a member's name.
        let mut start = 0;
        if item.as_bytes().contains(&b'[') {
            let commas = scan::tokens(&item, 0).filter(|token| token.shape == Shape::Symbol(','));
            for end in commas.map(|comma| comma.end()).filter(|&end| item[end..].starts_with(' ')) {
                page.fill(item[std::mem::replace(&mut start, end)..end].trim_start(), 2);
            }
        }
        page.fill(item[start..].trim_start(), 2);
    }
    page.finish().trim().to_owned()
}
