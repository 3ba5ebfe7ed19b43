//! The mutants of a suite, with their states named by a basis.
//!
//! Every mutant that passes has a renaming in the [relaxed](super::relax) domain that agrees with the basis's pins, so
//! whatever folding shows there is true of all of them. Where the basis lacks a state we split into cases: a further
//! prefix reaches one of the pinned states, or it reaches another, and since the others are all alike we may say which.

use super::basis::{Basis, Pin};
use super::fold::{Fold, Spare};
use super::names;
use super::problem::Problem;
use super::search::{Outcome, Search};
use super::shortcut::Shortcut;
use crate::budget::Limit;
use crate::machine::{MutationMachine, State, Test};

/// The most cases that a split may lead to, counted before any is refuted.
const MAX_CASES: usize = 200;

pub(super) struct Pinned<'a> {
    problem: &'a Problem<'a>,
    fold: Fold<'a>,
    pins: Vec<Pin>,
    /// Prefixes to split on.
    nearly: Vec<Pin>,
    /// The choices that folding leaves.
    pub narrowed: MutationMachine,
}

impl<'a> Pinned<'a> {
    /// Folds the tests' tree. `None` if that proves the suite complete.
    pub fn new(problem: &'a Problem, mut fold: Fold<'a>, basis: Basis) -> Result<Option<Self>, Limit> {
        let Basis { pins, nearly } = basis;
        if assume(problem, &mut fold, &pins)? {
            return Ok(None);
        }
        let mut spare = Spare::new(&fold);
        if !problem.is_timed() && spare.count > 0 && spare.basis.len() == pins.len() {
            let mut smallest = fold.clone();
            if spare.saturate(&mut smallest, problem.budget)? {
                return Ok(None);
            }
            // What holds of the smallest equivalent machines may be kept only if they are mutants too.
            if problem.is_symmetric() {
                smallest.saturate(problem.budget)?;
                fold = smallest;
            }
        }
        Ok((!fold.is_complete()).then(|| Self { problem, narrowed: fold.narrowed(), fold, pins, nearly }))
    }

    /// Decides what folding left open, with this much effort for each case.
    pub fn survivor(&self, tests: &[Test], effort: u64) -> Result<Outcome, Limit> {
        let cases = |pin| self.cases(&mut self.fold.clone(), &self.pins, pin).len();
        let few = self.nearly.len() < 8 && self.nearly.iter().map(cases).fold(1, usize::saturating_mul) <= MAX_CASES;
        self.split(&self.fold, &self.pins, if few { &self.nearly } else { &[] }, tests, effort)
    }

    /// The states that a prefix may be pinned to: its own, which no pin has, and each pinned one that it may be.
    fn cases(&self, fold: &mut Fold, pins: &[Pin], prefix: &Pin) -> Vec<State> {
        let node = fold.node(prefix);
        let mut states: Vec<State> = pins.iter().map(|pin| pin.state).chain([prefix.state]).collect();
        states.sort_unstable();
        states.dedup();
        states.retain(|&state| !fold.apart(node, state));
        states
    }

    fn split(&self, fold: &Fold, pins: &[Pin], nearly: &[Pin], tests: &[Test], effort: u64) -> Result<Outcome, Limit> {
        let Some((prefix, rest)) = nearly.split_first() else {
            let (narrowed, names) = (fold.narrowed(), names::possible(fold, &self.problem.domain, self.problem.budget)?);
            return Search::renamed(self.problem, &narrowed, pins, &names)?.survivor(tests, effort);
        };
        Shortcut::Split.taken();
        let mut outcome = Outcome::NoSurvivor;
        for state in self.cases(&mut fold.clone(), pins, prefix) {
            let (mut fold, pin) = (fold.clone(), [Pin { state, ..prefix.clone() }]);
            if !assume(self.problem, &mut fold, &pin)? {
                match self.split(&fold, &[pins, &pin].concat(), rest, tests, effort)? {
                    Outcome::NoSurvivor => {}
                    Outcome::GaveUp => outcome = Outcome::GaveUp,
                    survivor => return Ok(survivor),
                }
            }
        }
        Ok(outcome)
    }
}

/// Adds the pins, draws every conclusion, and says whether all mutants that agree with them conform.
pub(super) fn assume(problem: &Problem, fold: &mut Fold, pins: &[Pin]) -> Result<bool, Limit> {
    fold.pin(pins);
    loop {
        fold.saturate(problem.budget)?;
        if fold.is_complete() {
            return Ok(true);
        }
        if !problem.is_timed() || problem.is_symmetric() || !names::restrict_timers(fold, &problem.domain, problem.budget)? {
            return Ok(false);
        }
    }
}
