//! Folding with the states named by a basis.
//!
//! Every mutant that passes has a renaming in the [relaxed](super::relax) domain that agrees with the basis's pins, so
//! whatever folding shows there is true of all of them.

use super::basis;
use super::names::{self, Real};
use crate::budget::{Budget, Limit};
use crate::engine::fold::{Fold, Pin, Spare};

/// Pins pairwise apart prefixes in a fold of the relaxed domain, and says whether that proves its tests complete.
/// If not, the fold holds a renaming of some survivor, if there is any.
pub(crate) fn prove(real: Real, fold: &mut Fold, pins: &[Pin]) -> Result<bool, Limit> {
    fold.pin(pins);
    if real.is_large && pins.len() == fold.domain.states() {
        fold.hurry();
    }
    if let Some(most) = real.timed_states.filter(|_| fold.spec.reachable_states().count() == pins.len())
        && with_idle_spares(most, &mut fold.clone(), real.budget)?
    {
        return Ok(true);
    }
    if conclude(real, fold)? {
        return Ok(true);
    }
    let mut spare = Spare::new(fold);
    if real.is_timed || spare.count == 0 || spare.basis.len() != pins.len() {
        return Ok(false);
    }
    // What holds of the smallest equivalent machines may be kept only if they are mutants too.
    if real.is_symmetric {
        Ok(spare.saturate(fold, real.budget)? || conclude(real, fold)?)
    } else {
        spare.saturate(&mut fold.clone(), real.budget)
    }
}

/// Whether the suite is complete for mutants in which at `most` so many states time out. The whole basis is pinned. This
/// speaks of smallest equivalent machines, so nothing may have been concluded from the real domain's names, or be later.
pub(crate) fn with_idle_spares(most: usize, fold: &mut Fold, budget: &Budget) -> Result<bool, Limit> {
    let mut spare = Spare::new(fold);
    fold.count_timeouts(most);
    loop {
        fold.review_all(budget)?;
        fold.count_timeouts(most);
        if !(spare.are_idle(fold) && spare.prove_twins(fold, budget)?) {
            fold.review_all(budget)?;
            return Ok(fold.is_complete());
        }
    }
}

/// Whether the pins, one for every state, are pairwise apart, and the words after each slot then prove it.
pub(crate) fn prove_quickly(fold: &mut Fold, pins: &[Pin], budget: &Budget) -> Result<bool, Limit> {
    if !basis::holds(fold, pins) {
        return Ok(false);
    }
    fold.pin(pins);
    fold.hurry();
    fold.review_all(budget)?;
    Ok(fold.is_complete())
}

/// Draws every conclusion in a fold of the relaxed domain, and says whether all mutants in it conform.
pub(crate) fn conclude(real: Real, fold: &mut Fold) -> Result<bool, Limit> {
    loop {
        fold.saturate(real.budget)?;
        if fold.is_complete() {
            return Ok(true);
        }
        if !names::restrict_timers(real, fold)? {
            return Ok(false);
        }
    }
}
