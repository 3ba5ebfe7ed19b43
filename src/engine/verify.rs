//! Decides whether a suite is complete: reasoning first, and search for what is left.
//!
//! There are two views of the same mutants. In one, states are *named* as in the domain, which suits narrow domains.
//! In the other they are [named by a basis](super::naming), which suits broad ones. Each search is exact on its own,
//! so they take turns with growing effort, and the first answer counts.

use super::cases::Cases;
use super::fold::Fold;
use super::naming::relax::{bits, is_broad};
use super::naming::{basis, pinned};
use super::problem::Problem;
use super::replay::Replay;
use super::search::{Outcome, SatSearch};
use super::shortcut_log::Shortcut;
use super::{neighbours, singles};
use crate::budget::Limit;
use crate::machine::{Machine, Test};

/// The effort of each search's first turn.
const FIRST_TURN: u64 = 20_000;
/// A domain with less than one part in so many of the relaxed one's bits has few single faults, so those go first.
const NARROW_SHARE: u64 = 4;
/// The search by the domain's names needs no renaming, so it goes first with up to so many times the other's bits.
const NAMED_FIRST: u64 = 2;

/// A mutant that passes the tests, whose waits are rounded, and does not conform.
pub(super) fn survivor(problem: &Problem, tests: &[Test]) -> Result<Option<Machine>, Limit> {
    match decide(problem, tests, u64::MAX)? {
        Outcome::Survivor(survivor) => Ok(Some(survivor)),
        Outcome::NoSurvivor => Ok(None),
        Outcome::GaveUp => Err(Limit::Memory),
    }
}

/// As [`survivor`], with a bound on the effort of each search.
pub(super) fn decide(problem: &Problem, tests: &[Test], max_effort: u64) -> Result<Outcome, Limit> {
    if problem.has_one_clock { by_folding(problem, tests, max_effort) } else { by_replay(problem, tests, max_effort) }
}

/// Timers run on or faults are limited in number, so the tests are replayed on each mutant that the solver tries.
fn by_replay(problem: &Problem, tests: &[Test], max_effort: u64) -> Result<Outcome, Limit> {
    if let Some(survivor) = singles::survivor(problem, tests)? {
        return Ok(Outcome::Survivor(survivor));
    }
    let mut replay = Replay::new(problem, tests)?;
    if problem.domain.max_faults.is_some_and(|most| most > 1) {
        return with_any_number(problem, tests, replay, max_effort);
    }
    replay.survivor(max_effort)
}

/// A suite that is complete for any number of faults is so for a few, and that may be far quicker to show. So the two
/// questions take turns, until the wider one has a survivor.
fn with_any_number(problem: &Problem, tests: &[Test], mut replay: Replay, max_effort: u64) -> Result<Outcome, Limit> {
    let unbounded = problem.domain.unbounded();
    let wider = Problem::new(&unbounded, problem.tuning, problem.budget);
    let (rounded, mut effort) = (wider.round(tests), FIRST_TURN.min(max_effort));
    loop {
        match replay.survivor(effort)? {
            Outcome::GaveUp => {}
            outcome => return Ok(outcome),
        }
        match decide(&wider, &rounded, effort) {
            Ok(Outcome::NoSurvivor) => return Ok(Outcome::NoSurvivor).inspect(|_| Shortcut::AnyNumber.taken()),
            Ok(Outcome::GaveUp) if effort < max_effort => effort = effort.saturating_mul(4).min(max_effort),
            Err(Limit::Time) => return Err(Limit::Time),
            _ => return replay.survivor(max_effort),
        }
    }
}

/// Every input restarts the one clock, so a prefix stands for a state, and prefixes can be merged.
fn by_folding(problem: &Problem, tests: &[Test], max_effort: u64) -> Result<Outcome, Limit> {
    let (budget, states) = (problem.budget, 0..problem.goal.states());
    // A large suite is most likely for a broad domain, where the domain's names prove nothing and take long over it.
    if let Some(relaxed) = problem.relaxed.as_ref().filter(|_| problem.is_large() && is_broad(&problem.domain)) {
        let (mut fold, pins) = (Fold::of(relaxed, &problem.goal, tests, budget)?, basis::shortest(&problem.goal));
        if pinned::prove_quickly(&mut fold, &pins, budget)? {
            Shortcut::ProvedByBasis.taken();
            return Ok(Outcome::NoSurvivor);
        } else if let Some(survivor) = neighbours::survivor(problem, &fold.narrowed(), tests, states.clone())? {
            return Ok(Outcome::Survivor(survivor));
        }
    }
    let mut named = Fold::of(&problem.domain, &problem.domain.spec, tests, budget)?;
    named.saturate(budget)?;
    if named.is_complete() {
        Shortcut::ProvedAsNamed.taken();
        return Ok(Outcome::NoSurvivor);
    }
    let mut open = named.narrowed();
    let named_bits = bits(&open);
    let is_narrow = problem.relaxed.as_ref().is_none_or(|relaxed| NARROW_SHARE * named_bits < bits(relaxed));
    if is_narrow && let Some(survivor) = neighbours::survivor(problem, &open, tests, states.clone())? {
        return Ok(Outcome::Survivor(survivor));
    }

    let mut renamed =
        problem.relaxed.as_ref().map(|relaxed| Fold::of(relaxed, &problem.goal, tests, budget)).transpose()?;
    if let Some(fold) = &mut renamed {
        let pins = basis::find(fold, budget)?;
        if pinned::prove(problem.real(), fold, &pins)? {
            Shortcut::ProvedByBasis.taken();
            return Ok(Outcome::NoSurvivor);
        }
        open = fold.narrowed();
        if !is_narrow && let Some(survivor) = neighbours::survivor(problem, &open, tests, states)? {
            return Ok(Outcome::Survivor(survivor));
        }
    }

    let mut searches = Vec::new();
    if let Some(fold) = &renamed {
        searches.push(Turn::Solver(SatSearch::renamed(problem, fold)?));
        searches.extend(Cases::new(problem, tests, fold).map(Turn::Cases));
    }
    if !problem.is_symmetric() {
        let place = if named_bits <= NAMED_FIRST * bits(&open) { 0 } else { searches.len() };
        searches.insert(place, Turn::Solver(SatSearch::named(problem, &named)));
    }
    take_turns(searches, tests, max_effort)
}

#[expect(clippy::large_enum_variant, reason = "there are at most three")]
enum Turn<'a> {
    Solver(SatSearch<'a>),
    Cases(Cases<'a>),
}

/// A search that runs out of memory drops out.
fn take_turns(mut searches: Vec<Turn>, tests: &[Test], max_effort: u64) -> Result<Outcome, Limit> {
    let mut effort = FIRST_TURN.min(max_effort);
    while !searches.is_empty() {
        for mut search in std::mem::take(&mut searches) {
            let outcome = match &mut search {
                Turn::Solver(search) => search.survivor(tests, effort),
                Turn::Cases(cases) => cases.survivor(effort.saturating_mul(cases.share).min(max_effort)),
            };
            match outcome {
                Ok(Outcome::GaveUp) if effort < max_effort => searches.push(search),
                Ok(Outcome::GaveUp) | Err(Limit::Memory) => {}
                answer => return answer,
            }
        }
        effort = effort.saturating_mul(2).min(max_effort);
    }
    Ok(Outcome::GaveUp)
}
