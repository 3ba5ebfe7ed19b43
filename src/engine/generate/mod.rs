//! Writes a small complete suite.
//!
//! Where timers run on across inputs or faults are few, faults are [chased](chase). Otherwise output faults alone need a [`tour`], and
//! else a [`Writer`] proves slot after slot, with the states named as in the domain or by a basis, and the solver
//! [refines](refine) whatever that leaves open. A large spec's slots are proved in [`bulk`]. Where both namings are
//! promising we try both. All of it is heuristic and none of it is trusted: the cheapest suite that [`verify`] proves,
//! just as `check` will, is the answer.

mod bargains;
mod beam;
mod bulk;
mod chase;
mod cover;
mod distances;
mod draft;
mod flow;
mod greedy;
mod improve;
mod overlap;
mod place;
mod refine;
mod rival;
mod route;
mod separate;
mod spares;
mod splitting;
mod tour;
mod ways;
mod words;
mod writer;

use std::cmp::Reverse;

use super::minimize::{dearest_first, shorten};
use super::naming::relax::{is_broad, relax};
use super::parallel::both;
use super::problem::Problem;
use super::search::{Outcome, SatSearch};
use super::tuning::Effort;
use super::verify;
use crate::budget::Limit;
use crate::machine::{IdSet, MutationMachine, Test, cost, distinguish, price, without_prefixes};
use improve::{Allowance, improve};
use refine::View;
use writer::{Writer, Written};

/// The solver's effort on a suite that we can do without, and on proving it again.
const SOME_EFFORT: u64 = 400_000;
/// The same with states as named, where inputs may do anything and names count for little, and where spare states make
/// the other way dear.
const CHAOS_EFFORT: u64 = SOME_EFFORT / 8;
const SPARE_EFFORT: u64 = SOME_EFFORT * 4;
/// The solver's effort on dropping steps.
const TRIMMING_EFFORT: u64 = 20_000;
/// The effort on a suite for two faults or more, before the one for any number is taken.
const FEW_FAULTS_EFFORT: u64 = 15_000_000;
/// Up to this cost times states, a suite that was written in bulk is also written slot by slot, which takes seconds.
const MAX_CAREFUL_SIZE: u64 = 35_000_000;
/// Beyond so many slots there is time for only one way to write a suite, beside the quick one.
const MANY_SLOTS: usize = 20_000;
/// The most words that the spare states may call for.
const MAX_WORDS: f64 = 2e6;

/// The tests that complete `kept`, whose waits are rounded.
pub(super) fn generate(problem: &Problem, kept: &[Test]) -> Result<Vec<Test>, Limit> {
    if verify::survivor(problem, kept)?.is_none() {
        return Ok(Vec::new());
    }
    let mut suites = proposals(problem, kept)?;
    // The last proposal is proved whatever that takes. A cheaper one must be quick to check.
    let sure = suites.pop().ok_or(Limit::Memory)?;
    suites.retain(|tests| price(tests) < price(&sure));
    suites.sort_by_key(|tests| price(tests));
    let cheapest = trimmed(problem, kept, suites.first().unwrap_or(&sure))?;
    problem.budget.report("checking the suite", 0, 0);
    for tests in cheapest.into_iter().chain(suites) {
        if let Outcome::NoSurvivor = verify::decide(problem, &[kept, &tests].concat(), SOME_EFFORT)? {
            return Ok(tests);
        }
    }
    let mut all = kept.iter().cloned().chain(sure).collect::<Vec<_>>();
    while let Some(survivor) = verify::survivor(problem, &all)? {
        debug_assert!(false, "the proposed suite is incomplete");
        all.extend(distinguish(&problem.goal, &survivor, problem.budget)?);
    }
    Ok(all.split_off(kept.len()))
}

