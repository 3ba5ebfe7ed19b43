//! Minimized suites against enumeration.

use super::for_seeds;
use crate::budget::Budget;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::{minimize, oracle};
use crate::machine::Test;

#[test]
fn a_minimized_suite_is_complete_and_needs_every_last_step() {
    for_seeds(500, &["incomplete", "drops a test", "drops a tail"], |rng, tally| {
        let shape = Shape::small(rng);
        let domain = random::domain(rng, &shape);
        let tests = [random::suite(rng, &shape, &domain), random::walks(rng, &shape, 2, 8)].concat();
        let minimized = minimize(&domain, &tests, &Budget::default()).unwrap();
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
    });
}
