//! A statement as a row of clauses, each a marker and a value, read one word at a time.
//!
//! Any clause may be missing or cut short, so the words of `on a / -> Busy` still have their roles, and at every point
//! it is known what may come next.

use super::SymbolKind::{self, Faults, Input, Output, Spec, State, Suite, Test};
use super::TokenKind;
use super::lexeme::{is_name, is_time};
use crate::syntax::scan::{Shape, Token, is_identifier};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    Nothing,
    Path,
    One(SymbolKind),
    List(SymbolKind),
    /// A list, `*`, or `* except` and a list.
    Set(SymbolKind),
    /// A time or `never`.
    Timeout,
    Timeouts,
    Deltas,
    Time,
    /// An input, or `wait` and a time.
    Step,
}

type Clause = (&'static str, Value);

/// Every statement. Its first marker is its keyword.
const FORMS: &[&[Clause]] = {
    use Value::{Deltas, List, Nothing, One, Path, Set, Step, Time, Timeout, Timeouts};
    const IN: Clause = ("in", Set(State));
    const ON: Clause = ("on", Set(Input));
    const GIVING: Clause = ("giving", Set(Output));
    const ANSWER: Clause = ("/", One(Output));
    const TARGET: Clause = ("->", One(State));
    &[
        &[("import", Path)],
        &[("spec", One(Spec))],
        &[("faults", One(Faults)), ("for", One(Spec))],
        &[("suite", One(Suite)), ("for", One(Faults))],
        &[("inputs", List(Input))],
        &[("outputs", List(Output))],
        &[("initial", Nothing), ("state", One(State))],
        &[("state", One(State))],
        &[("on", List(Input)), ANSWER, TARGET],
        &[("else", Nothing), ANSWER, TARGET],
        &[("after", Timeout), TARGET],
        &[("output", Nothing), IN, ON, GIVING, ("to", Set(Output))],
        &[("transfer", Nothing), IN, ON, GIVING, ("to", Set(State))],
        &[("chaos", Nothing), IN, ON, GIVING, ("timeouts", Timeouts)],
        &[("timeout", Nothing), IN, ("to", Timeouts), ("shift", Deltas), ("->", Set(State))],
        &[("extra", One(State)), ("like", One(State))],
        &[("test", One(Test)), (":", Step), ("@", Time), ANSWER],
    ]
};

/// How much of a clause's value has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// None of it.
    Start,
    /// Up to a `,` or an `except`.
    Entry,
    Star,
    /// Up to the `..` of a range.
    Dots,
    /// Up to the end of a range, where `step` may follow.
    Range,
    /// Up to a `wait` or a `step`.
    Duration,
    Whole,
}

/// A place in a statement.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    form: &'static [Clause],
    clause: usize,
    stage: Stage,
}

impl Cursor {
    /// The place after a statement's first word, if this is one.
    pub fn after_keyword(word: &str) -> Option<Self> {
        FORMS.iter().find(|form| form[0].0 == word).map(|form| Self::entering(form, 0))
    }

    fn entering(form: &'static [Clause], clause: usize) -> Self {
        Self { form, clause, stage: if form[clause].1 == Value::Nothing { Stage::Whole } else { Stage::Start } }
    }

    pub fn keyword(self) -> &'static str {
        self.form[0].0
    }

    pub fn marker(self) -> &'static str {
        self.form[self.clause].0
    }

    fn value(self) -> Value {
        self.form[self.clause].1
    }

    fn wants_entry(self) -> bool {
        matches!(self.stage, Stage::Start | Stage::Entry)
    }

    /// The kind of name that fits here.
    pub fn name(self) -> Option<SymbolKind> {
        match self.value() {
            _ if !self.wants_entry() => None,
            Value::One(kind) | Value::List(kind) | Value::Set(kind) => Some(kind),
            Value::Step => Some(Input),
            _ => None,
        }
    }

    /// Whether a name here is a new one. A `state` block declares its name in a spec, and uses it elsewhere.
    pub fn declares(self, in_spec: bool) -> bool {
        match self.marker() {
            "state" => in_spec,
            marker => ["spec", "faults", "suite", "inputs", "outputs", "extra", "test"].contains(&marker),
        }
    }

    fn takes_time(self) -> bool {
        let timed = matches!(self.value(), Value::Timeout | Value::Timeouts | Value::Deltas | Value::Time);
        matches!(self.stage, Stage::Dots | Stage::Duration) || (timed && self.wants_entry())
    }

    /// The keywords that fit here, and `*`.
    pub fn keywords(self) -> Vec<&'static str> {
        let own = match (self.value(), self.stage) {
            (Value::Set(_), Stage::Start) => Some("*"),
            (Value::Timeout | Value::Timeouts, Stage::Start | Stage::Entry) => Some("never"),
            (Value::Step, Stage::Start) => Some("wait"),
            (_, Stage::Star) => Some("except"),
            (_, Stage::Range) => Some("step"),
            _ => None,
        };
        let may_end = matches!(self.stage, Stage::Star | Stage::Range | Stage::Whole);
        let later = self.form[self.clause + 1..].iter().map(|clause| clause.0);
        let fits = |marker: &&str| may_end && is_identifier(marker) && (self.marker(), *marker) != ("to", "shift");
        own.into_iter().chain(later.filter(fits)).collect()
    }

    /// Moves past a word and gives its role, unless it has no place here. `next` is the word after it.
    pub fn advance(&mut self, word: Token, next: Token) -> Option<TokenKind> {
        let (value, text) = (self.value(), word.text);
        let is_list = matches!(value, Value::List(_) | Value::Set(_) | Value::Timeouts | Value::Deltas);
        let (stage, role) = match (text, self.name()) {
            ("wait", Some(_)) if value == Value::Step && is_time(next) => (Stage::Duration, TokenKind::Keyword),
            (_, Some(kind)) if is_name(word) => (Stage::Whole, TokenKind::Name(kind)),
            _ if value == Value::Path && word.shape == Shape::String => (Stage::Whole, TokenKind::Path),
            _ if self.takes_time() && is_time(word) => {
                (if self.stage == Stage::Dots { Stage::Range } else { Stage::Whole }, TokenKind::Time)
            }
            (",", _) if self.keyword() == "test" => {
                self.clause = 1;
                (Stage::Start, TokenKind::Operator)
            }
            (",", _) if is_list => (Stage::Entry, TokenKind::Operator),
            ("..", _) if matches!(value, Value::Timeouts | Value::Deltas) => (Stage::Dots, TokenKind::Operator),
            ("*", _) if self.keywords().contains(&text) => (Stage::Star, TokenKind::Operator),
            ("never", _) if self.keywords().contains(&text) => (Stage::Whole, TokenKind::Keyword),
            ("except", _) if self.stage == Stage::Star => (Stage::Entry, TokenKind::Keyword),
            ("step", _) if self.stage == Stage::Range => (Stage::Duration, TokenKind::Keyword),
            _ => {
                let clause = (self.clause + 1..self.form.len()).find(|&later| self.form[later].0 == text)?;
                *self = Self::entering(self.form, clause);
                (self.stage, if is_name(word) { TokenKind::Keyword } else { TokenKind::Operator })
            }
        };
        self.stage = stage;
        Some(role)
    }
}
