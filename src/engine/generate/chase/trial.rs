//! The spec and some mutants with one fault each, taken through the same steps.

use crate::machine::{Fault, Machine, Patched, Run, Step, Test};

#[derive(Clone)]
pub(super) struct Trial {
    pub steps: Test,
    pub spec: Run,
    /// Those that have shown nothing wrong, and are out of step with the spec.
    pub rivals: Vec<(Fault, Run)>,
    pub caught: Vec<Fault>,
}

impl Trial {
    /// With no steps and no faults yet.
    pub fn at(spec: &Run) -> Self {
        Self { steps: Test::new(), spec: spec.clone(), rivals: Vec::new(), caught: Vec::new() }
    }

    pub fn faults(&self) -> Vec<Fault> {
        self.rivals.iter().map(|rival| rival.0).chain(self.caught.iter().copied()).collect()
    }

    /// How many faults have made a difference.
    pub fn size(&self) -> usize {
        self.rivals.len() + self.caught.len()
    }

    /// Takes a step. `base` is the mutant without faults. False if it is too long a wait, which spoils the trial.
    pub fn take(&mut self, mut base: &Machine, step: Step) -> bool {
        let Ok(expected) = self.spec.observe(&mut base, step) else { return false };
        self.steps.push(step);
        self.rivals.retain_mut(|(fault, run)| {
            let shows = run.shows(&mut Patched(base, fault), step, &expected);
            self.caught.extend((shows == Ok(false)).then_some(*fault));
            shows == Ok(true) && *run != self.spec
        });
        true
    }

    /// Takes a step with more faults, which were in step with the spec until now, if they can have been.
    pub fn take_with(&mut self, base: &Machine, step: Step, faults: impl Iterator<Item = Fault>) -> bool {
        self.rivals.extend(faults.filter(|fault| !fault.rules_out(&self.spec)).map(|fault| (fault, self.spec.clone())));
        self.take(base, step)
    }
}
