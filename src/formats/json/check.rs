//! The object that `check --json` prints.

use serde::Serialize;

use super::step::Step;
use super::survivor::Choice;
use super::{Diagnostic, FORMAT, Place};
use crate::budget::Limit;
use crate::engine::Witness;
use crate::lower::{self, Program, Spec};
use crate::report::Size;

#[derive(Serialize)]
pub(crate) struct Report {
    format: u32,
    /// The exit code, as a word.
    pub result: &'static str,
    /// The first limit that left something undecided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<&'static str>,
    pub diagnostics: Vec<Diagnostic>,
    pub faults: Vec<Faults>,
    pub suites: Vec<Suite>,
}

impl Report {
    pub fn new(result: &'static str) -> Self {
        Self { format: FORMAT, result, limit: None, diagnostics: Vec::new(), faults: Vec::new(), suites: Vec::new() }
    }
}

pub(crate) fn limit_name(limit: Limit) -> &'static str {
    match limit {
        Limit::Time => "time",
        Limit::Memory => "memory",
        Limit::Wait => "wait",
        Limit::Expiries => "expiries",
    }
}

#[derive(Serialize)]
pub(crate) struct Faults {
    name: String,
    spec: String,
    /// `null` if a limit was reached before they were counted.
    pub mutants: Option<String>,
    mutated_transitions: u64,
    #[serde(flatten)]
    place: Place,
}

impl Faults {
    pub fn uncounted(program: &Program, faults: &lower::Faults) -> Self {
        Self {
            name: faults.name.clone(),
            spec: program.specs[faults.spec].name.clone(),
            mutants: None,
            mutated_transitions: faults.machine.mutated_transitions(),
            place: Place::of(faults.span, &program.sources),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct Suite {
    name: String,
    faults: String,
    #[serde(flatten)]
    pub verdict: Verdict,
    tests: usize,
    inputs: usize,
    total_wait: String,
    #[serde(flatten)]
    place: Place,
}

impl Suite {
    pub fn undecided(program: &Program, suite: &lower::Suite, faults: &lower::Faults, size: Size) -> Self {
        Self {
            name: suite.name.clone(),
            faults: faults.name.clone(),
            verdict: Verdict::Undecided,
            tests: size.tests,
            inputs: size.inputs,
            total_wait: size.wait.to_string(),
            place: Place::of(suite.span, &program.sources),
        }
    }
}

#[derive(Serialize)]
#[serde(tag = "verdict", rename_all = "lowercase")]
pub(crate) enum Verdict {
    Complete,
    Incomplete { survivor: Vec<Choice>, missing_test: Vec<MissingStep> },
    Undecided,
}

#[derive(Serialize)]
pub(crate) struct MissingStep {
    #[serde(flatten)]
    step: Step<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    survivor_heard: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    survivor_output: Option<String>,
}

impl Verdict {
    pub fn incomplete(witness: &Witness, faults: &lower::Faults, spec: &Spec) -> Result<Self, Limit> {
        let test = &witness.missing_test;
        let steps = |machine| Step::all(test, machine, faults, spec);
        let mut given = steps(&witness.survivor).unwrap_or_default().into_iter();
        let missing = |step| {
            let (survivor_heard, survivor_output) = given.next().map(|it| (it.heard, it.output)).unwrap_or_default();
            MissingStep { step, survivor_heard, survivor_output }
        };
        let survivor = faults.machine.faults(&witness.survivor).into_iter().map(|it| Choice::new(it, faults, spec));
        let missing_test = steps(&spec.machine)?.into_iter().map(missing).collect();
        Ok(Self::Incomplete { survivor: survivor.collect(), missing_test })
    }
}
