//! Adds to a suite until folding proves it complete, or nothing that we know of helps.

use fastrand::Rng;

use super::draft::Draft;
use super::separate::Separator;
use super::words::POOL_SIZE;
use super::{bulk, greedy, overlap, spares, splitting};
use crate::budget::Limit;
use crate::engine::fold::{Fold, Pin, Spare};
use crate::engine::naming::{basis, names, pinned};
use crate::engine::problem::Problem;
use crate::engine::tuning::Effort;
use crate::machine::{MutationMachine, Test};

/// No one weight of even splits against short words suits all specs, so each attempt draws its own from this range.
const LEAST_HASTE: f32 = 0.5;
const HASTE_SPREAD: f32 = 3.0;

#[derive(Clone)]
pub(super) struct Writer<'a> {
    problem: &'a Problem<'a>,
    /// The kept tests.
    start: Fold<'a>,
    /// The basis to aim for, or none if states are named as in the domain.
    pins: Option<Vec<Pin>>,
    separator: Separator<'a>,
    pub rng: Rng,
    /// The effort of all folds so far.
    pub effort: u64,
    /// Whether repairs look for [bargains](super::bargains) even without spare states, which is slower.
    pub has_bargains: bool,
}

pub(super) struct Written {
    pub tests: Vec<Test>,
    pub is_proved: bool,
}

/// What proves a slot.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rule {
    /// One target is left.
    Plain,
    /// There are spare states, which have no timeouts.
    Twins,
    /// Nothing does, since spare states may time out. The solver has to finish the suite.
    Supposed,
}

impl Rule {
    /// For a fold in which a basis is pinned, whole or not.
    fn of(problem: &Problem, fold: &mut Fold, is_whole: bool) -> Self {
        if problem.spare_states() == 0 {
            return Self::Plain;
        }
        problem.timed_states().into_iter().for_each(|most| fold.count_timeouts(most));
        if !problem.is_timed() || (is_whole && !problem.has_timed_spares() && Spare::new(fold).are_idle(fold)) {
            return Self::Twins;
        }
        fold.allow_contradiction();
        Self::Supposed
    }
}

impl<'a> Writer<'a> {
    pub fn named(problem: &'a Problem<'a>, kept: &[Test]) -> Result<Self, Limit> {
        Ok(Self::new(problem, Fold::of(&problem.domain, &problem.domain.spec, kept, problem.budget)?, None, 0))
    }

    pub fn by_basis(
        problem: &'a Problem<'a>,
        relaxed: &'a MutationMachine,
        kept: &[Test],
        seed: u64,
    ) -> Result<Self, Limit> {
        let tree = Fold::of(relaxed, &problem.goal, kept, problem.budget)?;
        let (found, shortest) = (basis::find(&tree, problem.budget)?, basis::shortest(&problem.goal));
        let pins = if found.len() == shortest.len() { found } else { shortest };
        Ok(Self::new(problem, tree, Some(pins), seed))
    }

    fn new(problem: &'a Problem<'a>, start: Fold<'a>, pins: Option<Vec<Pin>>, seed: u64) -> Self {
        start.take_effort();
        let separator = Separator::new(&problem.goal, start.spec, seed);
        Self { problem, start, pins, separator, rng: Rng::with_seed(seed), effort: 0, has_bargains: false }
    }

    /// The tests that make most of the basis pairwise apart, if there is one.
    fn split(&mut self) -> Result<Draft<'a>, Limit> {
        let mut draft = Draft::new(self.start.clone(), Vec::new(), self.problem.budget);
        if let Some(pins) = self.pins.as_ref().filter(|pins| !basis::holds(&self.start, pins)) {
            splitting::split(&mut draft, &mut self.separator, pins, LEAST_HASTE + HASTE_SPREAD * self.rng.f32())?;
        }
        Ok(draft)
    }

    /// A suite from nothing.
    pub fn write(&mut self) -> Result<Written, Limit> {
        let draft = self.split()?;
        self.complete(draft, false)
    }

    /// A suite from nothing for a [large](Problem::is_large) problem, by a basis.
    pub fn write_in_bulk(&mut self, effort: Effort) -> Result<Written, Limit> {
        self.separator.words.pool_size = POOL_SIZE + 2 * self.problem.goal.inputs;
        let mut draft = self.split()?;
        let pins = splitting::establish(&mut draft, &mut self.separator, self.pins.as_deref().unwrap_or_default())?;
        if pins.len() == self.problem.goal.states() {
            draft.fold.pin(&pins);
            draft.fold.hurry();
            let order: Vec<_> = pins.iter().map(|pin| pin.state).collect();
            bulk::prove_inputs(&mut draft, &mut self.separator, &order, effort)?;
        }
        Ok(Written { is_proved: draft.fold.is_complete(), tests: draft.tests })
    }

    /// These tests, lengthened and added to. With `overlap`, loops are slipped into them where that seems to do.
    pub fn repair(&mut self, tests: Vec<Test>, overlap: bool) -> Result<Written, Limit> {
        self.complete(Draft::new(self.start.clone(), tests, self.problem.budget), overlap)
    }

    fn complete(&mut self, mut draft: Draft, overlap: bool) -> Result<Written, Limit> {
        let (problem, separator) = (self.problem, &mut self.separator);
        let mut rule = Rule::Plain;
        if let Some(pins) = &self.pins {
            let kept = splitting::establish(&mut draft, separator, pins)?;
            if problem.timed_states().is_some() {
                spares::show_timeouts(&mut draft, separator, &kept)?;
            }
            draft.fold.pin(&kept);
            rule = Rule::of(problem, &mut draft.fold, kept.len() == pins.len());
            // The twin rule needs tests at a slot's target, to which only that slot may lead.
            draft.pins = if rule == Rule::Twins { kept } else { Vec::new() };
        }
        let has_spares = rule != Rule::Plain;
        let (mut open, mut is_guess) = (u64::MAX, false);
        while !self.is_done(&mut draft.fold, rule)? {
            let now = draft.fold.open_choices();
            if std::mem::replace(&mut open, now) == now {
                break;
            }
            if overlap && !has_spares && !is_guess && overlap::slip_in_loops(&mut draft, &mut self.rng) {
                is_guess = true;
                continue;
            }
            if has_spares {
                spares::prove_slots(&mut draft, &mut self.separator, rule == Rule::Supposed)?;
            } else {
                greedy::prove_inputs(&mut draft, &mut self.separator, self.has_bargains)?;
            }
            if self.pins.is_some() && rule != Rule::Twins {
                names::restrict_timers(problem.real(), &mut draft.fold)?;
            }
            greedy::prove_timers(&mut draft, &mut self.separator)?;
        }
        self.effort += draft.fold.take_effort();
        if is_guess {
            return self.repair(draft.tests, false);
        }
        Ok(Written { is_proved: draft.fold.is_complete() && rule != Rule::Supposed, tests: draft.tests })
    }

    fn is_done(&self, fold: &mut Fold, rule: Rule) -> Result<bool, Limit> {
        if let (Rule::Twins, Some(most)) = (rule, self.problem.timed_states()) {
            pinned::with_idle_spares(most, fold, self.problem.budget)?;
        } else if rule == Rule::Twins {
            Spare::new(fold).prove_twins(fold, self.problem.budget)?;
        } else {
            fold.review_all(self.problem.budget)?;
            if self.pins.is_some() && !fold.is_complete() && names::restrict_timers(self.problem.real(), fold)? {
                fold.review_all(self.problem.budget)?;
            }
        }
        Ok(fold.is_complete())
    }
}
