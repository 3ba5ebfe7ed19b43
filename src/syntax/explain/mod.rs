//! Why a statement does not parse, in words that name the cause.
//!
//! The grammar gives the place and the tokens that would have fitted. The usual slips are tried first, from the most
//! specific down, and "expected this, found that" is what remains.

mod foreign;
mod habits;
mod heard;
mod shorthand;
mod slips;
mod timers;
mod tolerance;

use std::ops::Range;

use super::grammar::{Rule, Statements};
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
        let Some((offset, expected)) = mismatch.as_ref().filter(|_| fits).map(|it| (it.offset, it.plainly_expected()))
        else {
            let diagnostic =
                self.foreign(self.first).or_else(|| self.timeout_for_after()).or_else(|| self.timer_start());
            return (diagnostic.unwrap_or_else(|| self.bad_start(mismatch.is_none())), end);
        };
        if let Some(&home) = self.homes().first().filter(|&&home| home != self.place && self.fits_in(home)) {
            return (self.misplaced(&[home]), end);
        }
        let (found, expected) = (scan::token(self.text, start + offset), &expected);
        if let Some(resumed) = self.trailing_comma(found) {
            return resumed;
        }
        let diagnostic = (self.foreign(found))
            .or_else(|| self.shorthand_slip(found, expected))
            .or_else(|| self.tolerance_slip(found, expected))
            .or_else(|| self.habit(found, expected))
            .or_else(|| self.no_timers())
            .or_else(|| self.heard_slip(found, expected))
            .or_else(|| self.bad_number(found, expected))
            .or_else(|| self.misspelt(found, expected))
            .or_else(|| self.timer_slip(found, expected))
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

    /// The empty span at the end of what comes before a token.
    fn gap_before(&self, token: Token) -> Span {
        self.span(self.first.start..self.first.start + self.before(token).trim_end().len()).after()
    }

    /// The tokens of the longest statement that ends before a token.
    fn read_before(&self, token: Token) -> impl Iterator<Item = (Rule, Range<usize>)> {
        let start = self.first.start;
        self.place
            .statements()
            .leading(self.before(token))
            .map(move |(rule, at)| (rule, start + at.start..start + at.end))
    }

    /// Whether a repaired text is a statement.
    fn parses(&self, text: &str) -> bool {
        text.len() < REPAIRABLE && self.place.statements().mismatch(text).is_none()
    }

    fn fits_in(&self, place: Place) -> bool {
        place.statements().mismatch(&self.text[self.first.start..]).is_none()
    }

    /// The places where the statement would be right, or else those with a statement that has its first word.
    fn homes(&self) -> Vec<Place> {
        let mut homes: Vec<_> = Place::ALL.into_iter().filter(|it| it.keywords().contains(&self.first.text)).collect();
        if homes.len() > 1 && homes.iter().any(|&home| self.fits_in(home)) {
            homes.retain(|&home| self.fits_in(home));
        }
        homes
    }

    /// A token as a reader sees it, to whom `->` and `..` are one symbol each.
    fn whole(&self, token: Token) -> (&str, Span) {
        let pair = ["->", ".."].into_iter().find(|pair| self.text[token.start..].starts_with(pair));
        let bytes = token.start..token.start + pair.unwrap_or(token.text).len();
        (&self.text[bytes.clone()], self.span(bytes))
    }

    fn allowed(&self) -> String {
        listed(self.place.keywords().iter().map(|keyword| quoted(keyword)), "or")
    }

    fn misplaced(&self, homes: &[Place]) -> Diagnostic {
        let (word, span) = self.whole(self.first);
        let (what, label) = match self.place.keywords().contains(&word) {
            true => (format!("this `{word}` statement"), format!("here, `{word}` starts another kind of statement")),
            false => (format!("`{word}`"), format!("expected {}", self.allowed())),
        };
        let homes: Vec<_> = homes.iter().map(|place| place.describe()).collect();
        let diagnostic =
            Diagnostic::new(Code::MisplacedStatement, format!("{what} cannot stand {}", self.place.describe()))
                .label(span, label)
                .help(format!("move it, or check the braces above: it belongs {}", homes.join(" or ")));
        match (word, self.place) {
            ("when", Place::Spec) => diagnostic.note("each state in which the timer runs has a `when` of its own"),
            ("tolerance", Place::State) => diagnostic.note("for one `after` alone, write it at the end of that line"),
            ("const", _) => diagnostic.note("a constant is an item of the file, and every block may use it"),
            _ => diagnostic,
        }
    }

    fn bad_start(&self, parses: bool) -> Diagnostic {
        let ((word, span), homes) = (self.whole(self.first), self.homes());
        if !homes.is_empty() && (parses || self.meant.is_none()) {
            return self.misplaced(&homes);
        }
        let diagnostic = Diagnostic::new(Code::Syntax, format!("expected a statement, found {}", quoted(word)))
            .label(span, format!("expected {}", self.allowed()));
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

    /// A token as a message calls it.
    fn describe(&self, token: Token) -> String {
        if token.shape == Shape::End { Rule::EOI.describe() } else { quoted(self.whole(token).0) }
    }

    /// A keyword or a symbol is missing before a token.
    fn lacks(&self, marker: &str, found: Token) -> Diagnostic {
        let gap = self.gap_before(found);
        let spaces = if matches!(marker, "," | ";") {
            ["", ""]
        } else {
            [" ", if gap.start as usize == found.start { " " } else { "" }]
        };
        Diagnostic::new(Code::Syntax, format!("expected `{marker}` before {}", self.describe(found)))
            .label(self.whole(found).1, format!("`{marker}` is missing before this"))
            .help(format!("add `{marker}`"))
            .fix(format!("add `{marker}`"), gap, spaces.join(marker))
    }

    fn unexpected(&self, found: Token, expected: &[Rule]) -> Diagnostic {
        let (before, rest) = (self.before(found), &self.text[found.start..]);
        if self.place.keywords().contains(&found.text) && self.parses(before) && self.parses(rest) {
            return self.lacks(";", found).help("put `;` or a line end between two statements");
        } else if found.shape != Shape::End && self.parses(&format!("{before},{rest}")) {
            let help = match self.place {
                Place::Suite if expected.contains(&Rule::slash) => {
                    "put `,` between the entries of a list, or `/` before an expected output"
                }
                Place::State if self.parses(&format!("entry {rest}")) => "put `,` before each action",
                _ => "put `,` between the entries of a list",
            };
            return self.lacks(",", found).help(help);
        }
        let (span, what) = (self.whole(found).1, self.describe(found));
        let mut expected = expected.to_vec();
        expected.sort_by_key(|&rule| rule == Rule::EOI);
        // The grammar does not name commas, so try whether a list could go on here.
        let comma = ["a", "1", "stop a", "a]"]
            .iter()
            .any(|entry| self.parses(&format!("{before}, {entry}")))
            .then(|| "`,`".to_owned());
        let expected: Vec<_> = comma.into_iter().chain(expected.into_iter().map(Rule::describe)).collect();
        let expected = listed(expected.into_iter(), "or");
        Diagnostic::new(Code::Syntax, format!("expected {expected}, found {what}"))
            .label(span, if found.shape == Shape::End { "the statement ends here" } else { "this does not fit here" })
            .help(format!("write {}", self.place.form(self.first.text)))
    }
}
