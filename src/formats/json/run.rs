//! The object that `run --json` prints.

use serde::Serialize;

use super::{Diagnostic, FORMAT, Place};
use crate::report::run::{Tally, diagnostic};
use crate::runner::{Case, Outcome, Record};
use crate::source::Sources;

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    format: u32,
    result: &'static str,
    diagnostics: Vec<Diagnostic>,
    suites: Vec<Suite<'a>>,
}

#[derive(Serialize)]
struct Suite<'a> {
    name: &'a str,
    passed: usize,
    failed: usize,
    inconclusive: usize,
    not_finished: usize,
    tests: Vec<Test<'a>>,
}

#[derive(Serialize)]
struct Test<'a> {
    number: usize,
    name: Option<&'a str>,
    result: &'static str,
    #[serde(flatten)]
    step: Option<Step<'a>>,
    /// The step's place if there is one, and otherwise the test's.
    #[serde(flatten)]
    place: Place,
}

#[derive(Serialize)]
struct Step<'a> {
    step: usize,
    /// `null`, like `expected`, if the step only waits.
    input: Option<&'a str>,
    expected: Option<&'a str>,
    actual: Option<&'a str>,
}

impl<'a> Report<'a> {
    /// For a run that did not begin.
    pub fn new(result: &'static str, diagnostics: Vec<Diagnostic>) -> Self {
        Self { format: FORMAT, result, diagnostics, suites: Vec::new() }
    }

    pub fn with(mut self, record: &'a Record, sources: &Sources) -> Self {
        for (suite, cases, outcomes) in record.by_suite() {
            let pairs = || cases.iter().zip(outcomes);
            let broken = pairs().filter(|(_, outcome)| matches!(outcome, Outcome::Broken { .. }));
            let broken = broken.filter_map(|(case, outcome)| diagnostic(case, outcome));
            self.diagnostics.extend(broken.map(|found| Diagnostic::new(&found, sources)));
            let Tally { passed, failed, inconclusive, broken, not_run } = Tally::of(outcomes);
            let tests = pairs().map(|(case, outcome)| Test::new(case, outcome, sources)).collect();
            self.suites.push(Suite {
                name: &suite.name,
                passed,
                failed,
                inconclusive,
                not_finished: broken + not_run,
                tests,
            });
        }
        self
    }
}

impl<'a> Test<'a> {
    fn new(case: &Case<'a>, outcome: &'a Outcome, sources: &Sources) -> Self {
        let (result, step, actual) = match *outcome {
            Outcome::Passed => ("passed", None, None),
            Outcome::Failed { step, ref answer, .. } => ("failed", Some(step), Some(answer.as_str())),
            Outcome::Inconclusive { step, .. } => ("inconclusive", Some(step), None),
            Outcome::Broken { step, .. } => ("broken", step, None),
            Outcome::NotRun => ("not-run", None, None),
        };
        let test = case.test();
        let describe = |step: usize| {
            let (input, expected) = case.exchanges[step].unzip();
            Step { step: step + 1, input, expected, actual }
        };
        let place = Place::of(step.map_or(test.span, |step| case.spans[step]), sources);
        Self { number: case.index + 1, name: test.name.as_deref(), result, step: step.map(describe), place }
    }
}
