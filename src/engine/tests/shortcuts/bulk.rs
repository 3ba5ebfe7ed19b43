//! The shortcuts for large specs, and the levels of effort.

use fastrand::Rng;

use super::folds::assert_holds;
use super::samples::Sample;
use crate::budget::Budget;
use crate::engine::fold::Fold;
use crate::engine::naming::basis;
use crate::engine::naming::clashes::clashes;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::problem::Problem;
use crate::engine::tests::for_seeds;
use crate::engine::tuning::Tuning;
use crate::engine::{Effort, Engine, Method, check, generate, oracle};
use crate::machine::{IdSet, MutationMachine, Step, Test, cost};

fn chaos(rng: &mut Rng, shape: &Shape) -> MutationMachine {
    let mut domain = MutationMachine::new(random::spec(rng, shape), shape.outputs);
    domain.choices.iter_mut().for_each(|choices| choices.add(&IdSet::all(shape.outputs), &IdSet::all(shape.states)));
    domain
}

fn untimed(states: usize, inputs: usize) -> Shape {
    Shape { states, inputs, outputs: 2, unit: None, max_mutants: None, timers: None }
}

/// So few tests that a word is often unknown in some states, with the single faults that pass them.
fn sparse(rng: &mut Rng) -> Sample {
    let shape = untimed(rng.usize(3..=4), 3);
    let (domain, tests) = (chaos(rng, &shape), random::walks(rng, &shape, 14, 5));
    let singles = random::faults(&domain).into_iter().map(|fault| random::with_fault(&domain, fault));
    let passing = singles.filter(|mutant| oracle::passes(&domain.spec, mutant, &tests)).collect();
    let tests = Problem::new(&domain, Tuning::TINY, &Budget::default()).round(&tests).into_owned();
    Sample { domain, tests, passing, is_enumerated: false }
}

#[test]
fn a_fold_that_hurries_holds_every_passing_mutant() {
    for_seeds(3000, &["Identifier", "proved", "not proved"], |rng, tally| {
        let (sample, budget) = (if rng.bool() { Sample::new(rng) } else { sparse(rng) }, Budget::default());
        let problem = Problem::new(&sample.domain, Tuning::TINY, &budget);
        let mut fold = Fold::of(problem.relaxed.as_ref().unwrap(), &problem.goal, &sample.tests, &budget).unwrap();
        let pins = basis::find(&fold, &budget).unwrap();
        if pins.len() == sample.domain.states() && !problem.is_timed() {
            fold.pin(&pins);
            fold.hurry();
            tally.note_shortcuts(|| fold.review_all(&budget)).unwrap();
            assert!(!(fold.is_complete() && sample.has_known_survivor()), "{sample:?}");
            assert_holds(rng, &fold, &pins, &sample);
            tally.note(if fold.is_complete() { "proved" } else { "not proved" }, true);
        }
    });
}

#[test]
fn clashes_are_the_pairs_that_are_not_apart() {
    for_seeds(100, &["a clash", "a pair apart"], |rng, tally| {
        let (shape, budget) = (untimed(rng.usize(2..90), 3), Budget::default());
        let domain = chaos(rng, &shape);
        let pins = basis::shortest(&domain.spec);
        let words: Vec<Test> = (0..8).map(|_| (0..4).map(|_| Step::now(rng.usize(..3))).collect()).collect();
        let tests = pins.iter().flat_map(|pin| words.iter().map(|word| [&pin.steps[..], &word[..]].concat()));
        let tests: Vec<_> = pins.iter().map(|pin| pin.steps.clone()).chain(tests.filter(|_| rng.bool())).collect();
        let tree = Fold::of(&domain, &domain.spec, &tests, &budget).unwrap();
        let nodes: Vec<_> = pins.iter().map(|pin| (tree.find(pin).unwrap(), pin.state)).collect();
        let pairs = (0..nodes.len()).flat_map(|later| (0..later).map(move |other| (later, other)));
        let (apart, plain): (Vec<_>, Vec<_>) = pairs.partition(|&(a, b)| tree.apart(nodes[a].0, nodes[b].0));
        assert_eq!(clashes(&tree, &nodes, &budget).unwrap(), plain);
        tally.note("a clash", !plain.is_empty());
        tally.note("a pair apart", !apart.is_empty());
    });
}

/// With more states than a word has bits. The slower way is the judge, and a cut test must not go unnoticed.
#[test]
fn a_suite_that_was_written_in_bulk_is_complete() {
    for_seeds(30, &["Identifier"], |rng, tally| {
        let (shape, budget) = (untimed(rng.usize(60..140), 4), Budget::default());
        let domain = chaos(rng, &shape);
        let hasty = Method { engine: Engine::Tree, tuning: Tuning { effort: Effort::Quick, ..Tuning::TINY } };
        if Problem::new(&domain, hasty.tuning, &budget).is_large() {
            let mut tests = tally.note_shortcuts(|| generate(&domain, &[], hasty, &budget)).unwrap();
            assert!(check(&domain, &tests, Engine::Tree, &budget).unwrap().is_none());
            let mut mutant = domain.spec.clone();
            mutant.transitions[rng.usize(..4 * shape.states)].target = rng.usize(..shape.states);
            random::spare(&domain.spec, &mutant, &mut tests);
            if !oracle::conforms(&domain.spec, &mutant) {
                oracle::assert_witness(&domain, &tests, &check(&domain, &tests, hasty, &budget).unwrap().unwrap());
            }
        }
    });
}

#[test]
fn every_effort_gives_a_complete_suite_and_a_higher_one_no_dearer() {
    for_seeds(200, &["normal is cheaper"], |rng, tally| {
        let shape = if rng.bool() { Shape::small(rng) } else { Shape::with_timers(rng) };
        let domain = random::domain(rng, &shape);
        let costs = [Effort::Quick, Effort::Normal, Effort::Thorough].map(|effort| {
            let method = Method { engine: Engine::Tree, tuning: Tuning { effort, ..Tuning::TINY } };
            let tests = generate(&domain, &[], method, &Budget::default()).unwrap();
            assert!(oracle::is_complete(&domain, &tests), "{effort:?} makes {tests:?} for {domain:?}");
            cost(&tests)
        });
        assert!(costs.is_sorted_by(|a, b| a >= b), "{costs:?} for {domain:?}");
        tally.note("normal is cheaper", costs[1] < costs[0]);
    });
}
