//! The one way in which a user's text gets into the page.

use crate::diagnostic::printable;

/// Safe between tags, and in an attribute in double quotes. Tabs and line feeds stay; other controls are spelt out.
pub(super) fn escaped(text: &str) -> String {
    let mut html = String::new();
    for piece in text.split_inclusive(['\t', '\n']) {
        let visible = piece.trim_end_matches(['\t', '\n']);
        html_escape::encode_double_quoted_attribute_to_string(printable(visible), &mut html);
        html += &piece[visible.len()..];
    }
    html
}
