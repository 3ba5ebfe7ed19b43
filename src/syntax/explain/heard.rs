//! The usual slips in the outputs that a wait expects.

use super::Broken;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::syntax::grammar::Rule;
use crate::syntax::place::Place;
use crate::syntax::scan::{self, Shape, Token};

fn is_count(token: Token) -> bool {
    token.shape == Shape::Word && token.text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Broken<'_> {
    pub(super) fn heard_slip(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let words = || scan::tokens(&self.text[..found.start], self.first.start).filter(|token| !token.is_comment());
        let previous = words().last()?;
        if found.text == "[" && previous.text == "/" && !expected.contains(&Rule::open_list) {
            let diagnostic = Diagnostic::new(Code::Syntax, "only a `wait` takes a list of outputs")
                .label(self.span(found.start..found.end()), "a transition gives one output");
            return Some(diagnostic.help("write one name, without brackets"));
        } else if self.place != Place::Suite {
            return None;
        }
        // The brackets of an index are closed by now, so one that is open is that of a list.
        let mut open = Vec::new();
        for bracket in words().filter(|token| matches!(token.text, "[" | "]")) {
            if bracket.text == "[" { open.push(bracket) } else { _ = open.pop() }
        }
        match open.pop() {
            Some(open) => self.in_list(open, previous, found, expected),
            None if found.text == "[" && expected.contains(&Rule::slash) => Some(self.lacks("/", found)),
            None => self.count_outside(words().filter(|token| token.text == "/").last()?, found),
        }
    }

    fn in_list(&self, open: Token, previous: Token, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let next = scan::token(self.text, found.end());
        let mut depth = 1;
        let Some(close) = scan::tokens(self.text, found.start).find(|token| {
            depth += i32::from(token.text == "[") - i32::from(token.text == "]");
            depth == 0
        }) else {
            return Some(self.unclosed_list(open, found));
        };
        if found.shape == Shape::LineEnd {
            let diagnostic = Diagnostic::new(Code::Syntax, "a list goes on over a line end only after a comma")
                .label(self.span(open.start..close.end()), "a line ends elsewhere in this list");
            Some(diagnostic.help("keep the `[` on the line of the first output, and the `]` on that of the last"))
        } else if expected == [Rule::star] && found.text == "." {
            let diagnostic = Diagnostic::new(Code::Syntax, "a count is a whole number")
                .label(self.span(previous.start..next.end()), "this says how often the output comes");
            Some(diagnostic.help("write it without a point, as in `3 * x`"))
        } else if expected == [Rule::star] && matches!(found.text, "," | "]") {
            let (span, message) =
                (self.span(previous.start..previous.end()), format!("{} needs double quotes", quoted(previous.text)));
            let diagnostic =
                Diagnostic::new(Code::Syntax, message).label(span, "a number alone is a count, as in `3 * x`");
            Some(diagnostic.replace(span, &format!("\"{}\"", previous.text)))
        } else if expected == [Rule::star] && matches!(found.shape, Shape::Word | Shape::String) {
            Some(self.lacks("*", found))
        } else if previous.text == "*" && is_count(found) && matches!(next.text, "," | "]") {
            let name = scan::tokens(&self.text[..previous.start], open.start).last().filter(|&name| !is_count(name))?;
            let right = format!("{} * {}", found.text, name.text);
            (name.text != ")")
                .then(|| self.rewrite("the count comes before the output", name.start..found.end(), &right))
        } else if matches!(found.text, "+" | "-" | "*" | "^") || (previous.text == "*" && next.text == "*") {
            let diagnostic = Diagnostic::new(Code::Syntax, "a count is a number, a constant, or in parentheses")
                .label(self.span(found.start..found.end()), "this does not fit here");
            Some(diagnostic.help("write the count first, as in `3 * x` or `(N - 1) * x`"))
        } else {
            None
        }
    }

    fn unclosed_list(&self, open: Token, found: Token) -> Diagnostic {
        let diagnostic = Diagnostic::new(Code::Unclosed, "this list is never closed")
            .label(self.span(open.start..open.end()), "this `[` has no `]`")
            .help("add `]` after the last output");
        // The list has taken the first word of the next step, if there is one.
        let comma = scan::tokens(&self.text[..found.start], open.start).filter(|token| token.text == ",").last();
        let end =
            comma.filter(|_| found.shape != Shape::End).map_or(self.gap_before(found).start as usize, |it| it.start);
        let closed = format!("{}]{}", &self.text[self.first.start..end], &self.text[end..]);
        if self.parses(&closed) { diagnostic.fix("add `]`", self.span(end..end), "]") } else { diagnostic }
    }

    /// `wait 5s / 3 * y` and `wait 5s / x, 3 * y`.
    fn count_outside(&self, slash: Token, found: Token) -> Option<Diagnostic> {
        let star = Some(scan::token(self.text, found.end())).filter(|star| is_count(found) && star.text == "*")?;
        let bytes = scan::token(self.text, slash.end()).start..scan::token(self.text, star.end()).end();
        let right = format!("[{}]", &self.text[bytes.clone()]);
        (self.parses(&format!("{}{right}", &self.text[self.first.start..bytes.start])))
            .then(|| self.rewrite("a list of outputs needs brackets", bytes, &right))
    }
}
