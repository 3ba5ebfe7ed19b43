//! Spare states beside timeouts: the count of states that time out, and the twin rule with waits.

use fastrand::Rng;

use crate::budget::Budget;
use crate::engine::fold::Fold;
use crate::engine::naming::{basis, pinned};
use crate::engine::oracle;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::problem::Problem;
use crate::engine::search::{Outcome, SatSearch};
use crate::engine::tests::{Tally, for_seeds};
use crate::engine::tuning::Tuning;
use crate::engine::{Effort, Engine, Method, generate};
use crate::machine::{IdSet, MutationMachine, Test, Time};

const KINDS: &[&str] = &["Idle", "Twin", "TwinProbe", "proved", "incomplete"];

/// A spec with all the timeouts that its domain has room for. Each may shift, and `extra` states have none.
fn shifted(rng: &mut Rng, shape: &Shape, extra: usize) -> MutationMachine {
    loop {
        let mut domain = MutationMachine::new(random::spec(rng, shape), shape.outputs);
        (0..extra).for_each(|_| _ = domain.add_state(None));
        let all = IdSet::all(domain.states());
        domain.choices.iter_mut().for_each(|choices| choices.add(&IdSet::all(shape.outputs), &all));
        for (choices, timeout) in domain.timeouts.iter_mut().zip(&domain.spec.timeouts) {
            let Some(timeout) = timeout else { continue };
            let targets = if rng.bool() { all.clone() } else { IdSet::one(timeout.target) };
            choices.add(timeout.after, &targets);
            choices.add(Time::whole(rng.u128(1..7)), &targets);
            choices.never = rng.bool();
        }
        let budget = Budget::default();
        let problem = Problem::new(&domain, Tuning::TINY, &budget);
        if problem.timed_states().is_some() && problem.spare_states() == extra {
            return domain;
        }
    }
}

fn shape(states: usize, inputs: usize) -> Shape {
    Shape { states, inputs, outputs: 2, unit: Some(Time::ONE), max_mutants: None, timers: None }
}

/// Whether counting alone proves the tests complete.
fn is_proved(problem: &Problem, tests: &[Test], tally: &mut Tally) -> bool {
    let (tests, budget) = (problem.round(tests), problem.budget);
    let mut fold = Fold::of(problem.relaxed.as_ref().unwrap(), &problem.goal, &tests, budget).unwrap();
    let pins = basis::find(&fold, budget).unwrap();
    fold.pin(&pins);
    let most = problem.timed_states().unwrap();
    let proved = pins.len() == problem.goal.reachable_states().count()
        && tally.note_shortcuts(|| pinned::with_idle_spares(most, &mut fold, budget)).unwrap();
    tally.note("proved", proved);
    proved
}

fn suite(domain: &MutationMachine) -> Vec<Test> {
    let method = Method { engine: Engine::Tree, tuning: Tuning { effort: Effort::Quick, ..Tuning::TINY } };
    generate(domain, &[], method, &Budget::default()).unwrap()
}

/// A suite that counting proves, and that has little to spare.
fn barely_proved(rng: &mut Rng, shape: &Shape, problem: &Problem, tally: &mut Tally) -> Vec<Test> {
    let mut tests = [suite(&problem.domain), random::walks(rng, shape, 300, 5)].concat();
    rng.shuffle(&mut tests);
    for size in [64, 8, 1] {
        for start in (0..tests.len()).step_by(size).rev() {
            let rest = [&tests[..start], &tests[tests.len().min(start + size)..]].concat();
            if is_proved(problem, &rest, &mut Tally::default()) {
                tests = rest;
            }
        }
    }
    is_proved(problem, &tests, tally);
    tests
}

#[test]
fn a_suite_that_counting_proves_catches_every_mutant() {
    for_seeds(100, KINDS, |rng, tally| {
        let (shape, budget) = (shape(rng.usize(2..=3), 1), Budget::default());
        let domain = shifted(rng, &shape, 1);
        let problem = Problem::new(&domain, Tuning::TINY, &budget);
        let tests = barely_proved(rng, &shape, &problem, tally);
        let is_complete = oracle::is_complete(&domain, &tests);
        assert!(is_complete || !is_proved(&problem, &tests, tally), "{tests:?} for {domain:?}");
        tally.note("incomplete", !oracle::is_complete(&domain, &tests[1..]));
    });
}

/// With more inputs and spare states than can be enumerated.
#[test]
fn the_plain_encoding_finds_no_survivor_where_counting_finds_none() {
    for_seeds(60, KINDS, |rng, tally| {
        let (shape, extra) = (shape(rng.usize(2..=3), 2), 1 + usize::from(rng.u8(..6) == 0));
        let (domain, budget) = (shifted(rng, &shape, extra), Budget::default());
        let problem = Problem::new(&domain, Tuning::TINY, &budget);
        let mut tests = barely_proved(rng, &shape, &problem, tally);
        for _ in 0..3 {
            let outcome = SatSearch::new(&problem).survivor(&problem.round(&tests), 100_000).unwrap();
            let survives = matches!(outcome, Outcome::Survivor(_));
            assert!(!(survives && is_proved(&problem, &tests, tally)), "{tests:?} for {domain:?}");
            tally.note("incomplete", survives);
            random::damage(rng, &shape, &mut tests);
        }
    });
}
