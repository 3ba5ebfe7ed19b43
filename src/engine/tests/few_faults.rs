//! `at most K faults` against enumeration: counts, each search by itself, generated suites and minimized ones.

use fastrand::Rng;
use num_bigint::BigUint;

use super::for_seeds;
use crate::budget::Budget;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::problem::Problem;
use crate::engine::replay::{Few, View};
use crate::engine::search::Outcome;
use crate::engine::tuning::Tuning;
use crate::engine::{Effort, Engine, Method, check, generate, minimize, oracle};
use crate::machine::{IdSet, MutationMachine, Test, representatives};

/// With and without named timers.
fn bounded_domain(rng: &mut Rng) -> (Shape, MutationMachine) {
    loop {
        let shape =
            if rng.bool() { Shape { max_mutants: Some(3000), ..Shape::small(rng) } } else { Shape::with_timers(rng) };
        let mut domain = random::domain(rng, &shape);
        domain.limit_faults([1, 1, 2, 2, 2, 3][rng.usize(..6)]);
        if domain.max_faults.is_some() && domain.base.iter().all(Option::is_some) {
            return (shape, domain);
        }
    }
}

#[test]
fn each_search_finds_a_survivor_just_if_there_is_one() {
    let kinds = ["complete", "complete only for few faults", "survivors have several faults", "FewFaults"];
    for_seeds(800, &kinds, |rng, tally| {
        let ((shape, domain), budget) = (bounded_domain(rng), Budget::default());
        assert_eq!(domain.mutants(), BigUint::from(oracle::machines(&domain).count() - 1));
        // A suite for one fault fewer is the hardest to tell from a complete one.
        let fewer =
            MutationMachine { max_faults: domain.max_faults.map(|most| most - rng.usize(..2)), ..domain.clone() };
        let tests = random::suite(rng, &shape, &fewer);
        let mut survivors =
            oracle::machines(&domain).filter(|it| oracle::survives(&domain.spec, it, &tests)).peekable();
        let is_complete = survivors.peek().is_none();

        let problem = Problem::new(&domain, Tuning::any(rng), &budget);
        let (mut few, mut view) = (Few::new(&domain, &budget), View::named(&problem).unwrap());
        tests.iter().for_each(|test| few.require(test).and(view.require(test)).unwrap());
        for outcome in [tally.note_shortcuts(|| few.survivor(u64::MAX)), view.survivor(u64::MAX)] {
            match outcome.unwrap() {
                Outcome::Survivor(survivor) => oracle::assert_survivor(&domain, &tests, &survivor),
                outcome => assert!(is_complete && matches!(outcome, Outcome::NoSurvivor), "{tests:?} for {domain:?}"),
            }
        }
        let witness = check(&domain, &tests, Engine::Tree, &budget).unwrap();
        assert_eq!(witness.inspect(|it| oracle::assert_witness(&domain, &tests, it)).is_none(), is_complete);

        tally.note("complete", is_complete);
        tally.note("complete only for few faults", is_complete && !oracle::is_complete(&domain.unbounded(), &tests));
        tally.note("survivors have several faults", !is_complete && survivors.all(|it| domain.faults(&it).len() > 1));
    });
}

#[test]
fn generated_and_minimized_suites_are_complete() {
    for_seeds(300, &["incomplete for any number of faults", "minimized"], |rng, tally| {
        let ((shape, domain), budget) = (bounded_domain(rng), Budget::default());
        let (method, count) = (Method { engine: Engine::Tree, tuning: Tuning::any(rng) }, rng.usize(..3));
        let kept = random::walks(rng, &shape, count, 5);
        let tests = [kept.clone(), generate(&domain, &kept, method, &budget).unwrap()].concat();
        assert!(oracle::is_complete(&domain, &tests), "{tests:?} for {domain:?}");
        assert!(!domain.has_one_clock() || tests[kept.len()..].iter().flatten().all(|step| step.input.is_some()));

        let lengths = minimize(&domain, &tests, Effort::Normal, &budget).unwrap().ok().unwrap().lengths;
        let mut shorter: Vec<Test> = tests.iter().zip(lengths).map(|(test, length)| test[..length].to_vec()).collect();
        assert!(oracle::is_complete(&domain, &shorter), "{shorter:?} for {domain:?}");
        tally.note("incomplete for any number of faults", !oracle::is_complete(&domain.unbounded(), &shorter));
        tally.note("minimized", shorter != tests);
        if rng.choice(shorter.iter_mut()).and_then(Vec::pop).is_some() {
            assert!(!oracle::is_complete(&domain, &shorter), "{shorter:?} for {domain:?}");
        }
    });
}

#[test]
fn a_suite_for_any_number_of_faults_is_quickly_proved_for_many() {
    for_seeds(8, &["AnyNumber"], |rng, tally| {
        let shape = Shape { states: 12, inputs: 4, outputs: 3, unit: None, max_mutants: None, timers: None };
        let (mut domain, budget) = (MutationMachine::new(random::spec(rng, &shape), shape.outputs), Budget::default());
        domain
            .choices
            .iter_mut()
            .for_each(|choices| choices.add(&IdSet::all(shape.outputs), &IdSet::all(shape.states)));
        if representatives(&domain.spec).into_iter().eq(0..shape.states) && !domain.spec.reachable().contains(&false) {
            let mut tests = generate(&domain, &[], Engine::Tree, &budget).unwrap();
            domain.limit_faults(8);
            assert!(tally.note_shortcuts(|| check(&domain, &tests, Engine::Tree, &budget)).unwrap().is_none());
            tests.truncate(tests.len() / 2);
            oracle::assert_witness(&domain, &tests, &check(&domain, &tests, Engine::Tree, &budget).unwrap().unwrap());
        }
    });
}
