//! From any survivor to one that a person can read.

use crate::budget::{Budget, Limit};
use crate::machine::{Machine, MutationMachine, Test, Time, difference, reduce};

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
        let (goal, base) = (reduce(&domain.spec), domain.base_mutant());
        let survives = |mutant: &Machine| passes(&goal, mutant, tests) && difference(&goal, mutant).is_some();
        assert!(domain.contains(&survivor) && survives(&survivor), "the engine's survivor is not one");

        // Faults are repaired in runs that halve in length, so that thousands of needless ones go in a few tries.
        let mut run = usize::MAX;
        loop {
            let faults = differing_slots(&base, &survivor);
            run = run.min(faults.len()).div_ceil(2).max(1);
            let mut repaired_any = false;
            for slots in faults.chunks(run).take_while(|_| budget.check().is_ok()) {
                let mut repaired = survivor.clone();
                slots.iter().for_each(|&slot| copy_slot(&base, &mut repaired, slot));
                if survives(&repaired) {
                    (survivor, repaired_any) = (repaired, true);
                }
            }
            if run == 1 && !repaired_any {
                break;
            }
        }
        let missing_test = difference(&goal, &survivor).expect("a survivor does not conform");
        writable(&missing_test)?;
        Ok(Self { survivor, missing_test })
    }
}

/// Whether the mutant answers every test as the goal does.
pub(super) fn passes(goal: &Machine, mutant: &Machine, tests: &[Test]) -> bool {
    tests.iter().all(|test| goal.first_difference(mutant, test).is_none())
}

/// Fails if the test waits for longer than a file can say.
pub(super) fn writable(test: &Test) -> Result<(), Limit> {
    if test.iter().all(|step| step.wait <= Time::MAX) { Ok(()) } else { Err(Limit::Wait) }
}

/// Slots are numbered with the inputs' first, and then the timeouts'.
fn differing_slots(a: &Machine, b: &Machine) -> Vec<usize> {
    let inputs = a.transitions.iter().zip(&b.transitions).map(|(a, b)| a != b);
    let timeouts = a.timeouts.iter().zip(&b.timeouts).map(|(a, b)| a != b);
    inputs.chain(timeouts).enumerate().filter_map(|(slot, differs)| differs.then_some(slot)).collect()
}

fn copy_slot(from: &Machine, to: &mut Machine, slot: usize) {
    match slot.checked_sub(from.transitions.len()) {
        None => to.transitions[slot] = from.transitions[slot],
        Some(state) => to.timeouts[state] = from.timeouts[state],
    }
}