/// Complete suites, of which the last is the likeliest to be quick to prove. None if memory ran out.
fn proposals(problem: &Problem, kept: &[Test]) -> Result<Vec<Vec<Test>>, Limit> {
    if problem.domain.max_faults.is_some() {
        return for_few_faults(problem, kept);
    } else if !problem.has_one_clock {
        return chase::proposals(problem, kept, u64::MAX);
    }
    if tour::has_output_faults_only(&problem.domain) {
        return Ok(vec![without_prefixes(tour::tour(problem, kept)?)]);
    }
    if problem.is_symmetric() {
        return Ok(Vec::from_iter(by_basis(problem, kept, u64::MAX)?));
    }
    let spare = problem.spare_states() > 0;
    let anything = (problem.domain.states() * problem.domain.outputs) as u64;
    let is_chaos = problem.domain.choices.iter().all(|choices| choices.len() == anything);
    let effort = if is_chaos {
        CHAOS_EFFORT
    } else if spare {
        SPARE_EFFORT
    } else {
        SOME_EFFORT
    };
    let is_huge = problem.is_large() && is_broad(&problem.domain) && problem.domain.choices.len() > MANY_SLOTS / 4;
    let named = if is_huge { None } else { as_named(problem, kept, effort)? };
    let may_be_beaten = |tests: &Vec<Test>| {
        is_broad(&problem.domain) && !problem.has_timed_spares() && cost(tests) as f64 > words_for_chaos(problem)
    };
    let based = match &problem.relaxed {
        _ if !named.as_ref().is_none_or(may_be_beaten) => None,
        // Exactly the suite that `chaos` gets, so that a narrower domain never costs more.
        Some(relaxed) if !problem.is_timed() => {
            or_none(generate(&Problem::new(relaxed, problem.tuning, problem.budget), kept))?
        }
        _ => by_basis(problem, kept, if named.is_some() { SOME_EFFORT } else { u64::MAX })?,
    };
    if named.is_none() && based.is_none() {
        return Ok(Vec::from_iter(as_named(problem, kept, u64::MAX)?));
    }
    Ok(named.into_iter().chain(based).collect())
}

/// The suite for any number of faults will do too. It is written if that is quick, or if chasing takes too long.
fn for_few_faults(problem: &Problem, kept: &[Test]) -> Result<Vec<Vec<Test>>, Limit> {
    let unbounded = problem.domain.unbounded();
    let wider = Problem::new(&unbounded, problem.tuning, problem.budget);
    let is_quick = wider.has_one_clock && wider.spare_states() == 0;
    let effort = match problem.domain.max_faults {
        Some(1) => u64::MAX,
        _ if is_quick => FEW_FAULTS_EFFORT,
        _ => 4 * FEW_FAULTS_EFFORT,
    };
    let mut suites = chase::proposals(problem, kept, effort)?;
    if is_quick || suites.is_empty() {
        suites.extend(or_none(generate(&wider, &wider.round(kept)))?);
    }
    suites.sort_by_key(|tests| Reverse(price(tests)));
    Ok(suites)
}

/// About the least that a suite for `chaos` costs: a word for each slot, and for each way on through the spare states.
fn words_for_chaos(problem: &Problem) -> f64 {
    let (inputs, states) = (problem.goal.inputs as f64, problem.goal.reachable_states().count() as f64);
    states * inputs.powf(problem.spare_states() as f64 + 1.0)
}

/// Running out of memory in one way leaves the others to try.
fn or_none<T>(result: Result<T, Limit>) -> Result<Option<T>, Limit> {
    match result {
        Err(Limit::Memory) => Ok(None),
        result => result.map(Some),
    }
}

fn as_named(problem: &Problem, kept: &[Test], max_effort: u64) -> Result<Option<Vec<Test>>, Limit> {
    let mut writer = Writer::named(problem, kept)?;
    let Some(written) = or_none(writer.write())? else { return Ok(None) };
    if written.is_proved {
        let allowance = Allowance::as_named(cost(&written.tests), problem.tuning);
        return improve(&mut writer, &problem.domain.spec, written.tests, allowance, problem.budget).map(Some);
    }
    Ok(or_none(refine::refine(problem, View::Named, kept, written.tests, max_effort))?.flatten())
}

