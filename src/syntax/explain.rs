//! Why a statement does not parse, in words that name the cause.
//!
//! The grammar gives the place and the tokens that would have fitted. The usual slips are tried first, from the most
//! specific down, and "expected this, found that" is what remains.

use std::ops::Range;

use super::grammar::{self, Mismatch, Rule};
use super::literal;
use super::place::{self, Place};
use super::scan::{self, Shape, Token};
use crate::diagnostic::{Code, Diagnostic, closest, listed, quoted};
use crate::source::{FileId, Span};

/// A statement longer than this is not parsed again to try a repair.
const REPAIRABLE: usize = 100_000;

pub(super) struct Broken<'a> {
    pub file: FileId,
    /// The file, up to the end of the statement.
    pub text: &'a str,
    pub first: Token<'a>,
    pub place: Place,
    /// The keyword of this place that the first word is, or resembles.
    pub meant: Option<&'static str>,
}

impl Broken<'_> {
    /// The error, and the offset at which to go on.
    pub fn explain(&self) -> (Diagnostic, usize) {
        let (start, end) = (self.first.start, self.text.len());
        let mismatch = grammar::mismatch(&self.text[start..]);
        let fits = self.meant == Some(self.first.text);
        let Some(Mismatch { offset, expected }) = mismatch.as_ref().filter(|_| fits) else {
            return (self.foreign(self.first).unwrap_or_else(|| self.bad_start(mismatch.is_none())), end);
        };
        let found = scan::token(self.text, start + offset);
        if let Some(resumed) = self.trailing_comma(found) {
            return resumed;
        }
        let diagnostic = (self.foreign(found))
            .or_else(|| self.bad_number(found, expected))
            .or_else(|| self.misspelt(found, expected))
            .or_else(|| self.needs_quotes(found, expected));
        (diagnostic.unwrap_or_else(|| self.unexpected(found, expected)), end)
    }

    fn span(&self, bytes: Range<usize>) -> Span {
        Span::new(self.file, bytes)
    }

    /// The statement's text before a token.
    fn before(&self, token: Token) -> &str {
        &self.text[self.first.start..token.start]
    }

    fn bad_start(&self, parses: bool) -> Diagnostic {
        let (word, span) = (self.first.text, self.span(self.first.start..self.first.end()));
        let homes = Place::ALL.into_iter().filter(|place| place.keywords().contains(&word));
        let homes: Vec<_> = homes.map(|place| place.describe().to_owned()).collect();
        let allowed = listed(self.place.keywords().iter().map(|keyword| quoted(keyword)), "or");
        if !homes.is_empty() && (parses || self.meant.is_none()) {
            return Diagnostic::new(
                Code::MisplacedStatement,
                format!("`{word}` cannot stand {}", self.place.describe()),
            )
            .label(span, format!("expected {allowed}"))
            .help(format!("move it, or check the braces above: it belongs {}", homes.join(" or ")));
        }
        let diagnostic = Diagnostic::new(Code::Syntax, format!("expected a statement, found {}", quoted(word)))
            .label(span, format!("expected {allowed}"));
        match self.meant {
            Some(keyword) => diagnostic.did_you_mean(span, keyword),
            None => diagnostic
                .help(format!("write {}", place::form(self.place.keywords()[usize::from(self.place == Place::File)]))),
        }
    }

    /// Notation from other languages and from word processors, and what is never closed.
    fn foreign(&self, found: Token) -> Option<Diagnostic> {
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

    /// A `,` or `:` that nothing follows, or that drew in the next line's statement.
    fn trailing_comma(&self, found: Token) -> Option<(Diagnostic, usize)> {
        let (mut last, mut joint) = (self.first, None);
        for token in scan::tokens(&self.text[..found.start], self.first.start) {
            match token.shape {
                Shape::LineEnd => joint = Some(last),
                Shape::Comment => {}
                _ => last = token,
            }
        }
        let joint = if found.shape == Shape::End { last } else { joint? };
        let next = scan::significant(self.text, joint.end());
        let is_statement = || next.start < found.start && grammar::mismatch(&self.text[next.start..]).is_none();
        if !matches!(joint.shape, Shape::Symbol(',' | ':')) || !(next.shape == Shape::End || is_statement()) {
            return None;
        }
        let span = self.span(joint.start..joint.end());
        let diagnostic = if joint.text == "," {
            Diagnostic::new(Code::Syntax, "a list ends with a comma")
                .label(span, "after a comma the statement goes on, even over a line end")
                .help("remove the comma")
                .fix("remove the comma", span, "")
        } else {
            Diagnostic::new(Code::Syntax, "a test has no steps")
                .label(span, "expected a step after this")
                .help(format!("write {}", place::form("test")))
        };
        Some((diagnostic, joint.end()))
    }

    /// `3 s`, `1,5`, `.5` and `5.`.
    fn bad_number(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let digit = |c: char| c.is_ascii_digit();
        let before = self.before(found).trim_end();
        let stem = before.strip_suffix(',').filter(|_| found.text.starts_with(digit)).unwrap_or(before);
        let lead = stem.trim_end_matches(|c| digit(c) || c == '.');
        let number = if lead.ends_with(scan::is_letter) { "" } else { &stem[lead.len()..] };
        let start = self.first.start + lead.len();
        let rest = &self.text[self.first.start + stem.len()..];
        let error = |message: &str, bytes: Range<usize>, right: String| {
            let span = self.span(bytes);
            Some(Diagnostic::new(Code::BadTime, message).label(span, "not a time").replace(span, &right))
        };
        if number.is_empty() {
            let next = scan::token(self.text, found.end());
            if found.text == "." && expected.contains(&Rule::time) && next.text.starts_with(digit) {
                return error("a time starts with a digit", found.start..next.end(), format!("0.{}", next.text));
            }
        } else if rest.strip_prefix(',').is_some_and(|rest| rest.starts_with(digit)) {
            let fraction = scan::token(self.text, start + number.len() + 1);
            let right = format!("{number}.{}", fraction.text);
            return error("a time takes a decimal point, not a decimal comma", start..fraction.end(), right);
        } else if let Some(unit) = literal::unit_meant(found.text) {
            return error(
                "a space stands between a number and its unit",
                start..found.end(),
                format!("{number}{unit}"),
            );
        } else if found.text == "." && !rest.trim_start().starts_with("..") && !number.contains('.') {
            return error("a digit must follow a decimal point", start..found.end(), number.to_owned());
        }
        None
    }

    fn misspelt(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        // `wiat 3` reads as an input, and fails only at the time.
        let previous = scan::tokens(&self.text[..found.start], self.first.start).last()?;
        let (word, keywords) = if expected.contains(&Rule::at) && found.text.starts_with(|c: char| c.is_ascii_digit()) {
            (previous, vec!["wait".to_owned()])
        } else {
            (found, expected.iter().filter_map(|rule| rule.keyword()).collect())
        };
        let keyword = closest(word.text, keywords.iter().map(String::as_str)).filter(|_| word.shape == Shape::Word)?;
        let span = self.span(word.start..word.end());
        let diagnostic = Diagnostic::new(Code::Syntax, format!("expected `{keyword}`, found {}", quoted(word.text)));
        Some(diagnostic.label(span, "not a keyword that fits here").did_you_mean(span, keyword))
    }

    /// `0`, `log-in` or `other.tfsm` without quotes.
    fn needs_quotes(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let wanted = expected.contains(&Rule::name) || expected.contains(&Rule::string);
        let glued = &self.before(found)[self.before(found).trim_end_matches(scan::is_letter).len()..];
        let rest = &self.text[found.start..];
        let stops = |c: char| c.is_whitespace() || ",;:{@\"".contains(c) || (c == '/' && self.first.text != "import");
        let tail = rest.split(stops).next()?.split("->").next()?;
        let joins = scan::is_identifier(glued) && glued.len() < self.before(found).len() && tail != ".";
        if tail.is_empty() || !(joins || (wanted && tail.contains(scan::is_letter))) {
            return None;
        }
        let bytes = found.start - if joins { glued.len() } else { 0 }..found.start + tail.len();
        let (text, span) = (&self.text[bytes.clone()], self.span(bytes));
        let label = if self.first.text == "import" { "a path is a string" } else { "not an identifier" };
        let diagnostic = Diagnostic::new(Code::Syntax, format!("{} needs double quotes", quoted(text)));
        Some(diagnostic.label(span, label).replace(span, &format!("\"{}\"", text.replace('\\', "\\\\"))))
    }

    fn unexpected(&self, found: Token, expected: &[Rule]) -> Diagnostic {
        let (before, rest) = (self.before(found), &self.text[found.start..]);
        let gap = self.span(self.first.start..self.first.start + before.trim_end().len()).after();
        let parses = |text: &str| text.len() < REPAIRABLE && grammar::mismatch(text).is_none();
        let span = self.span(found.start..found.end());
        let what = if found.shape == Shape::End { Rule::EOI.describe() } else { quoted(found.text) };
        let missing = |symbol: &str| {
            Diagnostic::new(Code::Syntax, format!("expected `{symbol}` before {what}"))
                .label(span, format!("`{symbol}` is missing before this"))
                .fix(format!("add `{symbol}`"), gap, symbol)
        };
        if self.place.keywords().contains(&found.text) && parses(before) && parses(rest) {
            return missing(";").help("put `;` or a line end between two statements");
        } else if !expected.contains(&Rule::slash) || matches!(self.first.text, "on" | "test") {
            let two_names = self.first.text == "test" && expected.contains(&Rule::slash);
            if found.shape != Shape::End && parses(&format!("{before},{rest}")) {
                let or = if two_names { ", or `/` before an expected output" } else { "" };
                return missing(",").help(format!("put `,` between the entries of a list{or}"));
            }
        }
        let mut expected = expected.to_vec();
        expected.sort_by_key(|&rule| rule == Rule::EOI);
        let expected = listed(expected.into_iter().map(Rule::describe), "or");
        Diagnostic::new(Code::Syntax, format!("expected {expected}, found {what}"))
            .label(span, if found.shape == Shape::End { "the statement ends here" } else { "this does not fit here" })
            .help(format!("write {}", place::form(self.first.text)))
    }
}
