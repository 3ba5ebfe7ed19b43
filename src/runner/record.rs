//! The tests of a run, and what became of each.

use super::{Breakdown, Case};
use crate::lower::Suite;

/// Steps are counted from 0.
pub(crate) enum Outcome {
    Passed,
    Failed {
        step: usize,
        answer: String,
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

pub(crate) struct Record<'a> {
    pub suites: Vec<&'a Suite>,
    /// In the order of the suites. A suite may have none.
    pub cases: Vec<Case<'a>>,
    /// One for each case, once the run is over.
    pub outcomes: Vec<Outcome>,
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