fn by_basis(problem: &Problem, kept: &[Test], max_effort: u64) -> Result<Option<Vec<Test>>, Limit> {
    // Folding proves nothing while spare states may time out, so the writer must leave them out.
    let targets = if problem.has_timed_spares() {
        problem.goal.reachable_states().collect()
    } else {
        IdSet::all(problem.domain.states())
    };
    let Some(relaxed) = relax(&problem.domain, &targets).filter(|_| words_for_chaos(problem) <= MAX_WORDS) else {
        return Ok(None);
    };
    let in_bulk = if problem.is_large() { in_bulk(problem, &relaxed, kept)? } else { None };
    if in_bulk.as_deref().is_some_and(|tests| is_dear(problem, tests)) {
        return Ok(in_bulk);
    }
    let attempt = |seed| {
        let mut writer = Writer::by_basis(problem, &relaxed, kept, seed)?;
        let mut written = writer.write()?;
        if written.is_proved {
            let allowance = Allowance::by_basis(cost(&written.tests), problem.spare_states() > 0, problem.tuning);
            written.tests = improve(&mut writer, &problem.goal, written.tests, allowance, problem.budget)?;
        }
        Ok(written)
    };
    let (first, second) = both(|| or_none(attempt(0)), || or_none(attempt(1)));
    let in_bulk = in_bulk.map(|tests| Written { tests, is_proved: true });
    let best = first?
        .into_iter()
        .chain(second?)
        .chain(in_bulk)
        .min_by_key(|written| (!written.is_proved, price(&written.tests)));
    match best {
        Some(written) if written.is_proved => Ok(Some(written.tests)),
        Some(written) => {
            Ok(or_none(refine::refine(problem, View::ByBasis, kept, written.tests, max_effort))?.flatten())
        }
        None => Ok(None),
    }
}

/// Whether a suite is too large, for the effort that was asked for, to be written slot by slot.
fn is_dear(problem: &Problem, tests: &[Test]) -> bool {
    cost(tests) as u64 * problem.domain.states() as u64 > MAX_CAREFUL_SIZE * problem.tuning.polish().min(2)
}

/// The quick suite, or a cheaper one if that is dear and there is effort to spare.
fn in_bulk(problem: &Problem, relaxed: &MutationMachine, kept: &[Test]) -> Result<Option<Vec<Test>>, Limit> {
    let attempt = |effort, seed| {
        let written = or_none(Writer::by_basis(problem, relaxed, kept, seed)?.write_in_bulk(effort))?;
        Ok(written.filter(|written| written.is_proved).map(|written| written.tests))
    };
    type Attempt = Result<Option<Vec<Test>>, Limit>;
    let cheaper = |(one, other): (Attempt, Attempt)| Ok(one?.into_iter().chain(other?).min_by_key(|tests| cost(tests)));
    let (quick, effort) = (|| attempt(Effort::Quick, 0), problem.tuning.effort);
    if effort > Effort::Quick && relaxed.choices.len() > MANY_SLOTS {
        return cheaper(both(quick, || attempt(effort, 0)));
    }
    match quick()? {
        Some(tests) if effort > Effort::Quick && is_dear(problem, &tests) => {
            cheaper((Ok(Some(tests)), cheaper(both(|| attempt(effort, 0), || attempt(effort, 1)))))
        }
        tests => Ok(tests),
    }
}

/// The suite without the steps that the solver can quickly show it does not need, if there are any.
fn trimmed(problem: &Problem, kept: &[Test], tests: &[Test]) -> Result<Option<Vec<Test>>, Limit> {
    let size = (cost(tests) + cost(kept)) as u64 * problem.domain.states() as u64;
    if !problem.has_one_clock || problem.tuning.effort == Effort::Quick || size > TRIMMING_EFFORT {
        return Ok(None);
    }
    let (mut shorter, mut search) = (tests.to_vec(), SatSearch::new(problem));
    for index in dearest_first(tests) {
        shorten(&mut shorter, index, |tests| {
            let outcome = search.survivor_assuming(&[kept, tests].concat(), TRIMMING_EFFORT)?;
            Ok(matches!(outcome, Outcome::NoSurvivor))
        })?;
    }
    Ok(Some(without_prefixes(shorter)).filter(|shorter| cost(shorter) < cost(tests)))
}
