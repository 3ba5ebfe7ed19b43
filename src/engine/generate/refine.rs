//! Completes a suite one survivor at a time: the solver finds one, and we add the cheapest steps that catch it.

use crate::budget::Limit;
use crate::engine::fold::Fold;
use crate::engine::naming::{basis, pinned};
use crate::engine::problem::Problem;
use crate::engine::search::{Outcome, SatSearch};
use crate::machine::{Machine, Start, Test, cost, nearest_difference, without_prefixes};

/// A fold is made afresh when the suite has grown by one part in so many, and by so many steps besides.
const STALE_SHARE: usize = 2;
const STALE_STEPS: usize = 200;

/// How the solver names states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum View {
    Named,
    ByBasis,
}

/// The tests, with what it takes to complete `kept`. `None` if the effort ran out first.
pub(super) fn refine(
    problem: &Problem,
    view: View,
    kept: &[Test],
    tests: Vec<Test>,
    mut effort: u64,
) -> Result<Option<Vec<Test>>, Limit> {
    let (budget, mut all) = (problem.budget, [kept, &tests].concat());
    // The solver is the quicker for a fold of the tests so far, so it starts afresh whenever they have grown much.
    'afresh: loop {
        let relaxed = problem.relaxed.as_ref().filter(|_| view == View::ByBasis);
        let (domain, spec) =
            relaxed.map_or((&problem.domain, &problem.domain.spec), |relaxed| (relaxed, &problem.goal));
        let mut fold = Fold::of(domain, spec, &all, budget)?;
        let mut search = if relaxed.is_some() {
            let pins = basis::find(&fold, budget)?;
            if pinned::prove(problem.real(), &mut fold, &pins)? {
                break;
            }
            SatSearch::renamed(problem, &fold)?
        } else {
            fold.saturate(budget)?;
            SatSearch::named(problem, &fold)
        };
        let stale = cost(&all) + cost(&all) / STALE_SHARE + STALE_STEPS;
        while cost(&all) < stale {
            budget.report("catching survivors", 0, 0);
            match search.survivor(&all, effort)? {
                Outcome::Survivor(survivor) => {
                    let test = catch(&problem.goal, &survivor, &mut all, kept.len());
                    search.require(&all[test])?;
                }
                Outcome::NoSurvivor => break 'afresh,
                Outcome::GaveUp => return Ok(None),
            }
        }
        effort = effort.saturating_sub(search.effort());
    }
    Ok(Some(without_prefixes(all.split_off(kept.len()))))
}

/// Lengthens one of the tests after the first `frozen`, or adds one, so that it catches the survivor. Returns its index.
fn catch(goal: &Machine, survivor: &Machine, tests: &mut Vec<Test>, frozen: usize) -> usize {
    let start = |test: &[_], cost| Start { goal: goal.state_after(test), other: survivor.state_after(test), cost };
    let starts: Vec<Start> = tests[frozen..].iter().map(|test| start(test, 0)).chain([start(&[], 1)]).collect();
    let (index, steps) = nearest_difference(goal, survivor, &starts).expect("a survivor does not conform");
    tests.resize(tests.len().max(frozen + index + 1), Test::new());
    tests[frozen + index].extend(steps);
    frozen + index
}
