//! A step of a test, as `check` and `export` both print it.

use serde::Serialize;

use crate::budget::Limit;
use crate::lower::{Faults, Spec};
use crate::machine::{self, Machine, Observation};

/// A name is a `&str` or a `String`.
#[derive(Serialize)]
pub(crate) struct Step<Name> {
    pub wait: String,
    /// Left out if the block has one clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heard: Option<Vec<Name>>,
    /// Left out, like the output, if the step only waits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub output: Option<Name>,
}

impl<'a, Name: From<&'a str>> Step<Name> {
    /// A test with what the spec, or a mutant of the block, gives.
    pub fn all(test: &[machine::Step], machine: &Machine, faults: &Faults, spec: &'a Spec) -> Result<Vec<Self>, Limit> {
        let output = |output| Name::from(&spec.outputs[output]);
        let step = |(step, seen): (&machine::Step, Observation)| Self {
            wait: step.wait.to_string(),
            heard: faults.hears.then(|| seen.each_heard().map(output).collect()),
            input: step.input.map(|input| Name::from(&spec.inputs[input])),
            output: seen.output.map(output),
        };
        Ok(test.iter().zip(faults.observe(machine, test)?).map(step).collect())
    }
}
