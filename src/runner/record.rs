//! The tests of a run, and what became of each.

use std::collections::BTreeMap;

use super::{Breakdown, Case, Window};
use crate::engine::timing::Transcript;
use crate::lower::Suite;
use crate::machine::{Fault, Output, Test};

/// Steps are counted from 0.
pub(crate) enum Outcome {
    Passed,
    Failed(Box<Failure>),
    Inconclusive {
        step: usize,
        reason: Reason,
    },
    /// There is no step if the trouble came before the first.
    Broken {
        step: Option<usize>,
        breakdown: Breakdown,
    },
    NotRun,
}

pub(crate) struct Failure {
    pub step: usize,
    /// Whether it came in the step's wait.
    pub is_poll: bool,
    /// `None`, here and among those allowed, is the empty answer to a poll.
    pub answer: Option<String>,
    pub allowed: Vec<Option<Output>>,
    pub hurry: Option<Hurry>,
    pub transcript: Transcript,
}

/// Why a test neither passed nor failed.
#[derive(Clone, Copy)]
pub(crate) enum Reason {
    /// In the last attempt, the step may have come so many seconds after the move that its window counts from.
    Late { window: Window, elapsed: f64, attempts: u32 },
    /// The case has [flaws](Case::flaws).
    Flawed,
    /// Only the tolerance allowed the step, and a mutant might give all that the suite has heard.
    Suspect,
    /// There were too many expiries to say what the tolerance allows.
    Untold,
}

/// The shortest test that was found to fail, from one of a run's cases.
pub(crate) struct Shrunk {
    pub case: usize,
    pub steps: Test,
    pub runs: u32,
    /// Whether there was more to try.
    pub is_cut_short: bool,
}

/// A slow reset left the first wait less than half of its usual distance from a timeout. Times are in seconds.
#[derive(Clone, Copy)]
pub(crate) struct Hurry {
    pub reset: f64,
    /// From the `ok`.
    pub wait: f64,
}

/// An outcome holds only if the system's clock started at the end of the reset. Times are in seconds.
#[derive(Clone, Copy)]
pub(crate) struct Doubt {
    pub reset: f64,
    /// From the start of the reset to the answer to the first input.
    pub elapsed: f64,
}

#[derive(Default)]
pub(crate) struct Record<'a> {
    pub suites: Vec<&'a Suite>,
    /// In the order of the suites. A suite may have none.
    pub cases: Vec<Case<'a>>,
    /// For the first case of a suite, the faults of a mutant that the suite catches only with a tie.
    pub ties: Vec<(usize, Vec<Fault>)>,
    /// One for each case, once the run is over.
    pub outcomes: Vec<Outcome>,
    /// By the index of the case.
    pub doubts: BTreeMap<usize, Doubt>,
    pub shrunk: Option<Shrunk>,
}

impl<'a> Record<'a> {
    pub fn by_suite(&self) -> impl Iterator<Item = (&'a Suite, &[Case<'a>], &[Outcome])> {
        self.suites.iter().scan(0, |done, &suite| {
            let start = *done;
            *done += self.cases[start..].iter().take_while(|case| case.suite.span == suite.span).count();
            Some((suite, &self.cases[start..*done], &self.outcomes[start..*done]))
        })
    }
}
