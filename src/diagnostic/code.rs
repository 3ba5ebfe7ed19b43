//! The one table of diagnostic codes. A code is a promise: add to the table, and never rename an entry.

use super::Severity;

macro_rules! codes {
    ($($severity:ident $variant:ident $text:literal,)*) => {
        /// A kind of problem. `docs/diagnostics.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Code {
            $($variant,)*
        }

        impl Code {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    $(Self::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    // Files
    Error UnreadableFile "unreadable-file",
    Error NotText "not-text",
    Warning LegacyEncoding "legacy-encoding",
    Warning EmptyFile "empty-file",
    Error ImportCycle "import-cycle",
    Error LimitExceeded "limit-exceeded",
    Error TooManyErrors "too-many-errors",
    // Text
    Error Syntax "syntax",
    Error Unclosed "unclosed",
    Error ForeignNotation "foreign-notation",
    Error BadEscape "bad-escape",
    Error MisplacedStatement "misplaced-statement",
    // Names
    Error UnknownName "unknown-name",
    Error DuplicateName "duplicate-name",
    // Time
    Error BadTime "bad-time",
    Error MixedUnits "mixed-units",
    Error ZeroTimeout "zero-timeout",
    Error BadRange "bad-range",
    Warning UnevenRange "uneven-range",
    Error InexactShift "inexact-shift",
    Warning UnsignedShift "unsigned-shift",
    Error BadTolerance "bad-tolerance",
    Warning IdleTolerance "idle-tolerance",
    // Shorthand
    Error BadExpression "bad-expression",
    Error ConstantCycle "constant-cycle",
    // Specs
    Error InitialState "initial-state",
    Error Nondeterministic "nondeterministic",
    Error IncompleteState "incomplete-state",
    Error EmptyOutput "empty-output",
    Warning UnreachableState "unreachable-state",
    Warning EquivalentStates "equivalent-states",
    Warning UnusedOutput "unused-output",
    Warning UnusedTimer "unused-timer",
    Warning CancelledStart "cancelled-start",
    Warning IdleWhen "idle-when",
    // Faults
    Error BadBound "bad-bound",
    Error IncompleteExtra "incomplete-extra",
    Warning IdleRule "idle-rule",
    // Suites
    Error TimePassed "time-passed",
    Error WrongOutput "wrong-output",
    Warning PrefixTest "prefix-test",
    Warning TrailingWait "trailing-wait",
    // DOT
    Error NotMealy "not-mealy",
    Error BadLabel "bad-label",
    Warning DoubtfulLabel "doubtful-label",
    Warning AssumedInitial "assumed-initial",
    // Commands
    Error Usage "usage",
    Error Unsupported "unsupported",
    Error Unwritable "unwritable",
    Error IncompleteSuite "incomplete-suite",
    Warning Undecided "undecided",
    Error Graphviz "graphviz",
    // Runs
    Error TestFailed "test-failed",
    Warning Inconclusive "inconclusive",
    Warning TooClose "too-close",
    Warning TiedTimers "tied-timers",
    Warning SlowReset "slow-reset",
    Error BrokenAdapter "broken-adapter",
}
