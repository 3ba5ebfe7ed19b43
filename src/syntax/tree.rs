//! The syntax tree. It holds spans, not text: [`literal`](super::literal) reads a name or a time from its span, and
//! [`scan`](super::scan) finds the comments between spans. A file with errors still has a tree.
//!
//! Shorthand is in spans too, which [`formula`](super::formula) reads. Expansion rewrites a tree to a *flat* one: it has
//! no constant, no shared block and no condition, and each of its terms is one name or one number.

use std::num::NonZeroU32;
use std::sync::Arc;

use crate::source::Span;

/// A name or a number, or the shorthand that stands for some.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub span: Span,
    /// In a flat tree, the key of what the shorthand came to. Without one, the text says it.
    pub flat: Option<NonZeroU32>,
}

impl From<Span> for Term {
    fn from(span: Span) -> Self {
        Self { span, flat: None }
    }
}

/// An identifier, or a string with its quotes. That of a state, an input or an output takes in its `[…]`.
pub(crate) type Name = Term;
/// A number with its sign and its unit, or an expression.
pub(crate) type Number = Term;

/// In a flat tree, the words that tell one copy of a statement from the others, such as "for `n` = 7".
pub(crate) type Which = Option<Arc<str>>;

#[derive(Debug)]
pub(crate) struct Statement {
    /// For a statement that opens a block, up to and with the `{`.
    pub span: Span,
    pub kind: Kind,
}

#[derive(Debug, Default)]
pub(crate) struct Block {
    pub statements: Vec<Statement>,
    /// The `}`, unless it is missing.
    pub close: Option<Span>,
}

/// A block's names are `None` when the text before its `{` has an error.
#[derive(Debug)]
pub(crate) enum Kind {
    Import(Span),
    Constant {
        name: Span,
        value: Span,
    },
    Spec {
        name: Option<Span>,
        body: Block,
    },
    Faults {
        name: Option<Span>,
        spec: Option<Span>,
        body: Block,
    },
    Suite {
        name: Option<Span>,
        faults: Option<Span>,
        body: Block,
    },
    Inputs(Vec<Name>),
    Outputs(Vec<Name>),
    Timer {
        name: Name,
        time: Number,
        tolerance: Option<Box<Tolerance>>,
    },
    Tolerance(Tolerance),
    State {
        initial: Option<Span>,
        name: Option<Name>,
        which: Which,
        body: Block,
    },
    /// `in SET { … }`.
    Shared {
        states: Option<Set>,
        body: Block,
    },
    Reaction(Reaction),
    Rule(Box<FaultRule>),
    Extra {
        name: Name,
        like: Option<Name>,
        which: Which,
    },
    /// `at most K faults`.
    AtMost(Number),
    Test {
        name: Option<Span>,
        steps: Vec<Step>,
    },
    /// A test whose steps are [read](super::PlainTests::steps) from its text when they are needed.
    PlainTest,
    /// Text that was reported as an error.
    Broken(Guess),
}

/// What a broken statement was probably meant to be. It decides which other errors only follow from this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guess {
    Import,
    Transition,
    /// A statement that only uses names: `after`, `when`, `entry`, `tolerance`, a rule or a test.
    Use,
    /// A list of inputs or outputs, a timer, an extra state or a constant.
    Declaration,
    Unknown,
}

/// A statement of a state. The grammar says which parts go with which trigger.
#[derive(Debug)]
pub(crate) struct Reaction {
    pub trigger: Trigger,
    pub output: Option<Name>,
    pub target: Option<Name>,
    pub actions: Box<[Action]>,
    pub tolerance: Option<Box<Tolerance>>,
    /// What follows `if`.
    pub condition: Option<Span>,
    pub which: Which,
}

/// `tolerance 5%` or `tolerance -0s, +6s`, as a statement or at the end of one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    pub span: Span,
    pub first: Number,
    pub second: Option<Number>,
}

#[derive(Clone, Debug)]
pub(crate) enum Trigger {
    On(Vec<Name>),
    Else,
    /// `None` for `never`.
    After(Option<Number>),
    When(Name),
    Entry,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Action {
    pub span: Span,
    pub timer: Name,
    pub verb: Verb,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Verb {
    /// `None` for the timer's usual time.
    Start(Option<Number>),
    Stop,
}

#[derive(Debug)]
pub(crate) enum FaultRule {
    Output { slots: Slots, to: Option<Set> },
    Transfer { slots: Slots, to: Option<Set> },
    Chaos { slots: Slots, timeouts: Option<Vec<Times>> },
    Timeout { states: Option<Set>, change: Change, targets: Option<Set> },
    Timer { timers: Set, slots: Slots, mishap: Mishap },
}

/// `[in SET] [on SET] [when SET] [giving SET]`.
#[derive(Debug)]
pub(crate) struct Slots {
    pub states: Option<Set>,
    pub inputs: Option<Set>,
    pub whens: Option<Set>,
    pub giving: Option<Set>,
}

/// The names, or with `star` everything except them.
#[derive(Debug)]
pub(crate) struct Set {
    pub star: bool,
    pub names: Vec<Name>,
}

/// What a rule does to a time.
#[derive(Debug)]
pub(crate) enum Change {
    To(Vec<Times>),
    Shift(Vec<Times>),
    Keep,
}

/// What a `timer` rule lets go wrong.
#[derive(Debug)]
pub(crate) enum Mishap {
    Time(Change),
    Missed,
    Restarted,
    Stopped,
    Lingers,
}

/// One entry in a list of times.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Times {
    Never,
    One(Number),
    Range { first: Number, last: Number, step: Option<Number> },
}

#[derive(Debug)]
pub(crate) enum Step {
    Wait { keyword: Span, time: Number, heard: Option<Box<Heard>> },
    Input { input: Name, at: Option<Number>, output: Option<Name> },
}

/// The outputs that a wait expects.
#[derive(Debug)]
pub(crate) struct Heard {
    /// One name, or a list with its brackets.
    pub span: Span,
    /// Each with the count before its `*`, if it has one.
    pub outputs: Vec<(Option<Number>, Name)>,
}

impl Step {
    pub fn span(&self) -> Span {
        match *self {
            Self::Wait { keyword, time, ref heard } => keyword.to(heard.as_ref().map_or(time.span, |heard| heard.span)),
            Self::Input { input, at, output } => input.span.to(output.or(at).unwrap_or(input).span),
        }
    }
}

impl Kind {
    pub fn body_mut(&mut self) -> Option<&mut Block> {
        match self {
            Self::Spec { body, .. } | Self::Faults { body, .. } | Self::Suite { body, .. } => Some(body),
            Self::State { body, .. } | Self::Shared { body, .. } => Some(body),
            _ => None,
        }
    }
}

impl Block {
    /// Whether the block, and every block in it, was read without a syntax error.
    pub fn is_whole(&self) -> bool {
        let whole = |statement: &Statement| match &statement.kind {
            Kind::State { name, body, .. } => name.is_some() && body.is_whole(),
            kind => !matches!(kind, Kind::Broken(_)),
        };
        self.close.is_some() && self.statements.iter().all(whole)
    }

    /// Whether one of this block's own statements is broken, and might have been one of these.
    pub fn may_hide(&self, guess: Guess) -> bool {
        let hides = |found| found == guess || found == Guess::Unknown;
        self.statements.iter().any(|statement| matches!(statement.kind, Kind::Broken(found) if hides(found)))
    }
}
