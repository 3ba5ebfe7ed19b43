//! Decides whether a suite is complete: reasoning first, and the solver for what is left.
//!
//! There are two views of the same mutants. In one, states are *named* as in the domain, which suits narrow domains.
//! In the other they are [named by a basis](Pinned), which suits broad ones. Each view alone is exact, so they take
//! turns with growing effort and the first answer counts.

use super::fold::Fold;
use super::pinned::Pinned;
use super::problem::Problem;
use super::relax::bits;
use super::search::{Outcome, Search};
use super::shortcut::Shortcut;
use super::{basis, neighbours};
use crate::budget::Limit;
use crate::machine::{Machine, Test};

/// The effort of the solver's first turn.
const FIRST_TURN: u64 = 1_000_000;

/// A mutant that passes the tests, whose waits are rounded, and does not conform.
pub(super) fn survivor(problem: &Problem, tests: &[Test]) -> Result<Option<Machine>, Limit> {
    match decide(problem, tests, u64::MAX)? {
        Outcome::Survivor(survivor) => Ok(Some(survivor)),
        Outcome::NoSurvivor => Ok(None),
        Outcome::GaveUp => Err(Limit::Memory),
    }
}

/// As [`survivor`], with a bound on each of the solver's turns.
pub(super) fn decide(problem: &Problem, tests: &[Test], max_effort: u64) -> Result<Outcome, Limit> {
    let budget = problem.budget;
    budget.report("folding the tests", 0, 0);
    let mut fold = Fold::of(&problem.domain, &problem.domain.spec, tests, budget)?;
    fold.saturate(budget)?;
    if fold.is_complete() {
        Shortcut::ProvedAsNamed.taken();
        return Ok(Outcome::NoSurvivor);
    }
    let named = fold.narrowed();
    drop(fold);

    let is_narrow = problem.relaxed.as_ref().is_none_or(|relaxed| 4 * bits(&named) < bits(relaxed));
    if is_narrow && let Some(survivor) = neighbours::survivor(problem, &named, tests)? {
        return Ok(Outcome::Survivor(survivor));
    }
    let mut pinned = None;
    if let Some(relaxed) = &problem.relaxed {
        let tree = Fold::of(relaxed, &problem.goal, tests, budget)?;
        let basis = basis::find(&tree, budget)?;
        let Some(open) = Pinned::new(problem, tree, basis)? else {
            Shortcut::ProvedByBasis.taken();
            return Ok(Outcome::NoSurvivor);
        };
        if !is_narrow && let Some(survivor) = neighbours::survivor(problem, &open.narrowed, tests)? {
            return Ok(Outcome::Survivor(survivor));
        }
        pinned = Some(open);
    }

    budget.report("solving", 0, 0);
    let prefers_pinned = pinned.as_ref().is_some_and(|pinned| bits(&pinned.narrowed) < bits(&named));
    let mut search = (!problem.is_symmetric()).then(|| Search::new(problem, &named));
    let mut turn = FIRST_TURN.min(max_effort);
    while search.is_some() || pinned.is_some() {
        for is_pinned in [prefers_pinned, !prefers_pinned] {
            let alone = search.is_none() || pinned.is_none();
            let effort = if alone { max_effort } else if is_pinned == prefers_pinned { turn } else { turn / 4 };
            let outcome = match (is_pinned, &pinned, &mut search) {
                (true, Some(pinned), _) => pinned.survivor(tests, effort),
                (false, _, Some(search)) => search.survivor(tests, effort),
                _ => continue,
            };
            match outcome {
                Err(Limit::Memory) if is_pinned => pinned = None,
                Err(Limit::Memory) => search = None,
                Ok(Outcome::GaveUp) => {}
                answer => return answer,
            }
        }
        if turn == max_effort {
            break;
        }
        turn = turn.saturating_mul(4).min(max_effort);
    }
    Ok(Outcome::GaveUp)
}
