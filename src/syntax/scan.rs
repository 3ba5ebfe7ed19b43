//! Any text as rough tokens. This finds what lies between statements, comments included, and where a broken one ends.

use pest::unicode::{XID_CONTINUE, XID_START};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// Letters, digits and `_`.
    Word,
    String,
    Comment,
    /// A `/*` with no `*/`, and all that follows it.
    OpenComment,
    /// From a `#` to the end of its line.
    HashComment,
    LineEnd,
    Symbol(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub shape: Shape,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// Whether this is a comment, or is meant as one.
    pub fn is_comment(&self) -> bool {
        matches!(self.shape, Shape::Comment | Shape::OpenComment | Shape::HashComment)
    }

    /// Whether a statement goes on over a line end that follows this.
    pub(super) fn joins_lines(&self) -> bool {
        matches!(self.shape, Shape::Symbol(',' | ':'))
    }
}

pub(crate) fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_' || XID_START(c)) && text.chars().all(is_letter)
}

pub(super) fn is_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || XID_CONTINUE(c)
}

/// The first token at or after an offset.
pub(crate) fn token(text: &str, offset: usize) -> Token<'_> {
    let rest = text[offset..].trim_start_matches([' ', '\t', '\u{a0}', '\u{feff}']);
    let line = || rest.find(['\n', '\r']).unwrap_or(rest.len());
    let (shape, length) = match rest.chars().next() {
        None => (Shape::End, 0),
        Some('\n' | '\r') => (Shape::LineEnd, 1),
        Some('#') => (Shape::HashComment, line()),
        Some('/') if rest.starts_with("//") => (Shape::Comment, line()),
        Some('/') if rest.starts_with("/*") => {
            rest[2..].find("*/").map_or((Shape::OpenComment, rest.len()), |inside| (Shape::Comment, inside + 4))
        }
        // The second half of `\"` opens no string. If it did, a line of them would be read once for each.
        Some('\\') if rest.starts_with("\\\"") => (Shape::Symbol('\\'), 2),
        Some('\\') if rest.starts_with("\\\\") => (Shape::Symbol('\\'), 2),
        Some('"') => string_length(rest).map_or((Shape::Symbol('"'), 1), |length| (Shape::String, length)),
        Some(c) if is_letter(c) => (Shape::Word, rest.find(|c| !is_letter(c)).unwrap_or(rest.len())),
        Some(c) => (Shape::Symbol(c), c.len_utf8()),
    };
    Token { shape, text: &rest[..length], start: text.len() - rest.len() }
}

/// The tokens from an offset on, without the final [`Shape::End`].
pub(crate) fn tokens(text: &str, offset: usize) -> impl Iterator<Item = Token<'_>> {
    std::iter::successors(Some(token(text, offset)), move |last| Some(token(text, last.end())))
        .take_while(|token| token.shape != Shape::End)
}

/// The first token at or after an offset that is neither a comment nor a line end.
pub(super) fn significant(text: &str, offset: usize) -> Token<'_> {
    let found = tokens(text, offset).find(|token| !matches!(token.shape, Shape::Comment | Shape::LineEnd));
    found.unwrap_or_else(|| token(text, text.len()))
}

fn string_length(text: &str) -> Option<usize> {
    let mut escaped = false;
    for (index, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => break,
            b'"' if !escaped => return Some(index + 1),
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    None
}

/// Whether a statement may end at this offset. A comment that holds a line end will do for one.
pub(super) fn ends_statement(text: &str, offset: usize) -> bool {
    let next = tokens(text, offset).find(|token| token.shape != Shape::Comment || token.text.contains(['\n', '\r']));
    next.is_none_or(|token| matches!(token.shape, Shape::Comment | Shape::LineEnd | Shape::Symbol(';' | '}')))
}

/// Where the statement that starts at this offset ends, whatever it holds. A `{` is its last token.
pub(super) fn statement_end(text: &str, start: usize) -> usize {
    let (mut end, mut goes_on, mut list_end) = (start, false, start);
    for token in tokens(text, start) {
        match token.shape {
            Shape::Symbol('{') => return token.end(),
            Shape::Symbol(';' | '}') => break,
            Shape::Symbol('[') => (end, goes_on, list_end) = (token.end(), false, self::list_end(text, token.end())),
            Shape::LineEnd if !goes_on && token.start >= list_end => break,
            Shape::LineEnd | Shape::Comment => {}
            Shape::HashComment => end = token.end(),
            _ => (end, goes_on) = (token.end(), token.joins_lines()),
        }
    }
    end
}

/// Where the `]` is of a list whose `[` ends at this offset. It is that offset if more than a list would come between.
fn list_end(text: &str, offset: usize) -> usize {
    let is_inside = |shape| {
        matches!(shape, Shape::Word | Shape::String | Shape::Comment | Shape::LineEnd | Shape::Symbol(',' | '*'))
    };
    let next = tokens(text, offset).find(|token| !is_inside(token.shape));
    next.filter(|token| token.shape == Shape::Symbol(']')).map_or(offset, |token| token.start)
}

/// The offset after the `}` that closes a block whose `{` ends at this offset.
pub(super) fn block_end(text: &str, offset: usize) -> usize {
    let mut depth = 1usize;
    let close = tokens(text, offset).find(|token| {
        depth += usize::from(token.shape == Shape::Symbol('{'));
        depth -= usize::from(token.shape == Shape::Symbol('}'));
        depth == 0
    });
    close.map_or(text.len(), |token| token.end())
}
