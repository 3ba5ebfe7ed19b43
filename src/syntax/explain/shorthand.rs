//! The usual slips in expressions, conditions and indexes.

use super::Broken;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::grammar::{MAX_NESTING, Rule};
use crate::syntax::place::Place;
use crate::syntax::scan::{self, Shape, Token};

impl Broken<'_> {
    pub(super) fn shorthand_slip(&self, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let open = self.open_before(found);
        if found.text == "(" && open.iter().filter(|token| token.text == "(").count() >= MAX_NESTING {
            let diagnostic =
                Diagnostic::new(Code::LimitExceeded, format!("parentheses nest more than {MAX_NESTING} deep"))
                    .label(self.whole(found).1, "the limit is passed here");
            return Some(diagnostic.help("give a part of the expression a name with `const`"));
        }
        let previous = self.words_before(found).last()?;
        (self.other_operator(previous, found))
            .or_else(|| self.bare_division(previous, found, expected))
            .or_else(|| self.inside(*open.last()?, previous, found, expected))
            .or_else(|| self.stray_condition(previous, found))
            .or_else(|| self.no_value(previous, found, expected))
    }

    fn words_before(&self, found: Token) -> impl Iterator<Item = Token<'_>> {
        scan::tokens(&self.text[..found.start], self.first.start).filter(|token| !token.is_comment())
    }

    /// Each `(`, and `[` of an index, that is still open at a token.
    fn open_before(&self, found: Token) -> Vec<Token<'_>> {
        let (mut open, mut previous) = (Vec::new(), "");
        for token in self.words_before(found) {
            match token.text {
                "[" if previous == "/" => {}
                "(" | "[" => open.push(token),
                ")" | "]" => _ = open.pop(),
                _ => {}
            }
            previous = token.text;
        }
        open
    }

    /// Whether an operator could come at a token: the grammar gets further with one.
    fn could_go_on(&self, found: Token, operator: &str) -> bool {
        let text = format!("{} {operator} 1", self.before(found));
        self.place.statements().mismatch(&text).is_none_or(|mismatch| mismatch.offset == text.len())
    }

    /// The operators of other languages.
    fn other_operator(&self, previous: Token, found: Token) -> Option<Diagnostic> {
        const OPERATORS: [(&str, &str); 15] = [
            ("&&", "and"),
            ("||", "or"),
            ("<>", "!="),
            ("≠", "!="),
            ("=<", "<="),
            ("≤", "<="),
            ("≥", ">="),
            ("===", "=="),
            ("=", "=="),
            ("**", "^"),
            ("×", "*"),
            ("·", "*"),
            ("÷", "/"),
            ("%", "mod"),
            ("!", "not"),
        ];
        // The grammar may have taken the first character as an operator.
        let joined = (previous.end() == found.start).then_some(previous);
        joined.into_iter().chain([found]).find_map(|token| {
            let (wrong, right) =
                OPERATORS.into_iter().find(|(wrong, _)| self.text[token.start..].starts_with(wrong))?;
            let is_unit = wrong == "%" && self.time_at(previous.start).is_some() && !self.operand_follows(token);
            let fits = self.could_go_on(token, if matches!(right, "/" | "mod") { "*" } else { right });
            let is_negation = right != "not" || self.words_before(token).any(|word| word.text == "if");
            (fits && is_negation && !is_unit).then(|| {
                let (span, advice) = (self.span(token.start..token.start + wrong.len()), format!("write `{right}`"));
                let (before, after) = (&self.text[..token.start], &self.text[span.end as usize..]);
                let gap = |touches: bool| if touches && scan::is_identifier(right) { " " } else { "" };
                let spaced = [gap(!before.ends_with([' ', '('])), right, gap(!after.starts_with(' '))].concat();
                Diagnostic::new(Code::ForeignNotation, format!("`{wrong}` is not an operator of this language"))
                    .label(span, format!("expected `{right}`"))
                    .help(&advice)
                    .fix(advice, span, spaced)
            })
        })
    }

    fn operand_follows(&self, token: Token) -> bool {
        matches!(scan::token(self.text, token.end()).shape, Shape::Word | Shape::Symbol('('))
    }

    /// `T1 / 2` and `n mod 2` outside parentheses. After a time, the grammar has taken the `/` for that of an output.
    fn bare_division(&self, previous: Token, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let is_divisor = found.text == "(" || found.text.starts_with(|c: char| c.is_ascii_digit());
        let operator = if previous.text == "/" && is_divisor { previous } else { found };
        let takes_output = operator.start == found.start && found.text == "/" && expected.contains(&Rule::slash);
        if !matches!(operator.text, "/" | "mod") || takes_output || !self.operand_follows(operator) {
            return None;
        }
        // `wait 3s / 200` may as well expect an output that lacks its quotes, and `wait 3s / 2 * x` lacks brackets.
        let dividend = self.words_before(operator).last()?;
        let divisor_end = self.time_at(found.start).map_or(found.end(), |time| time.end);
        let is_count = scan::token(self.text, divisor_end).text == "*";
        if operator.start < found.start && (self.time_at(dividend.start).is_some() || is_count) {
            return None;
        }
        self.could_go_on(operator, "*").then(|| {
            let example = if operator.text == "/" { "`(T1 / 2)`" } else { "`(n mod 2)` or `((n + 1) mod 3)`" };
            Diagnostic::new(Code::Syntax, format!("`{}` works only inside parentheses", operator.text))
                .label(self.whole(operator).1, "no `(` is open here")
                .note("outside them, `/` starts an output")
                .help(format!("put parentheses around it and both its sides, as in {example}"))
        })
    }

    /// What goes wrong after a `(`, or the `[` of an index.
    fn inside(&self, open: Token, previous: Token, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let (word, span) = self.whole(found);
        let close = if open.text == "(" { ")" } else { "]" };
        let error = |message: &str| Diagnostic::new(Code::Syntax, message).label(span, "this does not fit here");
        if word == ".." && open.text == "[" && !self.could_go_on(found, "..") {
            return Some(error("one member belongs here, not a range").help("name one, as in `S[n + 1]`"));
        } else if expected.contains(&Rule::time) || expected.is_empty() {
            let what = if open.text == "[" { "an index" } else { "a value" };
            let diagnostic = error(&format!("expected {what}, found {}", self.describe(found)));
            return Some(diagnostic.help("write a number, a constant or a parameter"));
        } else if let Some(diagnostic) = self.bad_number(found, expected) {
            return Some(diagnostic);
        } else if open.text == "[" && matches!(word, "in" | "=" | ":") && scan::is_identifier(previous.text) {
            let help = "declare a family as `state S[n in 1..3]` or `inputs A[1..3]`, and name a member as `S[n]`";
            return Some(error("a parameter cannot be declared like this").help(help));
        }
        let is_closed = scan::tokens(self.text, found.start).any(|token| token.text == close);
        Some(if is_closed {
            error(&format!("expected an operator or `{close}`, found {}", self.describe(found)))
                .help("put an operator between two values, as in `2 * n`; a line may end only after a comma")
        } else {
            let diagnostic = Diagnostic::new(Code::Unclosed, format!("this `{}` is never closed", open.text))
                .label(self.whole(open).1, format!("it has no `{close}`"))
                .help(format!("add `{close}`"));
            let closed = format!("{}{close} {}", self.before(found), &self.text[found.start..]);
            if self.parses(&closed) {
                diagnostic.fix(format!("add `{close}`"), self.gap_before(found), close)
            } else {
                diagnostic
            }
        })
    }

    /// An `if` that is not at the end of a statement of a state.
    fn stray_condition(&self, previous: Token, found: Token) -> Option<Diagnostic> {
        let condition = self.read_before(found).find(|(rule, _)| *rule == Rule::kw_if).map(|(_, bytes)| bytes);
        let is_early = condition.is_some() && matches!(self.whole(found).0, "->" | "/" | "," | "tolerance");
        let is_stray = found.text == "if" && self.operand_follows(found) && !self.could_go_on(found, "if");
        let keyword = condition.filter(|_| is_early).or(is_stray.then_some(found.start..found.end()))?;
        let help = match self.place {
            Place::State if previous.text == "," => "remove the comma before it",
            Place::State => "move it to the end of the statement, and join several conditions with `and`",
            _ => "only `on`, `else`, `after`, `when` and `entry` take one; elsewhere, name a range such as `S[1..3]`",
        };
        Some(
            Diagnostic::new(Code::Syntax, "a condition cannot stand here")
                .label(self.span(keyword), "in this `if`")
                .help(help),
        )
    }

    /// Nothing that has a value follows an `if`, a `const NAME =` or an operator.
    fn no_value(&self, previous: Token, found: Token, expected: &[Rule]) -> Option<Diagnostic> {
        let is_condition = self.place == Place::State && self.words_before(found).any(|word| word.text == "if");
        let is_operator = matches!(previous.text, "+" | "-" | "*" | "^");
        if !expected.contains(&Rule::time) || !(is_condition || is_operator || self.first.text == "const") {
            return None;
        }
        self.bad_number(found, expected).or_else(|| {
            let diagnostic = Diagnostic::new(Code::Syntax, format!("expected a value, found {}", self.describe(found)))
                .label(self.whole(found).1, "a number, a time, a constant or a parameter belongs here");
            Some(diagnostic.help(match is_condition {
                true => "write a whole condition on this line, as in `if n < 3`",
                false => "write the whole expression on this line, as in `2 * T1`",
            }))
        })
    }
}
