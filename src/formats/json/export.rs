//! The object that `export` prints. Its CSV has the same values.

use serde::Serialize;

use super::FORMAT;
use crate::lower::{self, Program, Spec, SuiteTest};

#[derive(Serialize)]
pub(crate) struct Export<'a> {
    format: u32,
    pub suites: Vec<Suite<'a>>,
}

#[derive(Serialize)]
pub(crate) struct Suite<'a> {
    pub name: &'a str,
    spec: &'a str,
    faults: &'a str,
    /// `null` for bare times.
    time_unit: Option<&'static str>,
    pub tests: Vec<Test<'a>>,
}

#[derive(Serialize)]
pub(crate) struct Test<'a> {
    pub number: usize,
    pub name: Option<&'a str>,
    pub steps: Vec<Step<'a>>,
}

#[derive(Serialize)]
pub(crate) struct Step<'a> {
    pub wait: String,
    pub input: &'a str,
    pub output: &'a str,
}

impl<'a> Export<'a> {
    pub fn new(program: &'a Program, suites: &[&'a lower::Suite]) -> Self {
        let suite = |suite: &&'a lower::Suite| {
            let faults = &program.faults[suite.faults];
            let spec = &program.specs[faults.spec];
            let tests = suite.tests.iter().zip(1..).map(|(test, number)| Test::new(test, number, spec)).collect();
            Suite {
                name: &suite.name,
                spec: &spec.name,
                faults: &faults.name,
                time_unit: spec.units.then_some("s"),
                tests,
            }
        };
        Self { format: FORMAT, suites: suites.iter().map(suite).collect() }
    }
}

impl<'a> Test<'a> {
    fn new(test: &'a SuiteTest, number: usize, spec: &'a Spec) -> Self {
        let steps = test.steps.iter().zip(spec.machine.run(&test.steps)).map(|(step, transition)| Step {
            wait: step.wait.to_string(),
            input: &spec.inputs[step.applied()],
            output: &spec.outputs[transition.output],
        });
        Self { number, name: test.name.as_deref(), steps: steps.collect() }
    }
}
