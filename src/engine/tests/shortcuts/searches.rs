//! Each search gives the right verdict without the others.

use super::samples::Sample;
use crate::budget::Budget;
use crate::engine::cases::Cases;
use crate::engine::fold::Fold;
use crate::engine::naming::{basis, pinned};
use crate::engine::problem::Problem;
use crate::engine::search::{Outcome, SatSearch};
use crate::engine::tests::for_seeds;
use crate::engine::tuning::Tuning;
use crate::engine::{neighbours, oracle, verify};
use crate::machine::{IdSet, Machine, MutationMachine, Step, Test, Time, Timeout, Transition};

/// Enough for nearly all samples, and keeps the few hard ones short.
const EFFORT: u64 = 20_000;

/// Holds a search against what is known of the samples. It returns `None` where it has nothing to say.
fn assert_exact(seeds: u64, shortcuts: &[&str], search: impl Fn(&Problem, &[Test]) -> Option<Outcome>) {
    for_seeds(seeds, &[shortcuts, &["complete", "incomplete"]].concat(), |rng, tally| {
        let (sample, budget) = (Sample::new(rng), Budget::default());
        let problem = Problem::new(&sample.domain, Tuning::any(rng), &budget);
        match tally.note_shortcuts(|| search(&problem, &sample.tests)) {
            Some(Outcome::Survivor(survivor)) => {
                oracle::assert_survivor(&sample.domain, &sample.tests, &survivor);
                tally.note("incomplete", true);
            }
            Some(Outcome::NoSurvivor) => {
                assert!(!sample.has_known_survivor(), "{sample:?}");
                if !sample.is_enumerated {
                    let plain = SatSearch::new(&problem).survivor(&sample.tests, EFFORT).unwrap();
                    assert!(!matches!(plain, Outcome::Survivor(_)), "{sample:?}");
                }
                tally.note("complete", true);
            }
            Some(Outcome::GaveUp) | None => {}
        }
    });
}

/// The relaxed fold, unless it proves the suite complete.
fn open_fold<'a>(problem: &'a Problem, tests: &[Test]) -> Option<Fold<'a>> {
    let mut fold = Fold::of(problem.relaxed.as_ref().unwrap(), &problem.goal, tests, problem.budget).unwrap();
    let pins = basis::find(&fold, problem.budget).unwrap();
    (!pinned::prove(problem.real(), &mut fold, &pins).unwrap()).then_some(fold)
}

#[test]
fn the_plain_encoding() {
    assert_exact(1500, &["Family", "LongWait"], |problem, tests| SatSearch::new(problem).survivor(tests, EFFORT).ok());
}

#[test]
fn the_solver_with_states_named_as_in_the_domain() {
    assert_exact(1500, &["Family", "LongWait"], |problem, tests| {
        let mut fold = Fold::of(&problem.domain, &problem.domain.spec, tests, problem.budget).unwrap();
        fold.saturate(problem.budget).unwrap();
        SatSearch::named(problem, &fold).survivor(tests, EFFORT).ok()
    });
}

#[test]
fn the_solver_with_states_named_by_a_basis() {
    assert_exact(1000, &["Family", "LongWait", "Renaming"], |problem, tests| {
        SatSearch::renamed(problem, &open_fold(problem, tests)?).unwrap().survivor(tests, EFFORT).ok()
    });
}

#[test]
fn cases_that_are_interrupted_and_resumed() {
    assert_exact(600, &["Split", "Places", "Notes"], |problem, tests| {
        let mut cases = Cases::new(problem, tests, &open_fold(problem, tests)?)?;
        let mut outcomes = [30, 300, EFFORT].into_iter().map(|effort| cases.survivor(effort).unwrap());
        outcomes.find(|outcome| !matches!(outcome, Outcome::GaveUp))
    });
}

#[test]
fn all_means_together() {
    let shortcuts = ["ProvedAsNamed", "ProvedByBasis", "Neighbour"];
    assert_exact(1500, &shortcuts, |problem, tests| verify::decide(problem, tests, EFFORT).ok());
}

#[test]
fn simulation_finds_a_survivor_with_one_fault_if_there_is_any() {
    for_seeds(1500, &["Neighbour"], |rng, tally| {
        let (Sample { domain, tests, passing, .. }, budget) = (Sample::new(rng), Budget::default());
        let (problem, base) = (Problem::new(&domain, Tuning::TINY, &budget), domain.base_mutant());
        let found = tally.note_shortcuts(|| neighbours::survivor(&problem, &domain, &tests, 0..domain.spec.states()));
        match found.unwrap() {
            Some(survivor) => oracle::assert_survivor(&domain, &tests, &survivor),
            None => {
                for mutant in &passing {
                    let transitions = mutant.transitions.iter().zip(&base.transitions).filter(|(a, b)| a != b);
                    let timeouts = mutant.timeouts.iter().zip(&base.timeouts).filter(|(a, b)| a != b);
                    let faults = transitions.count() + timeouts.count();
                    assert!(faults > 1 || oracle::conforms(&domain.spec, mutant), "{mutant:?} passes {tests:?}");
                }
            }
        }
    });
}

/// The spec waits 4 and then changes its answer. A mutant may pass through two copies of the first state on the way.
#[test]
fn a_family_holds_only_the_chains_of_timeouts_that_take_the_right_time() {
    for_seeds(1000, &["Family", "complete", "incomplete"], |rng, tally| {
        let transitions = (0..2).map(|state| Transition { output: state, target: state }).collect();
        let timeouts = vec![Some(Timeout::silent(Time::whole(4), 1)), None];
        let mut domain = MutationMachine::new(
            Machine { initial: 0, inputs: 1, transitions, timeouts, timers: Default::default() },
            2,
        );
        let (first, second) = (domain.add_state(Some(0)), domain.add_state(Some(0)));
        for (state, target) in [(0, first), (0, first), (first, 1), (first, second), (second, 1)] {
            domain.timeouts[state].add(Time::whole(rng.u128(1..4)), &IdSet::one(target));
        }
        let tests =
            vec![vec![Step::new(Time::whole(rng.u128(3..=4)), 0)], vec![Step::new(Time::whole(rng.u128(2..=5)), 0)]];
        let (budget, complete) = (Budget::default(), oracle::is_complete(&domain, &tests));
        let problem = Problem::new(&domain, Tuning::TINY, &budget);
        let outcome = tally.note_shortcuts(|| SatSearch::new(&problem).survivor(&problem.round(&tests), u64::MAX));
        assert_eq!(matches!(outcome.unwrap(), Outcome::NoSurvivor), complete, "{tests:?} for {domain:?}");
        tally.note(if complete { "complete" } else { "incomplete" }, true);
    });
}
