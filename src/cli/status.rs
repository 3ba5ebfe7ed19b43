//! Exit codes.

pub(super) const HELP: &str = "Exit codes:
  0  valid, and every suite is complete
  1  a suite is incomplete
  2  bad input or usage
  3  undecided: a limit was reached, and no suite was found incomplete
`coverage`, `run` and `simulate` have their own, in their `--help`.";

pub(super) const COVERAGE_HELP: &str = "A single fault changes one slot of the spec. It is caught if it fails a test, \
harmless if it conforms, and otherwise missed. The score is caught / (caught + missed).

Exit codes:
  0  every suite has a score, however low
  1  a score is below --fail-under
  2  bad input or usage
  3  undecided: a limit was reached, and no score was found too low";

pub(super) const RUN_HELP: &str = "The adapter reads lines, and answers each with one:
  reset          ok
  input NAME     the name of the system's output
  poll           the oldest output that came unasked, or an empty line (sent only if an expiry can give one)
  wait SECONDS   ok (sent only with --virtual-time)

Exit codes:
  0  every test passed
  1  a test failed
  2  bad input or usage, or a broken adapter
  3  a test was inconclusive, and none failed";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Success,
    Incomplete,
    Invalid,
    Undecided,
    /// `run` was stopped by this signal.
    Interrupted(i32),
}

impl Status {
    /// What `fmt --check` exits with when a file would change.
    pub const UNFORMATTED: Self = Self::Incomplete;
    /// What `coverage` exits with when a score is too low.
    pub const BELOW: Self = Self::Incomplete;
    /// What `run` exits with when a test fails, and `simulate` when an expectation is not met.
    pub const FAILED: Self = Self::Incomplete;

    /// The status of a run in which both happened.
    pub fn and(self, other: Self) -> Self {
        let gravest_first = [Self::Invalid, Self::Incomplete, Self::Undecided];
        gravest_first.into_iter().find(|&status| status == self || status == other).unwrap_or(Self::Success)
    }

    pub fn code(self) -> i32 {
        match self {
            Self::Success => 0,
            Self::Incomplete => 1,
            Self::Invalid => 2,
            Self::Undecided => 3,
            Self::Interrupted(signal) => 128 + signal,
        }
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Success => "ok",
            Self::Incomplete => "incomplete",
            Self::Invalid => "invalid",
            Self::Undecided => "undecided",
            Self::Interrupted(_) => "interrupted",
        }
    }
}
