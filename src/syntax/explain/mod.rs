//! Why a statement does not parse, in words that name the cause.
//!
//! The grammar gives the place and the tokens that would have fitted. The usual slips are tried first, from the most
//! specific down, and "expected this, found that" is what remains.

mod foreign;
mod habits;
mod slips;

use std::ops::Range;

use super::grammar::{self, Mismatch, Rule, Statements};
use super::place::Place;
use super::scan::{self, Shape, Token};
use crate::diagnostic::{Code, Diagnostic, listed, quoted};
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
        let fits = self.meant == Some(self.first.text);
        let mismatch = if fits { self.place.statements() } else { Statements::ANY }.mismatch(&self.text[start..]);
        let Some(Mismatch { offset, expected }) = mismatch.as_ref().filter(|_| fits) else {
            let diagnostic = self.foreign(self.first).or_else(|| self.timeout_for_after());
            return (diagnostic.unwrap_or_else(|| self.bad_start(mismatch.is_none())), end);
        };
        let found = scan::token(self.text, start + offset);
        if let Some(resumed) = self.trailing_comma(found) {
            return resumed;
        }
        let diagnostic = (self.foreign(found))
            .or_else(|| self.habit(found, expected))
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

    /// A token as a reader sees it, to whom `->` and `..` are one symbol each.
    fn whole(&self, token: Token) -> (&str, Span) {
        let pair = ["->", ".."].into_iter().find(|pair| self.text[token.start..].starts_with(pair));
        let bytes = token.start..token.start + pair.unwrap_or(token.text).len();
        (&self.text[bytes.clone()], self.span(bytes))
    }

    fn bad_start(&self, parses: bool) -> Diagnostic {
        let (word, span) = self.whole(self.first);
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
            None if self.place == Place::Suite => {
                diagnostic.help("start a test with `test:`; to go on with the test above, end its line with `,`")
            }
            None if word == "->" => {
                diagnostic.help("move it up: a statement goes on over a line end only after `,` or `:`")
            }
            None => diagnostic.help(format!(
                "write {}",
                self.place.form(self.place.keywords()[usize::from(self.place == Place::File)])
            )),
        }
    }

    fn unexpected(&self, found: Token, expected: &[Rule]) -> Diagnostic {
        let (before, rest) = (self.before(found), &self.text[found.start..]);
        let gap = self.span(self.first.start..self.first.start + before.trim_end().len()).after();
        let parses = |text: &str| text.len() < REPAIRABLE && grammar::is_statement(text);
        let (text, span) = self.whole(found);
        let what = if found.shape == Shape::End { Rule::EOI.describe() } else { quoted(text) };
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
        // The grammar does not name commas, so try whether a list could go on here.
        let comma = ["a", "1"].iter().any(|entry| parses(&format!("{before}, {entry}"))).then(|| "`,`".to_owned());
        let expected: Vec<_> = comma.into_iter().chain(expected.into_iter().map(Rule::describe)).collect();
        let expected = listed(expected.into_iter(), "or");
        Diagnostic::new(Code::Syntax, format!("expected {expected}, found {what}"))
            .label(span, if found.shape == Shape::End { "the statement ends here" } else { "this does not fit here" })
            .help(format!("write {}", self.place.form(self.first.text)))
    }
}
