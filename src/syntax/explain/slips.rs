//! The usual slips inside a statement, each with what to write instead.

use std::ops::Range;

use super::Broken;
use crate::diagnostic::{Code, Diagnostic, closest, quoted};
use crate::syntax::grammar::{self, Rule};
use crate::syntax::literal;
use crate::syntax::scan::{self, Shape, Token};

impl Broken<'_> {
    /// A `,` or `:` that nothing follows, or that drew in the next line's statement.
    pub(super) fn trailing_comma(&self, found: Token) -> Option<(Diagnostic, usize)> {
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
        let is_statement = || next.start <= found.start && grammar::is_statement(&self.text[next.start..]);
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
                .help(format!("write {}", self.place.form("test")))
        };
        Some((diagnostic, joint.end()))
    }

    /// `3 s`, `1,5`, `.5` and `5.`.
    pub(super) fn bad_number(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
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

    pub(super) fn misspelt(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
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

    /// Whether a character is a symbol of this statement, though a name that needs quotes may well hold it elsewhere.
    fn ends_name(&self, c: char) -> bool {
        matches!((c, self.first.text), ('=', "timer" | "const") | (']', "test"))
    }

    /// `0`, `log-in` or `other.tfsm` without quotes.
    pub(super) fn needs_quotes(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let wanted = expected.contains(&Rule::name) || expected.contains(&Rule::string);
        let glued = &self.before(found)[self.before(found).trim_end_matches(scan::is_letter).len()..];
        let rest = &self.text[found.start..];
        let stops = |c: char| {
            c.is_whitespace() || ",;:{@\"".contains(c) || self.ends_name(c) || (c == '/' && self.first.text != "import")
        };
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
}
