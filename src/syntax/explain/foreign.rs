//! Characters that are no part of the language, or that open what is never closed.

use super::Broken;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::syntax::scan::{self, Shape, Token};

impl Broken<'_> {
    /// Notation from other languages and from word processors, and what is never closed.
    pub(super) fn foreign(&self, found: Token) -> Option<Diagnostic> {
        let rest = &self.text[found.start..];
        let head = |length: usize| self.span(found.start..found.start + length);
        let instead = |length: usize, what: &str, right: &str| {
            Diagnostic::new(Code::ForeignNotation, format!("{} is not {what}", quoted(&rest[..length])))
                .label(head(length), format!("expected `{right}`"))
                .replace(head(length), right)
        };
        if let Some(arrow) = ["→", "⟶", "⇒", "➔", "=>", "-->", "–>", "—>", "- >"].iter().find(|a| rest.starts_with(**a))
        {
            return Some(instead(arrow.len(), "this language's arrow", "->"));
        }
        Some(match found.shape {
            Shape::HashComment => instead(1, "how a comment starts", "//"),
            Shape::Symbol('−' | '–' | '—') => instead(found.text.len(), "the minus sign of plain text", "-"),
            Shape::Symbol('…') => instead(found.text.len(), "how a range is written", ".."),
            Shape::Symbol('.') if rest.starts_with("...") => instead(3, "how a range is written", ".."),
            // The grammar has taken two of the three dots.
            Shape::Symbol('.') if self.before(found).ends_with("..") => {
                return self.foreign(scan::token(self.text, found.start - 2));
            }
            Shape::Symbol('，' | '、') => instead(found.text.len(), "the comma of plain text", ","),
            Shape::Symbol(quote @ ('“' | '”' | '„' | '‘' | '’' | '«' | '\'' | '`')) => {
                let inside = rest[quote.len_utf8()..].lines().next().unwrap_or_default();
                let close = inside.char_indices().find(|&(_, c)| "“”‘’»'`\"".contains(c));
                let kind = if quote.is_ascii() { "single quotes" } else { "curly quotes" };
                let diagnostic = Diagnostic::new(Code::ForeignNotation, format!("{kind} do not make a string"));
                let span = head(quote.len_utf8() + close.map_or(0, |(at, c)| at + c.len_utf8()));
                let right = close.map_or("\"".to_owned(), |(at, _)| format!("\"{}\"", &inside[..at]));
                diagnostic.label(span, "expected straight double quotes").replace(span, &right)
            }
            Shape::Symbol('"') => Diagnostic::new(Code::Unclosed, "this string is never closed")
                .label(head(1), "no `\"` follows on this line")
                .help("end the string with `\"`; inside it, write a quote as `\\\"` and a line end as `\\n`"),
            Shape::OpenComment => Diagnostic::new(Code::Unclosed, "this comment is never closed")
                .label(head(2), "no `*/` follows")
                .help("end the comment with `*/`"),
            Shape::Symbol(c) if c.is_control() || c.is_whitespace() || pest::unicode::FORMAT(c) => {
                Diagnostic::new(Code::ForeignNotation, format!("an invisible character, U+{:04X}", c as u32))
                    .label(head(c.len_utf8()), "it is here")
                    .help("delete it, or type an ordinary space")
                    .fix("replace it with a space", head(c.len_utf8()), " ")
            }
            _ => return None,
        })
    }
}
