//! Minimized suites against enumeration and the plain encoding.

use fastrand::Rng;

use super::{Tally, for_seeds};
use crate::budget::Budget;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::problem::Problem;
use crate::engine::search::{Outcome, SatSearch};
use crate::engine::tuning::Tuning;
use crate::engine::{Effort, minimize, oracle};
use crate::machine::{MutationMachine, Test};

const KINDS: &[&str] = &["incomplete", "drops a test", "drops a tail"];

#[test]
fn a_minimized_suite_is_complete_and_needs_every_last_step() {
    for_seeds(500, KINDS, |rng, tally| assert_minimizes(Shape::small(rng), rng, tally));
}

#[test]
fn a_minimized_suite_with_timers_is_complete_and_needs_every_last_step() {
    for_seeds(300, KINDS, |rng, tally| assert_minimizes(Shape::with_timers(rng), rng, tally));
}

fn assert_minimizes(shape: Shape, rng: &mut Rng, tally: &mut Tally) {
    let domain = random::domain(rng, &shape);
    let tests = [random::suite(rng, &shape, &domain), random::walks(rng, &shape, 2, 8)].concat();
    let minimized = minimize(&domain, &tests, Effort::Normal, &Budget::default()).unwrap();
    tally.note("incomplete", minimized.is_err());
    let minimized = match minimized {
        Ok(minimized) => minimized,
        Err(witness) => return oracle::assert_witness(&domain, &tests, &witness),
    };
    assert_eq!((minimized.doubtful, minimized.lengths.len()), (0, tests.len()));
    let kept: Vec<Test> = tests.iter().zip(minimized.lengths).map(|(test, end)| test[..end].to_vec()).collect();
    assert!(oracle::is_complete(&domain, &kept), "{kept:?} for {domain:?}");
    for (index, test) in kept.iter().enumerate() {
        // What cannot lose its last step cannot be lost as a whole.
        let mut shorter = kept.clone();
        assert!(shorter[index].pop().is_none() || !oracle::is_complete(&domain, &shorter), "{test:?} in {kept:?}");
    }
    tally.note("drops a test", kept.iter().any(Vec::is_empty));
    tally.note("drops a tail", kept.iter().zip(&tests).any(|(kept, test)| (1..test.len()).contains(&kept.len())));
}

/// Here most steps are dropped on the word of a basis, which the dropping may have spoilt.
#[test]
fn a_minimized_suite_for_chaos_is_complete_and_needs_every_last_step() {
    for_seeds(150, &["complete"], |rng, tally| {
        let (shape, budget) = (
            Shape { states: rng.usize(2..=4), inputs: 2, outputs: 2, unit: None, max_mutants: None, timers: None },
            Budget::default(),
        );
        let narrow = MutationMachine::new(random::spec(rng, &shape), shape.outputs);
        let chaos = Problem::new(&narrow, Tuning::TINY, &budget).relaxed.unwrap();
        let problem = Problem::new(&chaos, Tuning::TINY, &budget);
        let mut tests = problem.round(&random::walks(rng, &shape, 40, 7)).into_owned();
        let Ok(minimized) = minimize(&chaos, &tests, Effort::Normal, &budget).unwrap() else { return };
        tests.iter_mut().zip(minimized.lengths).for_each(|(test, length)| test.truncate(length));
        tests.retain(|test| !test.is_empty());
        let is_complete =
            |tests: &[Test]| matches!(SatSearch::new(&problem).survivor(tests, u64::MAX).unwrap(), Outcome::NoSurvivor);
        assert!(is_complete(&tests), "{tests:?} for {:?}", chaos.spec);
        for index in 0..tests.len() {
            let mut shorter = tests.clone();
            shorter[index].pop();
            assert!(!is_complete(&shorter), "test {index} of {tests:?} for {:?}", chaos.spec);
        }
        tally.note("complete", true);
    });
}

#[test]
fn minimizing_that_stops_paying_leaves_a_complete_suite_and_more_effort_keeps_no_more() {
    for_seeds(100, &["stops", "goes on"], |rng, tally| {
        let (shape, budget) = (Shape::small(rng), Budget::default());
        let domain = random::domain(rng, &shape);
        let tests = [random::suite(rng, &shape, &domain), random::walks(rng, &shape, 2, 8)].concat();
        if !oracle::is_complete(&domain, &tests) {
            return;
        }
        let [quick, thorough] = [Effort::Quick, Effort::Thorough].map(|effort| {
            let problem = Problem::new(&domain, Tuning { effort, ..Tuning::TINY }, &budget);
            let tests = problem.round(&tests).into_owned();
            let minimized = minimize::minimize(&problem, tests.clone()).unwrap();
            let kept: Vec<Test> =
                tests.iter().zip(&minimized.lengths).map(|(test, &end)| test[..end].to_vec()).collect();
            assert!(oracle::is_complete(&domain, &kept), "{kept:?} for {domain:?}");
            minimized
        });
        assert!(quick.lengths.iter().zip(&thorough.lengths).all(|(quick, thorough)| thorough <= quick));
        tally.note("stops", quick.doubtful > 0);
        tally.note("goes on", thorough.doubtful < quick.doubtful);
    });
}
