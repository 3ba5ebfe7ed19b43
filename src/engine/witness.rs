//! From any survivor to one that a person can read.

use crate::budget::{Budget, Limit};
use crate::machine::{Machine, MutationMachine, Test, Time, distinguish, reduce};

/// The proof that a suite is incomplete.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    /// A mutant that passes the suite and does not conform. None of its faults can be dropped.
    pub survivor: Machine,
    /// A test whose last step, and no earlier one, the survivor answers wrongly.
    pub missing_test: Test,
}

impl Witness {
    /// Drops the faults that the survivor can do without. If time runs out it keeps the rest: the verdict stands.
    pub fn new(
        domain: &MutationMachine,
        tests: &[Test],
        mut survivor: Machine,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let (spec, base) = (&domain.spec, domain.base_mutant());
        let goal = if domain.has_one_clock() { reduce(spec) } else { spec.clone() };
        let mut missing_test = distinguish(&goal, &survivor, budget)?.expect("the engine's survivor conforms");
        assert!(domain.contains(&survivor) && passes(&goal, &survivor, tests)?, "the engine's survivor is not one");

        // Faults are repaired in runs that halve in length, so that thousands of needless ones go in a few tries.
        let mut run = usize::MAX;
        loop {
            let mut repairs = domain.faults(&survivor);
            repairs.retain_mut(|fault| std::mem::replace(fault, fault.as_in(&base)) != *fault);
            run = run.min(repairs.len()).div_ceil(2).max(1);
            let mut repaired_any = false;
            for repairs in repairs.chunks(run).take_while(|_| budget.check().is_ok()) {
                let mut repaired = survivor.clone();
                repairs.iter().for_each(|choice| choice.apply(&mut repaired));
                if passes(&goal, &repaired, tests) == Ok(true)
                    && let Ok(Some(test)) = distinguish(&goal, &repaired, budget)
                {
                    (survivor, missing_test, repaired_any) = (repaired, test, true);
                }
            }
            if run == 1 && !repaired_any {
                break;
            }
        }
        writable(spec, std::slice::from_ref(&missing_test))?;
        Ok(Self { survivor, missing_test })
    }
}

/// Whether the mutant answers every test as the goal does.
fn passes(goal: &Machine, mutant: &Machine, tests: &[Test]) -> Result<bool, Limit> {
    if goal.has_one_clock() && mutant.has_one_clock() && tests.iter().flatten().all(|step| step.input.is_some()) {
        return Ok(tests.iter().all(|test| goal.first_difference(mutant, test).is_none()));
    }
    tests.iter().try_fold(true, |passes, test| Ok(passes && goal.agrees(mutant, test)?))
}

/// Whether the mutant passes the tests, and does not conform.
pub(super) fn survives(goal: &Machine, mutant: &Machine, tests: &[Test], budget: &Budget) -> Result<bool, Limit> {
    Ok(distinguish(goal, mutant, budget)?.is_some() && passes(goal, mutant, tests)?)
}

/// Fails if a test waits for longer than a file can say, or hears more.
pub(super) fn writable(spec: &Machine, tests: &[Test]) -> Result<(), Limit> {
    if tests.iter().flatten().any(|step| step.wait > Time::MAX) {
        return Err(Limit::Wait);
    }
    if spec.has_one_clock() { Ok(()) } else { tests.iter().try_for_each(|test| spec.run_through(test).map(drop)) }
}
