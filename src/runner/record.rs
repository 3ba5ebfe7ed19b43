//! The tests of a run, and what became of each.

use std::collections::BTreeMap;

use super::{Breakdown, Case};
use crate::lower::Suite;

/// Steps are counted from 0.
pub(crate) enum Outcome {
    Passed,
    Failed {
        step: usize,
        answer: String,
        hurry: Option<Hurry>,
    },
    /// In the last attempt, the system may have had the step's input this many seconds after the one before.
    Inconclusive {
        step: usize,
        elapsed: f64,
        attempts: u32,
    },
    /// There is no step if the trouble came before the first.
    Broken {
        step: Option<usize>,
        breakdown: Breakdown,
    },
    NotRun,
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

pub(crate) struct Record<'a> {
    pub suites: Vec<&'a Suite>,
    /// In the order of the suites. A suite may have none.
    pub cases: Vec<Case<'a>>,
    /// One for each case, once the run is over.
    pub outcomes: Vec<Outcome>,
    /// By the index of the case.
    pub doubts: BTreeMap<usize, Doubt>,
}

impl<'a> Record<'a> {
    /// Of a run that is yet to begin.
    pub fn new(suites: Vec<&'a Suite>, cases: Vec<Case<'a>>) -> Self {
        Self { suites, cases, outcomes: Vec::new(), doubts: BTreeMap::new() }
    }

    pub fn by_suite(&self) -> impl Iterator<Item = (&'a Suite, &[Case<'a>], &[Outcome])> {
        self.suites.iter().scan(0, |done, &suite| {
            let start = *done;
            *done += self.cases[start..].iter().take_while(|case| case.suite.span == suite.span).count();
            Some((suite, &self.cases[start..*done], &self.outcomes[start..*done]))
        })
    }
}
