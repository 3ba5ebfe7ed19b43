//! Completes a suite one survivor at a time: the solver finds one, and we add the cheapest steps that catch it.

use crate::budget::Limit;
use crate::engine::problem::Problem;
use crate::engine::search::{Outcome, Search};
use crate::machine::{Machine, Start, Test, nearest_difference};

/// Adds to `tests` until they complete `kept`. False if the effort ran out first.
pub(super) fn refine(
    problem: &Problem,
    search: &mut Search,
    kept: &[Test],
    tests: &mut Vec<Test>,
    max_effort: u64,
) -> Result<bool, Limit> {
    let mut all = [kept, tests].concat();
    let is_complete = loop {
        problem.budget.report("catching survivors, tests", all.len(), 0);
        match search.survivor(&all, max_effort)? {
            Outcome::Survivor(survivor) => {
                let test = catch(&problem.goal, &survivor, &mut all, kept.len());
                search.require(&all[test])?;
            }
            Outcome::NoSurvivor => break true,
            Outcome::GaveUp => break false,
        }
    };
    *tests = all.split_off(kept.len());
    Ok(is_complete)
}

/// Lengthens one of the tests after the first `frozen`, or adds one, so that it catches the survivor. Returns its index.
pub(super) fn catch(goal: &Machine, survivor: &Machine, tests: &mut Vec<Test>, frozen: usize) -> usize {
    let start = |test: &[_], cost| Start { goal: goal.state_after(test), other: survivor.state_after(test), cost };
    let starts: Vec<Start> = tests[frozen..].iter().map(|test| start(test, 0)).chain([start(&[], 1)]).collect();
    let (index, steps) = nearest_difference(goal, survivor, &starts).expect("a survivor does not conform");
    tests.resize(tests.len().max(frozen + index + 1), Test::new());
    tests[frozen + index].extend(steps);
    frozen + index
}
