//! Any text, cut where the grammar would cut it. The scanner alone leaves `1.5s` and `->` in pieces.

use super::rules;
use crate::syntax::grammar::time_length;
use crate::syntax::scan::{self, Shape, Token};

/// The first token at or after an offset. A time is a [`Shape::Word`].
pub(super) fn token(text: &str, offset: usize) -> Token<'_> {
    let rough = scan::token(text, offset);
    let rest = &text[rough.start..];
    if let Some(length) = starts_as_time(rest).then(|| time_length(rest)).flatten() {
        return Token { shape: Shape::Word, text: &rest[..length], ..rough };
    }
    let Shape::Symbol(_) = rough.shape else { return rough };
    let longest = rules::markers().filter(|marker| rest.starts_with(marker)).map(str::len).max();
    longest.map_or(rough, |length| Token { text: &rest[..length], ..rough })
}

/// The tokens from an offset on, without the final [`Shape::End`].
pub(crate) fn tokens(text: &str, offset: usize) -> impl Iterator<Item = Token<'_>> {
    std::iter::successors(Some(token(text, offset)), move |last| Some(token(text, last.end())))
        .take_while(|token| token.shape != Shape::End)
}

/// The first token at or after an offset that is no comment.
pub(super) fn following(text: &str, offset: usize) -> Token<'_> {
    tokens(text, offset).find(|token| !token.is_comment()).unwrap_or_else(|| token(text, text.len()))
}

pub(crate) fn is_time(token: Token) -> bool {
    starts_as_time(token.text)
}

/// This spares the grammar a failure, which costs as much as the line is long.
fn starts_as_time(text: &str) -> bool {
    text.strip_prefix(['+', '-']).unwrap_or(text).starts_with(|c: char| c.is_ascii_digit())
}
