//! The object that `check --json` prints.

use serde::Serialize;

use super::{Diagnostic, FORMAT, Place};
use crate::budget::Limit;
use crate::engine::Witness;
use crate::lower::{self, Program, Spec};
use crate::machine::Fault;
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
    Incomplete { survivor: Vec<Choice>, missing_test: Vec<Step> },
    Undecided,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Choice {
    Input { state: String, input: String, output: String, target: String },
    Timeout { state: String, after: String, target: String },
}

#[derive(Serialize)]
pub(crate) struct Step {
    wait: String,
    input: String,
    output: String,
    survivor_output: String,
}

impl Verdict {
    pub fn incomplete(witness: &Witness, faults: &lower::Faults, spec: &Spec) -> Self {
        let name = |state: usize| faults.states[state].to_owned();
        let choice = |fault| match fault {
            Fault::Input { state, input, choice } => Choice::Input {
                state: name(state),
                input: spec.inputs[input].into(),
                output: spec.outputs[choice.output].into(),
                target: name(choice.target),
            },
            Fault::When { .. } | Fault::Action { .. } => todo!(),
            Fault::Timeout { state, choice } => Choice::Timeout {
                state: name(state),
                after: choice.map_or("never".into(), |timeout| timeout.after.to_string()),
                target: name(choice.map_or(state, |timeout| timeout.target)),
            },
        };
        let test = &witness.missing_test;
        let answers = spec.machine.run(test).zip(witness.survivor.run(test));
        let steps = test.iter().zip(answers).map(|(step, (right, given))| Step {
            wait: step.wait.to_string(),
            input: spec.inputs[step.applied()].into(),
            output: spec.outputs[right.output].into(),
            survivor_output: spec.outputs[given.output].into(),
        });
        let survivor = faults.machine.faults(&witness.survivor).into_iter().map(choice).collect();
        Self::Incomplete { survivor, missing_test: steps.collect() }
    }
}
