//! Points that tests can be made to pass.

use crate::engine::fold::Pin;
use crate::machine::{Input, Machine, State, Step, Test, Time};

/// From a state at clock 0, these steps and then this wait.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub source: State,
    pub steps: Test,
    pub wait: Time,
}

impl Place {
    pub fn at(source: State) -> Self {
        Self { source, steps: Test::new(), wait: Time::ZERO }
    }

    /// The end of a pin's prefix.
    pub fn of(pin: &Pin, spec: &Machine) -> Self {
        Self { source: spec.initial, steps: pin.steps.clone(), wait: pin.wait }
    }

    /// The steps from the source through this place and on along the word.
    pub fn through(&self, word: &[Step]) -> Test {
        let mut steps = [&self.steps, word].concat();
        steps.get_mut(self.steps.len()).into_iter().for_each(|first| first.wait += self.wait);
        steps
    }

    pub fn later(&self, wait: Time) -> Self {
        Self { wait: self.wait + wait, ..self.clone() }
    }

    pub fn then(&self, input: Input) -> Self {
        Self { source: self.source, steps: self.through(&[Step::now(input)]), wait: Time::ZERO }
    }
}
