//! One test, ready to run.

use num_bigint::BigUint;

use crate::engine::timing::{Act, Flaw, Script};
use crate::lower::{Faults, Spec, Suite, SuiteTest};
use crate::machine::{Output, State, Step, Test, Time};
use crate::source::Span;

#[derive(Clone)]
pub(crate) struct Case<'a> {
    pub spec: &'a Spec,
    pub suite: &'a Suite,
    /// The block that it is run for.
    pub faults: &'a Faults,
    /// The test's place in its suite, from 0.
    pub index: usize,
    /// As that block sees them.
    pub steps: Test,
    /// One for each step.
    pub spans: Vec<Span>,
    pub script: Script,
    /// Why it cannot pass, if it cannot.
    pub flaws: Vec<Flaw>,
    pub is_virtual: bool,
    /// The seconds in the model's time `1`.
    pub unit: Time,
}

/// A move must come from `from` on and below `until` after an earlier one. Times are in seconds.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    /// The earlier move.
    pub since: usize,
    pub from: f64,
    pub until: f64,
}

impl<'a> Case<'a> {
    pub fn test(&self) -> &'a SuiteTest {
        &self.suite.tests[self.index]
    }

    pub fn seconds(&self, time: Time) -> f64 {
        (time.0 as f64 / Time::ONE.0 as f64) * (self.unit.0 as f64 / Time::ONE.0 as f64)
    }

    /// The same as a decimal, with all its digits.
    pub fn exactly(&self, time: Time) -> String {
        product(time, self.unit)
    }

    /// So many seconds in the model's time.
    pub(super) fn time(&self, seconds: f64) -> Time {
        Time((seconds / self.seconds(Time(1))) as u128).min(Time(u128::MAX >> 4))
    }

    /// Whether the spec and its mutants have one exact clock, which may then be taken to start at the end of a reset.
    pub(super) fn trusts_reset(&self) -> bool {
        !self.faults.hears
    }

    /// The text of a step's wait.
    pub fn wait_span(&self, step: usize) -> Span {
        self.test().wait_span(step).filter(|_| self.steps == self.test().steps()).unwrap_or(self.spans[step])
    }

    /// The state in which the spec gets a step's input, or ends its wait.
    pub fn state_at(&self, step: usize) -> State {
        let (machine, before, wait) = (&self.spec.machine, &self.steps[..step], self.steps[step].wait);
        if !self.faults.hears {
            return machine.wait(machine.state_after(before), wait).0;
        }
        machine.run_through(&[before, &[Step::pause(wait)]].concat()).map_or(machine.initial, |run| run.state)
    }

    /// The input of a step, if it has one, and the output that the spec gives.
    pub fn exchange(&self, step: usize) -> Option<(&'a str, &'a str)> {
        let mut moves = self.script.moves.iter().filter(|it| it.step == step);
        let (input, output) = moves.find_map(|it| it.act.input().zip(it.expected.output))?;
        Some((&self.spec.inputs[input], &self.spec.outputs[output]))
    }

    /// The step that a move belongs to, unless it is the reset.
    pub fn step_of(&self, index: usize) -> Option<usize> {
        Some(&self.script.moves[index]).filter(|it| it.act != Act::Reset).map(|it| it.step)
    }

    pub fn window(&self, index: usize, since: usize) -> Window {
        let gap = |first| {
            let mut bounds = self.script.bounds_at(index).iter();
            let bound = bounds.find(|bound| (bound.first, bound.first + bound.second) == (first, index + since));
            bound.map(|bound| self.seconds(Time(bound.gap.unsigned_abs())))
        };
        Window { since, from: gap(since).unwrap_or(0.0), until: gap(index).unwrap_or(f64::INFINITY) }
    }

    /// The seconds that it waits on the real clock.
    pub fn waiting(&self) -> f64 {
        if self.is_virtual { 0.0 } else { self.seconds(self.script.length()) }
    }

    /// The name of an output, which may be the one that the spec lacks.
    pub fn output<'n>(&'n self, output: Output, unknown: &'n str) -> &'n str {
        if output < self.spec.outputs.len() { &self.spec.outputs[output] } else { unknown }
    }
}

/// So many of a unit, in seconds and exactly.
fn product(count: Time, unit: Time) -> String {
    let places = 2 * Time::DIGITS as usize;
    let digits = format!("{:0>width$}", (BigUint::from(count.0) * unit.0).to_string(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    format!("{whole}.{}", fraction.trim_end_matches('0')).trim_end_matches('.').into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn virtual_waits_are_exact() {
        assert_eq!(product(Time::whole(30), Time::ONE), "30");
        assert_eq!(product(Time(Time::ONE.0 / 10 * 67), Time(Time::ONE.0 / 10)), "0.67");
        assert_eq!(product(Time(1), Time(1)), "0.000000000000000000000000000001");
    }
}
