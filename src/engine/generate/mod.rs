//! Writes a small complete suite.
//!
//! Everything here is a heuristic, and none of it is trusted: the suite that wins is checked as any other is.

mod cover;
mod distances;
mod draft;
mod flow;
mod greedy;
mod refine;
mod route;
mod separate;
mod splitting;
mod tour;
mod words;

use super::basis;
use super::fold::{Fold, Spare};
use super::names;
use super::problem::Problem;
use super::relax::bits;
use super::search::{Outcome, Search};
use super::trim::trim;
use super::verify;
use crate::budget::Limit;
use crate::machine::{Test, cost, total_wait, without_prefixes};
use draft::Draft;
use separate::Separator;

pub(super) fn tune(name: &'static str, default: f32) -> f32 {
    thread_local! { static C: std::cell::RefCell<Vec<(&'static str, f32)>> = Default::default(); }
    C.with_borrow_mut(|c| {
        if let Some(e) = c.iter().find(|e| std::ptr::eq(e.0, name)) { return e.1; }
        let v = std::env::var(name).map_or(default, |v| v.parse().unwrap());
        c.push((name, v));
        v
    })
}
macro_rules! dbgp { ($($t:tt)*) => { if tune("DEBUG", 0.0) > 0.0 { eprintln!("[{:?}] {}", std::time::SystemTime::now().duration_since(std::time::UNIX_EPOCH).unwrap().as_millis() % 100000, format!($($t)*)); } } }

/// The tests that complete `kept`, whose waits are rounded.
pub(super) fn generate(problem: &Problem, kept: &[Test]) -> Result<Vec<Test>, Limit> {
    if verify::survivor(problem, kept)?.is_none() {
        return Ok(Vec::new());
    }
    dbgp!("start");
    let mut all = [kept, &without_prefixes(propose(problem, kept)?)].concat();
    dbgp!("proposed");
    while let Some(survivor) = verify::survivor(problem, &all)? {
        debug_assert!(false, "the proposed suite is incomplete");
        refine::catch(&problem.goal, &survivor, &mut all, kept.len());
    }
    dbgp!("verified");
    Ok(all.split_off(kept.len()))
}

fn propose(problem: &Problem, kept: &[Test]) -> Result<Vec<Test>, Limit> {
    if tour::has_output_faults_only(&problem.domain) {
        return tour::tour(problem, kept);
    }
    let mut suites = Vec::new();
    let is_broad = problem.relaxed.as_ref().is_some_and(|relaxed| 2 * bits(&problem.domain) > bits(relaxed));
    if !problem.is_symmetric() {
        suites.extend(as_named(problem, kept, tune("EFFORT", 300_000.0) as u64)?);
        dbgp!("named {:?}", suites.last().map(|s| cost(s)));
    }
    if suites.is_empty() || is_broad {
        suites.extend(by_basis(problem, kept)?);
        dbgp!("basis {:?}", suites.last().map(|s| cost(s)));
    }
    if suites.is_empty() {
        suites.extend(as_named(problem, kept, u64::MAX)?);
    }
    let mut best = suites.into_iter().min_by_key(|tests| (cost(tests), total_wait(tests))).ok_or(Limit::Memory)?;
    let mut search = Search::new(problem, &problem.domain);
    let effort = tune("TRIM", 30_000.0) as u64;
    if cost(&best) < 500 {
        let order = 0..best.len();
        trim(&mut best, order, |tests, _| {
            Ok(search.effort() < effort && matches!(search.survivor_assuming(&[kept, tests].concat(), effort)?, Outcome::NoSurvivor))
        })?;
        dbgp!("trimmed {} effort {}", cost(&without_prefixes(best.clone())), search.effort());
    }
    Ok(best)
}

fn as_named(problem: &Problem, kept: &[Test], effort: u64) -> Result<Option<Vec<Test>>, Limit> {
    let (spec, budget) = (&problem.domain.spec, problem.budget);
    let mut draft = Draft::new(Fold::of(&problem.domain, spec, kept, budget)?, budget);
    if tune("GREEDY", 1.0) > 0.0 {
        prove_all(&mut draft, &mut Separator::new(&problem.goal, spec, 0), |_| Ok(()))?;
    }
    dbgp!("named greedy {} {}", cost(&draft.tests), draft.fold.is_complete());
    if draft.fold.is_complete() {
        return Ok(Some(draft.tests));
    }
    let narrowed = draft.fold.narrowed();
    let mut search = Search::new(problem, &narrowed);
    let done = refine::refine(problem, &mut search, kept, &mut draft.tests, effort)?;
    dbgp!("effort {}", search.effort());
    Ok(done.then_some(draft.tests))
}

fn prove_all(draft: &mut Draft, separator: &mut Separator, mut learn: impl FnMut(&mut Fold) -> Result<(), Limit>) -> Result<(), Limit> {
    let mut open = u64::MAX;
    loop {
        draft.fold.saturate(draft.budget)?;
        let now = draft.fold.narrowed().slot_sizes().sum();
        if draft.fold.is_complete() || std::mem::replace(&mut open, now) == now {
            return Ok(());
        }
        greedy::prove_inputs(draft, separator)?;
        learn(&mut draft.fold)?;
        greedy::prove_timers(draft, separator)?;
    }
}

fn by_basis(problem: &Problem, kept: &[Test]) -> Result<Option<Vec<Test>>, Limit> {
    let (goal, budget) = (&problem.goal, problem.budget);
    let Some(relaxed) = &problem.relaxed else { return Ok(None) };
    let mut draft = Draft::new(Fold::of(relaxed, goal, kept, budget)?, budget);
    let mut separator = Separator::new(goal, goal, tune("SEED", 0.0) as u64);
    let pins = splitting::establish(&mut draft, &mut separator, basis::shortest(goal))?;
    dbgp!("basis {} cost {}", pins.len(), cost(&draft.tests));
    draft.fold.pin(&pins);
    let spare = Spare::new(&draft.fold);
    if spare.count > 0 && !problem.is_timed() {
        greedy::prove_with_spares(&mut draft, &mut separator, tune("TWINS", 1.0) > 0.0)?;
        return Ok(Some(draft.tests));
    }
    let learn = |fold: &mut Fold| if problem.is_timed() && !problem.is_symmetric() { names::restrict_timers(fold, &problem.domain, budget).map(drop) } else { Ok(()) };
    prove_all(&mut draft, &mut separator, learn)?;
    dbgp!("basis greedy {} {}", cost(&draft.tests), draft.fold.is_complete());
    if !draft.fold.is_complete() {
        let (narrowed, names) = (draft.fold.narrowed(), names::possible(&draft.fold, &problem.domain, budget)?);
        let mut search = Search::renamed(problem, &narrowed, &pins, &names)?;
        refine::refine(problem, &mut search, kept, &mut draft.tests, u64::MAX)?;
    }
    Ok(Some(draft.tests))
}
