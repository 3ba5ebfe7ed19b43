//! The object that `coverage --json` prints.

use serde::Serialize;

use super::survivor::Choice;
use super::{Diagnostic, FORMAT, Place};
use crate::engine::coverage::Counts;
use crate::lower::{self, Program};
use crate::report::Size;
use crate::report::coverage::{Scored, listing};

/// The missed faults of a suite that are listed, unless a limit is given.
const USUAL_FAULTS: u64 = 100_000;

#[derive(Serialize)]
pub(crate) struct Report {
    format: u32,
    /// The exit code, as a word.
    pub result: &'static str,
    /// The first limit that left something undecided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<&'static str>,
    pub diagnostics: Vec<Diagnostic>,
    pub suites: Vec<Suite>,
}

impl Report {
    pub fn new(result: &'static str, diagnostics: Vec<Diagnostic>) -> Self {
        Self { format: FORMAT, result, limit: None, diagnostics, suites: Vec::new() }
    }
}

#[derive(Serialize)]
pub(crate) struct Suite {
    name: String,
    faults: String,
    tests: usize,
    inputs: usize,
    total_wait: String,
    #[serde(flatten)]
    place: Place,
    /// `None` until the suite is scored.
    #[serde(flatten)]
    pub findings: Option<Findings>,
}

impl Suite {
    pub fn unscored(program: &Program, suite: &lower::Suite, faults: &lower::Faults, size: Size) -> Self {
        Self {
            name: suite.name.clone(),
            faults: faults.name.clone(),
            tests: size.tests,
            inputs: size.inputs,
            total_wait: size.wait.to_string(),
            place: Place::of(suite.span, &program.sources),
            findings: None,
        }
    }
}

#[derive(Serialize)]
pub(crate) struct Findings {
    #[serde(flatten)]
    total: Figures,
    rules: Vec<Part>,
    states: Vec<Part>,
    missed_faults: Vec<Choice>,
    undecided_faults: Vec<Choice>,
    baseless: Vec<Choice>,
    redundant_tests: Vec<Test>,
}

#[derive(Serialize)]
struct Figures {
    score: Option<f64>,
    caught: u64,
    missed: u64,
    harmless: u64,
    undecided: u64,
}

/// A rule or a state.
#[derive(Serialize)]
struct Part {
    name: String,
    #[serde(flatten)]
    figures: Figures,
    #[serde(flatten)]
    place: Place,
}

#[derive(Serialize)]
struct Test {
    number: usize,
    name: Option<String>,
    #[serde(flatten)]
    place: Place,
}

impl From<Counts> for Figures {
    fn from(counts: Counts) -> Self {
        let Counts { caught, missed, harmless, undecided } = counts;
        Self { score: counts.score(), caught, missed, harmless, undecided }
    }
}

impl Findings {
    pub fn new(scored: &Scored, limit: Option<u64>) -> Self {
        let (sources, states) = (&scored.program.sources, &scored.faults.states);
        let part = |name: &str, span, counts: Counts| Part {
            name: name.into(),
            figures: counts.into(),
            place: Place::of(span, sources),
        };
        let test = |&index: &usize| {
            let test = &scored.suite.tests[index];
            Test { number: index + 1, name: test.name.clone(), place: Place::of(test.span, sources) }
        };
        let choice = |fault| Choice::new(fault, scored.faults, scored.spec());
        let limit = limit.unwrap_or(USUAL_FAULTS);
        let missed = listing(scored, limit).into_iter().flat_map(|place| place.faults);
        Self {
            total: scored.total.into(),
            rules: scored.rules.iter().map(|&(rule, counts)| part(sources.text(rule), rule, counts)).collect(),
            states: scored.states.iter().map(|&(it, counts)| part(&states[it], states.span(it), counts)).collect(),
            missed_faults: missed.map(choice).collect(),
            undecided_faults: scored.undecided().take(limit as usize).map(choice).collect(),
            baseless: scored.baseless().into_iter().map(choice).collect(),
            redundant_tests: scored.coverage.redundant.iter().map(test).collect(),
        }
    }
}
