//! Tests: timed input sequences.

use super::{Input, Time};

/// Wait, then apply an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Step {
    /// The time since the previous input, or since the test began.
    pub wait: Time,
    pub input: Input,
}

impl Step {
    /// The input, with no wait before it.
    pub fn now(input: Input) -> Self {
        Self { wait: Time::ZERO, input }
    }
}

pub(crate) type Test = Vec<Step>;

/// What a suite costs on a bench: its inputs, and one reset for each test.
pub(crate) fn cost(tests: &[Test]) -> usize {
    tests.iter().map(|test| test.len() + 1).sum()
}

/// How long a suite waits in all.
pub(crate) fn total_wait(tests: &[Test]) -> Time {
    tests.iter().flatten().map(|step| step.wait).sum()
}

/// The tests in sorted order, without those that are empty or a prefix of another.
pub(crate) fn without_prefixes(mut tests: Vec<Test>) -> Vec<Test> {
    tests.retain(|test| !test.is_empty());
    tests.sort_by(|a, b| b.cmp(a));
    tests.dedup_by(|shorter, longer| longer.starts_with(shorter));
    tests.reverse();
    tests
}

/// What we make small: first the inputs and resets, and then the waiting.
pub(crate) fn price(tests: &[Test]) -> (usize, Time) {
    (cost(tests), total_wait(tests))
}
