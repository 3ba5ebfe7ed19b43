//! The usual slips in writing a tolerance, and in where it is put.

use super::Broken;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::syntax::grammar::{Rule, Statements};
use crate::syntax::place::Place;
use crate::syntax::scan::{self, Shape, Token};

impl Broken<'_> {
    pub(super) fn tolerance_slip(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let reach = if found.text == "," { scan::significant(self.text, found.end()) } else { found };
        let words = scan::tokens(&self.text[..reach.end()], self.first.start);
        let keyword = words.filter(|word| word.text == "tolerance").last()?;
        // No name is followed by a time, so such a word is the keyword.
        let (text, is_action) = (&self.text[keyword.start..], |word| matches!(word, "start" | "stop"));
        // An action after it reads as a constant for its late side.
        let clause = Statements::IN_SPEC.leading(text).filter(|(_, bytes)| !is_action(&text[bytes.clone()])).last();
        match clause.map(|(_, last)| keyword.start + last.end) {
            Some(end) if found.start < end => self.stray_tolerance(keyword, end),
            Some(end)
                if self.time_at(found.start).is_some() && scan::is_identifier(self.text[keyword.end()..end].trim()) =>
            {
                self.no_amount(keyword, scan::token(self.text, keyword.end()))
            }
            Some(end) => self.after_tolerance(keyword, end, found),
            None if expected == [Rule::time] && scan::token(self.text, keyword.end()).start == found.start => {
                self.no_amount(keyword, found)
            }
            None => None,
        }
    }

    /// `tolerance ±5%`, `tolerance = 5%` and `tolerance hold 5%`.
    fn no_amount(&self, keyword: Token, found: Token) -> Option<Diagnostic> {
        if let Some(time) = self.time_either_way(found) {
            let message = "a tolerance without a sign goes either way";
            return Some(self.rewrite(message, found.start..time.end, &self.text[time]));
        }
        let rest = self.text[found.end()..].trim_start();
        if matches!(found.text, "=" | ":") && !rest.is_empty() {
            let (bytes, message) = (keyword.start..self.text.len(), "the amount comes right after `tolerance`");
            return Some(self.rewrite(message, bytes, &format!("tolerance {rest}")));
        }
        let diagnostic = Diagnostic::new(Code::Syntax, format!("expected an amount, found {}", self.describe(found)))
            .label(self.whole(found).1, "a time or a percentage belongs here")
            .help(format!("write {}", Place::Spec.form("tolerance")));
        Some(match found.shape {
            Shape::Word | Shape::String => diagnostic.note("for one timer, write `timer NAME = TIME tolerance 5%`"),
            _ => diagnostic,
        })
    }

    /// A whole tolerance, which ends at `end`, where the statement cannot take it.
    fn stray_tolerance(&self, keyword: Token, end: usize) -> Option<Diagnostic> {
        let (clause, head) = (&self.text[keyword.start..end], self.before(keyword).trim_end());
        let stem = head.trim_end_matches(',').trim_end();
        let last = format!("{} {clause}", self.text[end..].trim_end());
        if self.parses(&format!("{stem}{last}")) {
            let span = self.span(self.first.start + stem.len()..self.text.len());
            return Some(
                Diagnostic::new(Code::Syntax, "a tolerance ends its statement, with no comma before it")
                    .label(self.span(keyword.start..end), "it cannot stand here")
                    .help(format!("write {}", quoted(&format!("{stem}{last}"))))
                    .fix("put the tolerance last", span, last),
            );
        }
        let (label, help) = match self.first.text {
            "timer" | "after" if self.read_before(keyword).any(|(rule, _)| rule == Rule::kw_tolerance) => {
                ("it has one already", "keep one; for two sides, write them as in `tolerance -0s, +6s`")
            }
            "timer" if self.place == Place::Faults => ("a mutant's timers are exact", "move it to the spec"),
            "timeout" | "chaos" => ("a mutant's timers are exact", "move it to the spec"),
            "on" | "else" | "when" | "entry" => {
                ("only `timer` and `after` take one", "move it to the end of the timer's declaration")
            }
            "after" if stem.contains("never") && self.parses(stem) => ("`after never` does not expire", "remove it"),
            _ => return None,
        };
        let diagnostic = Diagnostic::new(Code::Syntax, "this statement cannot have this tolerance");
        Some(diagnostic.label(self.span(keyword.start..end), label).help(help))
    }

    /// `tolerance -1s..+2s`, and `after 3s -> Idle tolerance 5%, start t`.
    fn after_tolerance(&self, keyword: Token, end: usize, found: Token) -> Option<Diagnostic> {
        if self.whole(found).0 == ".." {
            return Some(self.rewrite(
                "a comma parts the two sides of a tolerance",
                found.start..found.start + 2,
                ", ",
            ));
        }
        self.read_before(found).last().filter(|(_, last)| last.start > keyword.start)?;
        self.stray_tolerance(keyword, end).filter(|_| self.first.text == "after")
    }
}
