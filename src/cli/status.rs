//! Exit codes.

pub(super) const HELP: &str = "Exit codes:
  0  valid, and every suite is complete
  1  a suite is incomplete
  2  bad input or usage
  3  undecided: a limit was reached, and no suite was found incomplete";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Success = 0,
    Incomplete = 1,
    Invalid = 2,
    Undecided = 3,
}

impl Status {
    /// What `fmt --check` exits with when a file would change.
    pub const UNFORMATTED: Self = Self::Incomplete;

    /// The status of a run in which both happened.
    pub fn and(self, other: Self) -> Self {
        let gravest_first = [Self::Invalid, Self::Incomplete, Self::Undecided];
        gravest_first.into_iter().find(|&status| status == self || status == other).unwrap_or(Self::Success)
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Success => "ok",
            Self::Incomplete => "incomplete",
            Self::Invalid => "invalid",
            Self::Undecided => "undecided",
        }
    }
}
