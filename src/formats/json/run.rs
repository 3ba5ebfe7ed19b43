//! The object that `run --json` prints.

use serde::Serialize;

use super::{Diagnostic, FORMAT, Place};
use crate::engine::timing::{self, Deed};
use crate::machine::{Clock, Interval, Time};
use crate::report::run::{Tally, diagnostic, shrunk_test};
use crate::runner::{Case, Failure, Outcome, Record};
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
    #[serde(skip_serializing_if = "Option::is_none")]
    transcript: Option<Vec<Line<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shrunk: Option<Shrunk>,
}

#[derive(Serialize)]
struct Shrunk {
    test: String,
    runs: u32,
}

/// Times are in seconds.
#[derive(Serialize)]
struct Line<'a> {
    step: Option<usize>,
    time: String,
    wait: Option<String>,
    input: Option<&'a str>,
    states: Vec<&'a str>,
    timers: Vec<Timer<'a>>,
    expected: Vec<&'a str>,
    heard: Vec<&'a str>,
}

#[derive(Serialize)]
struct Timer<'a> {
    /// `null` for the idle timer.
    timer: Option<&'a str>,
    least_left: String,
    most_left: String,
}

#[derive(Serialize)]
struct Step<'a> {
    step: usize,
    /// `null` if the step only waits, or has failed in its wait.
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
        let shrunk = record.shrunk.as_ref().zip(shrunk_test(record));
        let shrunk = |case: &Case| {
            let (shrunk, test) =
                shrunk.as_ref().filter(|(shrunk, _)| std::ptr::eq(case, &record.cases[shrunk.case]))?;
            Some(Shrunk { test: test.clone(), runs: shrunk.runs })
        };
        for (suite, cases, outcomes) in record.by_suite() {
            let pairs = || cases.iter().zip(outcomes);
            let broken = pairs().filter(|(_, outcome)| matches!(outcome, Outcome::Broken { .. }));
            let broken = broken.filter_map(|(case, outcome)| diagnostic(case, outcome));
            self.diagnostics.extend(broken.map(|found| Diagnostic::new(&found, sources)));
            let Tally { passed, failed, inconclusive, broken, not_run } = Tally::of(outcomes);
            let tests = pairs()
                .map(|(case, outcome)| Test { shrunk: shrunk(case), ..Test::new(case, outcome, sources) })
                .collect();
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
    fn new(case: &'a Case, outcome: &'a Outcome, sources: &Sources) -> Self {
        let (result, step, failure) = match *outcome {
            Outcome::Passed => ("passed", None, None),
            Outcome::Failed(ref failure) => ("failed", Some(failure.step), Some(&**failure)),
            Outcome::Inconclusive { step, .. } => ("inconclusive", Some(step), None),
            Outcome::Broken { step, .. } => ("broken", step, None),
            Outcome::NotRun => ("not-run", None, None),
        };
        let (test, step) = (case.test(), step.filter(|&step| step < case.spans.len()));
        let describe = |step: usize| {
            let (input, expected) = case.exchange(step).unzip();
            let right = |failure: &Failure| Some(&case.spec.outputs[failure.transcript.right?]);
            Step {
                step: step + 1,
                input: input.filter(|_| failure.is_none_or(|failure| !failure.is_poll)),
                expected: failure.map_or(expected, right),
                actual: failure.and_then(|failure| failure.answer.as_deref()),
            }
        };
        let lines =
            |failure: &'a Failure| failure.transcript.lines.iter().map(|line| Line::new(case, failure, line)).collect();
        Self {
            number: case.index + 1,
            name: test.name.as_deref(),
            result,
            step: step.map(describe),
            place: Place::of(step.map_or(test.span, |step| case.spans[step]), sources),
            transcript: failure.map(lines),
            shrunk: None,
        }
    }
}

impl<'a> Line<'a> {
    fn new(case: &'a Case, failure: &'a Failure, line: &timing::Line) -> Self {
        let (spec, name) = (case.spec, |output| case.output(output, failure.answer.as_deref().unwrap_or_default()));
        let time = |time: Time| if case.is_virtual { case.exactly(time) } else { format!("{:.6}", case.seconds(time)) };
        let timer = |&(clock, left): &(Clock, Interval)| Timer {
            timer: (clock < spec.timers.len()).then(|| &spec.timers[clock]),
            least_left: time(left.from),
            most_left: time(left.to),
        };
        Self {
            step: line.step.map(|step| step + 1),
            time: time(line.time),
            wait: if let Deed::Wait(wait) = line.deed { Some(time(wait)) } else { None },
            input: if let Deed::Input(input) = line.deed { Some(&spec.inputs[input]) } else { None },
            states: line.states.iter().map(|&state| &spec.states[state]).collect(),
            timers: line.clocks.iter().map(timer).collect(),
            expected: line.expected.iter().copied().map(name).collect(),
            heard: line.heard.iter().map(|&(output, _)| name(output)).collect(),
        }
    }
}
