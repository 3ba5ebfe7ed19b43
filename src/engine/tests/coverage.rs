//! The fate of every single fault, against running every test on every mutant.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::{Tally, for_seeds};
use crate::budget::Budget;
use crate::engine::coverage::{Counts, Examiner, Fate, tuned};
use crate::engine::oracle::random::{self, Shape};
use crate::engine::oracle::{self, simulator};
use crate::engine::tuning::Tuning;
use crate::machine::{Fault, MutationMachine, Test};

const KINDS: &[&str] = &[
    "Caught",
    "Missed",
    "Harmless",
    "a batch that is caught",
    "a batch that is missed",
    "a batch that is harmless",
    "a missed fault that a test meets",
    "a fault that leads to a state without a base",
    "a test that is needed",
    "a test that catches only what others do",
    "BackInStep",
    "ReusedTest",
];

#[test]
fn every_single_fault_has_the_fate_that_enumeration_gives_it() {
    for_seeds(3000, &[KINDS, &["EquivalentTarget"]].concat(), |rng, tally| {
        let small = Shape::small(rng);
        assert_covers(Shape { max_mutants: small.max_mutants.filter(|_| rng.bool()), ..small }, rng, tally);
    });
}

#[test]
fn so_has_every_single_fault_with_timers() {
    for_seeds(1000, &[KINDS, &["SameEffect", "AnyTransition"]].concat(), |rng, tally| {
        assert_covers(Shape { max_mutants: Some(random::LARGE), ..Shape::with_timers(rng) }, rng, tally);
    });
}

/// Each with its fate, and the tests that catch it.
fn enumerated(domain: &MutationMachine, tests: &[Test]) -> FxHashMap<Fault, (Fate, Vec<usize>)> {
    let judge = |fault| {
        let mutant = random::with_fault(domain, fault);
        let fails = |&test: &usize| simulator::first_difference(&domain.spec, &mutant, &tests[test]).is_some();
        let catchers: Vec<_> = (0..tests.len()).filter(fails).collect();
        let fate = match catchers[..] {
            [] if oracle::conforms(&domain.spec, &mutant) => Fate::Harmless,
            [] => Fate::Missed,
            _ => Fate::Caught,
        };
        (fault, (fate, catchers))
    };
    let is_single = |&fault: &Fault| domain.base_of(fault).is_some_and(|base| base != fault);
    random::faults(domain).into_iter().filter(is_single).map(judge).collect()
}

fn assert_covers(shape: Shape, rng: &mut Rng, tally: &mut Tally) {
    let (domain, budget) = (random::domain(rng, &shape), Budget::default());
    let (count, length) = (rng.usize(..6), rng.usize(1..12));
    let tests = random::walks(rng, &shape, count, length);
    let found = tally.note_shortcuts(|| tuned(&domain, &tests, Tuning::any(rng), &budget)).unwrap();
    let mut expected = enumerated(&domain, &tests);

    let is_redundant = |test: &usize| expected.values().all(|(_, catchers)| *catchers != [*test]);
    assert_eq!(found.redundant, Vec::from_iter((0..count).filter(is_redundant)), "{tests:?} for {domain:?}");
    let catches = |test| expected.values().any(|(_, catchers)| catchers.contains(test));
    tally.note("a test that catches only what others do", found.redundant.iter().any(catches));
    tally.note("a test that is needed", found.redundant.len() < count);

    let mut examiner = Examiner::new(&domain, &budget);
    for site in &found.sites {
        let mut counts = Counts::default();
        for (batch, fate) in site.batches(&domain) {
            for fault in batch.faults(&domain) {
                assert_eq!(expected.remove(&fault).map(|it| it.0), Some(fate), "{fault:?}, {tests:?}, {domain:?}");
                counts.add(fate, 1);
            }
            let is_baseless = |state| domain.base[domain.spec.slot(state, 0)].is_none();
            let is_input = matches!(batch.first, Fault::Input { .. });
            let leaves = matches!(batch.first, Fault::Input { choice, .. } if is_baseless(choice.target));
            tally.note(&format!("{fate:?}"), true);
            tally.note(&format!("a batch that is {fate:?}").to_lowercase(), batch.size > 1);
            tally.note("a missed fault that a test meets", fate == Fate::Missed && is_input && !site.is_untried);
            tally.note("a fault that leads to a state without a base", leaves);
        }
        assert_eq!(site.counts, counts);
        for fault in site.faults(&domain, Fate::Missed) {
            let test = examiner.missing_test(fault).unwrap();
            oracle::assert_last_step_differs(&domain.spec, &random::with_fault(&domain, fault), &test);
        }
    }
    assert!(expected.is_empty() && found.limit.is_none(), "left out: {expected:?}");
}
