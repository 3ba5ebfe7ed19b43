//! Tests: timed input sequences.

use std::cmp::Reverse;

use super::{Input, Time};

/// Wait and listen, and then perhaps apply an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Step {
    /// The time since the previous step, or since the test began.
    pub wait: Time,
    /// `None` only in a model whose expiries can be heard: elsewhere a wait is part of the next input's step.
    pub input: Option<Input>,
}

impl Step {
    /// The input, with no wait before it.
    pub fn now(input: Input) -> Self {
        Self::new(Time::ZERO, input)
    }

    pub fn new(wait: Time, input: Input) -> Self {
        Self { wait, input: Some(input) }
    }

    /// A wait, with no input after it.
    pub fn pause(wait: Time) -> Self {
        Self { wait, input: None }
    }

    /// The input of a step whose test has its [waits merged](with_waits_merged).
    pub fn applied(self) -> Input {
        self.input.expect("with one clock, every step has an input")
    }
}

pub(crate) type Test = Vec<Step>;

/// What a suite costs on a bench: its inputs, and one reset for each test.
pub(crate) fn cost(tests: &[Test]) -> usize {
    inputs_in(tests) + tests.len()
}

pub(crate) fn inputs_in(tests: &[Test]) -> usize {
    tests.iter().flatten().filter(|step| step.input.is_some()).count()
}

/// The test as it is read from a file, where a wait and the input after it are one step, and a wait of zero is none.
pub(crate) fn with_pauses_joined(test: &[Step]) -> Test {
    let mut joined = Test::new();
    for &step in test {
        match joined.last_mut() {
            Some(last) if last.input.is_none() && step.wait == Time::ZERO => last.input = step.input,
            _ if step == Step::pause(Time::ZERO) => {}
            _ => joined.push(step),
        }
    }
    joined
}

/// The test for machines that are silent in a wait: waits in a row are one, and a last one is dropped.
pub(crate) fn with_waits_merged(test: &[Step]) -> Test {
    let mut waited = Time::ZERO;
    let merge = |step: &Step| {
        waited += step.wait;
        step.input.map(|input| Step::new(std::mem::take(&mut waited), input))
    };
    test.iter().filter_map(merge).collect()
}

/// How long a suite waits in all.
pub(crate) fn total_wait(tests: &[Test]) -> Time {
    tests.iter().flatten().map(|step| step.wait).sum()
}

/// Whether a test shows nothing that another does not, because that begins with it.
pub(crate) fn is_prefix(test: &[Step], other: &[Step]) -> bool {
    let Some((last, earlier)) = test.split_last() else { return true };
    let goes_on = |step: &Step| step == last || (last.input.is_none() && step.wait == last.wait);
    other.starts_with(earlier) && other.get(earlier.len()).is_some_and(goes_on)
}

/// The tests in sorted order, without those that are empty or a prefix of another.
pub(crate) fn without_prefixes(mut tests: Vec<Test>) -> Vec<Test> {
    tests.retain(|test| !test.is_empty());
    if tests.iter().flatten().all(|step| step.wait == Time::ZERO && step.input.is_some()) {
        // Inputs alone take an eighth of the room, which makes a large suite much quicker to sort.
        tests.sort_by_cached_key(|test| Reverse(test.iter().map(|step| step.applied() as u32).collect::<Box<[_]>>()));
    } else {
        tests.sort_by(|a, b| b.cmp(a));
    }
    tests.dedup_by(|shorter, longer| is_prefix(shorter, longer));
    tests.reverse();
    tests
}

/// What we make small: first the inputs and resets, and then the waiting.
pub(crate) fn price(tests: &[Test]) -> (usize, Time) {
    (cost(tests), total_wait(tests))
}
