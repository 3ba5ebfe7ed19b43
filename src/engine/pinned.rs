//! Folding with the states named by a basis.
//!
//! Every mutant that passes has a renaming in the [relaxed](super::relax) domain that agrees with the basis's pins, so
//! whatever folding shows there is true of all of them.

use super::basis::Pin;
use super::fold::{Fold, Spare};
use super::names;
use super::problem::Problem;
use crate::budget::Limit;

/// Pins pairwise apart prefixes in a fold of the relaxed domain, and says whether that proves its tests complete.
/// If not, the fold holds a renaming of some survivor, if there is any.
pub(super) fn prove(problem: &Problem, fold: &mut Fold, pins: &[Pin]) -> Result<bool, Limit> {
    fold.pin(pins);
    if conclude(problem, fold)? {
        return Ok(true);
    }
    let mut spare = Spare::new(fold);
    if problem.is_timed() || spare.count == 0 || spare.basis.len() != pins.len() {
        return Ok(false);
    }
    // What holds of the smallest equivalent machines may be kept only if they are mutants too.
    if problem.is_symmetric() {
        Ok(spare.saturate(fold, problem.budget)? || conclude(problem, fold)?)
    } else {
        spare.saturate(&mut fold.clone(), problem.budget)
    }
}

/// Draws every conclusion in a fold of the relaxed domain, and says whether all mutants in it conform.
pub(super) fn conclude(problem: &Problem, fold: &mut Fold) -> Result<bool, Limit> {
    loop {
        fold.saturate(problem.budget)?;
        if fold.is_complete() {
            return Ok(true);
        }
        if !names::restrict_timers(problem, fold)? {
            return Ok(false);
        }
    }
}
