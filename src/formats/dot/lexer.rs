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
    /// The first letter at either end of a name that looks like a space.
    blank_letter: Option<(char, Span)>,
}

/// Everything outside ASCII is a letter, even a space such as U+3000.
fn is_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii()
}

fn is_space(c: char) -> bool {
    (c.is_ascii() && c.is_whitespace()) || c == '\u{feff}'
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, blank_letter: None }
    }

    /// A warning, if the text so far has a name that seems to be another with a space beside it.
    pub fn blank_letter(&self) -> Option<Diagnostic> {
        let (blank, span) = self.blank_letter?;
        let message = format!("U+{:04X} looks like a space, but in DOT it is a letter", blank as u32);
        let diagnostic = Diagnostic::new(Code::DoubtfulLabel, message).label(span, "it was read as part of a name");
        Some(diagnostic.help("replace each with a plain space, or put the name in double quotes"))
    }

    fn span(&self, length: usize) -> Span {
        Span::new(FileId::ROOT, self.at..self.at + length)
    }

    pub fn next(&mut self) -> Parsed<(Token, Span)> {
        let rest = self.skip_blanks()?;
        let start = self.at;
        let id = |text: &str, is_html, length| {
            let span = Span::new(FileId::ROOT, start..start + length);
            (Token::Id(Id { text: text.into(), is_html, span }), length)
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
    fn word(&mut self, rest: &'a str, first: char) -> Parsed<&'a str> {
        let is_number = first.is_ascii_digit() || matches!(first, '-' | '.');
        let unsigned = rest.strip_prefix('-').unwrap_or(rest);
        let after = unsigned.trim_start_matches(|c| is_letter(c) || (is_number && c == '.'));
        let word = &rest[..(rest.len() - after.len()).max(first.len_utf8())];
        let mut ends = word.char_indices().take(1).chain(word.char_indices().next_back());
        if let Some((at, blank)) = ends.find(|(_, c)| c.is_whitespace()) {
            let span = Span::new(FileId::ROOT, self.at + at..self.at + at + blank.len_utf8());
            self.blank_letter.get_or_insert((blank, span));
        }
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
