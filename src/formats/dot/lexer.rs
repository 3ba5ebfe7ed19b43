//! DOT's tokens.

use super::graph::Id;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::source::{FileId, Span};

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
const SYMBOLS: [&str; 11] = ["->", "--", "{", "}", "[", "]", "=", ";", ",", ":", "+"];

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone)]
pub(super) enum Token {
    Id(Id),
    /// A symbol, or a keyword in lower case.
    Fixed(&'static str),
    End,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !(c.is_ascii() || is_space(c))
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    fn span(&self, length: usize) -> Span {
        Span::new(FileId::ROOT, self.at..self.at + length)
    }

    pub fn next(&mut self) -> Parsed<(Token, Span)> {
        let rest = self.skip_blanks()?;
        let id = |text: &str, is_html, length| {
            (Token::Id(Id { text: text.into(), is_html, span: self.span(length) }), length)
        };
        let (token, length) = match (rest.chars().next(), SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol))) {
            (None, _) => (Token::End, 0),
            (_, Some(symbol)) => (Token::Fixed(symbol), symbol.len()),
            (Some('"'), _) => {
                let (text, length) = string(rest).ok_or_else(|| self.unclosed("string", "\""))?;
                id(&text, false, length)
            }
            (Some('<'), _) => {
                let length = html_length(rest).ok_or_else(|| self.unclosed("HTML label", ">"))?;
                id(&rest[1..length - 1], true, length)
            }
            (Some(first), _) => {
                let word = self.word(rest, first)?;
                let keyword = KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
                keyword.map_or_else(|| id(word, false, word.len()), |keyword| (Token::Fixed(keyword), word.len()))
            }
        };
        let span = self.span(length);
        self.at += length;
        Ok((token, span))
    }

    /// Moves past white space and comments, and gives the text that is left.
    fn skip_blanks(&mut self) -> Parsed<&'a str> {
        loop {
            let rest = self.text[self.at..].trim_start_matches(is_space);
            self.at = self.text.len() - rest.len();
            self.at += match rest.strip_prefix("/*") {
                Some(comment) => comment.find("*/").ok_or_else(|| self.unclosed("comment", "*/"))? + "/**/".len(),
                None if rest.starts_with("//") || rest.starts_with('#') => {
                    rest.find(['\n', '\r']).unwrap_or(rest.len())
                }
                None => return Ok(rest),
            };
        }
    }

    /// An identifier or a number.
    fn word(&self, rest: &'a str, first: char) -> Parsed<&'a str> {
        let is_number = first.is_ascii_digit() || matches!(first, '-' | '.');
        let unsigned = rest.strip_prefix('-').unwrap_or(rest);
        let after = unsigned.trim_start_matches(|c| is_letter(c) || (is_number && c == '.'));
        let word = &rest[..(rest.len() - after.len()).max(first.len_utf8())];
        let digits = word.trim_start_matches('-').replacen('.', "", 1);
        let is_valid = if is_number {
            !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit())
        } else {
            is_letter(first)
        };
        if let Some((at, quote)) = word.char_indices().find(|(_, c)| matches!(c, '“' | '”' | '→')) {
            let span = Span::new(FileId::ROOT, self.at + at..self.at + at + quote.len_utf8());
            let diagnostic = Diagnostic::new(Code::ForeignNotation, format!("DOT has no `{quote}`"));
            return Err(diagnostic
                .label(span, "a word processor may have put this in")
                .replace(span, if quote == '→' { "->" } else { "\"" })
                .into());
        } else if !is_valid {
            let diagnostic = Diagnostic::new(Code::Syntax, format!("{} cannot stand outside quotes", quoted(word)));
            return Err(diagnostic
                .label(self.span(word.len()), "not a name or a number")
                .help("put the whole name or label in double quotes")
                .into());
        }
        Ok(word)
    }

    fn unclosed(&self, what: &str, end: &str) -> Box<Diagnostic> {
        let diagnostic = Diagnostic::new(Code::Unclosed, format!("this {what} is never closed"));
        diagnostic.label(self.span(1), "it starts here").help(format!("end it with `{end}`")).into()
    }
}

/// A string's value and its length. Only `\"` and a `\` before a line end are escapes here; a label has more.
fn string(text: &str) -> Option<(String, usize)> {
    let (mut value, mut rest) = (String::new(), &text[1..]);
    loop {
        let (plain, special) = rest.split_at(rest.find(['"', '\\'])?);
        value += plain;
        let escapes = [("\\\"", "\""), ("\\\\", "\\\\"), ("\\\r\n", ""), ("\\\n", ""), ("\\", "\\")];
        let Some((written, meant)) = escapes.into_iter().find(|(written, _)| special.starts_with(written)) else {
            return Some((value, text.len() - special.len() + 1));
        };
        value += meant;
        rest = &special[written.len()..];
    }
}

fn html_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |byte| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>');
        depth == 0
    };
    text.bytes().position(closes).map(|last| last + 1)
}
