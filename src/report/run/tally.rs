//! How many tests of a run have passed, and how long the rest will take.

use std::time::Duration;

use crate::lower::Suite;
use crate::report::figures::with_commas;
use crate::report::{counted, quoted};
use crate::runner::Outcome;

/// The outcomes of one suite's tests, or of all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub inconclusive: usize,
    pub broken: usize,
    pub not_run: usize,
}

impl Tally {
    pub fn of<'a>(outcomes: impl IntoIterator<Item = &'a Outcome>) -> Self {
        let mut tally = Self::default();
        outcomes.into_iter().for_each(|outcome| tally.add(outcome));
        tally
    }

    pub fn add(&mut self, outcome: &Outcome) {
        *match outcome {
            Outcome::Passed => &mut self.passed,
            Outcome::Failed(_) => &mut self.failed,
            Outcome::Inconclusive { .. } => &mut self.inconclusive,
            Outcome::Broken { .. } => &mut self.broken,
            Outcome::NotRun => &mut self.not_run,
        } += 1;
    }

    pub fn total(self) -> usize {
        self.passed + self.failed + self.inconclusive + self.broken + self.not_run
    }

    /// `4 passed, 1 failed`.
    pub fn describe(self) -> String {
        let counts = [self.passed, self.failed, self.inconclusive, self.broken, self.not_run];
        let parts = counts.into_iter().zip(["passed", "failed", "inconclusive", "cut short", "not run"]);
        parts
            .filter(|&(count, _)| count > 0)
            .map(|(count, word)| format!("{} {word}", with_commas(count as u64)))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

/// One line, which says so if the run had only some of the suite's tests.
pub(crate) fn summary(suite: &Suite, tally: Tally) -> String {
    let (name, all) = (quoted(&suite.name), counted(suite.tests.len(), "test"));
    let tests = if tally.total() == suite.tests.len() {
        all
    } else {
        format!("{} of {all}", with_commas(tally.total() as u64))
    };
    let verdict = match tally {
        Tally { failed: 1.., .. } => "failed",
        Tally { broken: 1.., .. } | Tally { not_run: 1.., .. } => "was not finished",
        Tally { inconclusive: 1.., .. } => "is inconclusive",
        Tally { passed: 0, .. } => return format!("suite {name} has no test to run here"),
        _ => return format!("suite {name} passed: {tests}"),
    };
    format!("suite {name} {verdict}: {tests}, {}", tally.describe())
}

/// What is said before a run on the real clock begins.
pub(crate) fn forecast(tests: usize, waiting: Duration) -> String {
    format!(
        "running {}: about {} of waiting, and the time that the adapter takes",
        counted(tests, "test"),
        roughly(waiting)
    )
}

/// `3 of 40 tests, 1 failed, about 2min 5s left`.
pub(crate) fn progress(ended: usize, total: usize, failed: usize, left: Duration) -> String {
    let failed = if failed > 0 { format!(", {failed} failed") } else { String::new() };
    format!("{} of {}{failed}, about {} left", with_commas(ended as u64), counted(total, "test"), roughly(left))
}

fn roughly(time: Duration) -> String {
    match time.as_secs_f64().ceil() as u64 {
        seconds @ ..60 => format!("{seconds}s"),
        seconds @ ..3600 => format!("{}min {}s", seconds / 60, seconds % 60),
        seconds => format!("{}h {}min", seconds / 3600, seconds / 60 % 60),
    }
}
