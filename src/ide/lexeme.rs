//! The scanner's rough tokens, joined into the grammar's: times, `->` and `..`.

use crate::syntax::scan::{self, Shape, Token};
use crate::syntax::time_length;

/// The first token at or after an offset. A time is a [`Shape::Word`].
pub(super) fn lexeme(text: &str, offset: usize) -> Token<'_> {
    let token = scan::token(text, offset);
    let rest = &text[token.start..];
    if rest.starts_with("->") || rest.starts_with("..") {
        return Token { text: &rest[..2], ..token };
    }
    match starts_as_time(rest).then(|| time_length(rest)).flatten() {
        Some(length) => Token { shape: Shape::Word, text: &rest[..length], ..token },
        None => token,
    }
}

pub(super) fn lexemes(text: &str, offset: usize) -> impl Iterator<Item = Token<'_>> {
    std::iter::successors(Some(lexeme(text, offset)), move |last| Some(lexeme(text, last.end())))
        .take_while(|token| token.shape != Shape::End)
}

fn starts_as_time(text: &str) -> bool {
    text.strip_prefix(['+', '-']).unwrap_or(text).starts_with(|c: char| c.is_ascii_digit())
}

pub(super) fn is_time(token: Token) -> bool {
    starts_as_time(token.text)
}

pub(super) fn is_name(token: Token) -> bool {
    token.shape == Shape::String || scan::is_identifier(token.text)
}

pub(super) fn is_comment(token: Token) -> bool {
    matches!(token.shape, Shape::Comment | Shape::OpenComment | Shape::HashComment)
}
