//! Forms that are natural elsewhere, and that this language writes another way.

use std::ops::Range;

use super::Broken;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::syntax::grammar::{self, Rule};
use crate::syntax::place::Place;
use crate::syntax::scan::{self, Token};

impl Broken<'_> {
    pub(super) fn habit(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        (self.plus_or_minus(found, expected))
            .or_else(|| self.wait_by_another_name(found, expected))
            .or_else(|| self.every_input(found))
    }

    /// `timeout 3s -> Idle` in a state.
    pub(super) fn timeout_for_after(&self) -> Option<Diagnostic> {
        let is_timeout = self.place == Place::State && self.first.text == "timeout";
        (is_timeout && self.time_at(self.first.end()).is_some())
            .then(|| self.rewrite("a state's timeout starts with `after`", self.first.start..self.first.end(), "after"))
    }

    /// `±1s`.
    fn plus_or_minus(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let time = self.time_either_way(found)?;
        let is_shift = scan::tokens(self.before(found), 0).any(|token| token.text == "shift");
        let right = format!("-{0}, +{0}", &self.text[time.clone()]);
        (is_shift && expected.contains(&Rule::time))
            .then(|| self.rewrite("a shift takes each direction on its own", found.start..time.end, &right))
    }

    /// The time after a `±` that starts at this token.
    pub(super) fn time_either_way(&self, found: Token) -> Option<Range<usize>> {
        let sign = ["±", "+-", "+/-"].into_iter().find(|sign| self.text[found.start..].starts_with(sign))?;
        self.time_at(found.start + sign.len())
    }

    /// `3s` or `sleep 3s` as a step. A number alone may as well be an input that lacks its quotes.
    fn wait_by_another_name(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let time = self.time_at(found.start)?;
        let written = &self.text[time.clone()];
        let start = if expected.contains(&Rule::kw_wait) && written.ends_with(['s', 'n', 'h']) {
            found.start
        } else if expected.contains(&Rule::at) {
            let previous = scan::tokens(&self.text[..found.start], self.first.start).last()?;
            ["after", "sleep", "delay", "pause"].contains(&previous.text).then_some(previous.start)?
        } else {
            return None;
        };
        Some(self.rewrite("time passes in a `wait` step", start..time.end, &format!("wait {written}")))
    }

    /// `on *`.
    fn every_input(&self, found: Token) -> Option<Diagnostic> {
        (found.text == "*" && self.before(found).trim_end() == "on").then(|| {
            self.rewrite("`on` takes inputs by name, and `else` takes the rest", self.first.start..found.end(), "else")
        })
    }

    /// The time without a sign that comes next after an offset.
    pub(super) fn time_at(&self, offset: usize) -> Option<Range<usize>> {
        let next = scan::token(self.text, offset);
        let length = grammar::time_length(&self.text[next.start..])?;
        next.text.starts_with(|c: char| c.is_ascii_digit()).then_some(next.start..next.start + length)
    }

    pub(super) fn rewrite(&self, message: &str, bytes: Range<usize>, right: &str) -> Diagnostic {
        let span = self.span(bytes);
        Diagnostic::new(Code::Syntax, message).label(span, format!("expected {}", quoted(right))).replace(span, right)
    }
}
