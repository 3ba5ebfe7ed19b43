//! Both engines against enumeration: verdicts, witnesses and generated suites.

use fastrand::Rng;

use super::for_seeds;
use super::tally::MODELS;
use crate::budget::Budget;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::tuning::Tuning;
use crate::engine::{Engine, Method, check, generate, oracle};
use crate::machine::{MutationMachine, Test, Time};

fn engines(rng: &mut Rng) -> [Method; 2] {
    let tuning = Tuning::any(rng);
    [Engine::Tree, Engine::Combs].map(|engine| Method { engine, tuning })
}

/// The engine's verdict. Its witness, if it has one, is checked too.
fn is_complete(domain: &MutationMachine, tests: &[Test], engine: Method) -> bool {
    let witness = check(domain, tests, engine, &Budget::default()).unwrap();
    witness.inspect(|witness| oracle::assert_witness(domain, tests, witness)).is_none()
}

/// The kept tests and those that the engine adds, of which none may be empty or a prefix of any other.
fn generated(domain: &MutationMachine, kept: &[Test], engine: Method) -> Vec<Test> {
    let added = generate(domain, kept, engine, &Budget::default()).unwrap();
    let tests = [kept, &added].concat();
    for test in &added {
        let extensions = tests.iter().filter(|other| other.starts_with(test)).count();
        assert!(!test.is_empty() && extensions == 1, "{engine:?} adds a prefix: {test:?} in {tests:?}");
    }
    tests
}

#[test]
fn verdicts_and_witnesses() {
    let kinds = [MODELS, &["complete", "incomplete", "complete with conforming mutants", "a fractional wait"]].concat();
    for_seeds(2000, &kinds, |rng, tally| {
        let (shape, engines) = (Shape::small(rng), engines(rng));
        let domain = random::domain(rng, &shape);
        let tests = random::suite(rng, &shape, &domain);
        let complete = oracle::is_complete(&domain, &tests);
        for engine in engines {
            assert_eq!(is_complete(&domain, &tests, engine), complete, "{engine:?} on {tests:?} for {domain:?}");
        }
        let passing = oracle::machines(&domain).filter(|machine| oracle::passes(&domain.spec, machine, &tests));
        let fractional = |unit| tests.iter().flatten().any(|step| step.wait % unit != Time::ZERO);
        tally.note_domain(&domain);
        tally.note(if complete { "complete" } else { "incomplete" }, true);
        tally.note("complete with conforming mutants", complete && passing.take(2).count() > 1);
        tally.note("a fractional wait", shape.unit.is_some_and(fractional));
    });
}

#[test]
fn generated_suites_are_complete() {
    let kinds = [MODELS, &["from nothing", "adds to kept tests", "kept tests suffice"]].concat();
    for_seeds(1000, &kinds, |rng, tally| {
        let (shape, engines) = (Shape::small(rng), engines(rng));
        let domain = random::domain(rng, &shape);
        let kept = if rng.bool() { random::suite(rng, &shape, &domain) } else { Vec::new() };
        let suffice = oracle::is_complete(&domain, &kept);
        for engine in engines {
            let mut tests = generated(&domain, &kept, engine);
            assert!(oracle::is_complete(&domain, &tests), "{engine:?} makes {tests:?} for {domain:?}");
            assert_eq!(tests == kept, suffice, "{engine:?} makes {tests:?} of {kept:?} for {domain:?}");
            assert_eq!(tests, generated(&domain, &kept, engine), "{engine:?} differs from run to run");
            assert!(engines.iter().all(|&judge| is_complete(&domain, &tests, judge)), "{tests:?} for {domain:?}");

            // A generated suite has little to spare, so a damaged one is a close call.
            random::damage(rng, &shape, &mut tests);
            let complete = oracle::is_complete(&domain, &tests);
            for judge in engines {
                assert_eq!(is_complete(&domain, &tests, judge), complete, "{judge:?} on {tests:?} for {domain:?}");
            }
        }
        tally.note_domain(&domain);
        tally.note("from nothing", kept.is_empty() && !suffice);
        tally.note("adds to kept tests", !kept.is_empty() && !suffice);
        tally.note("kept tests suffice", !kept.is_empty() && suffice);
    });
}

/// Whether a random walk through the mutants that pass, one or two slots at a time, meets one that does not conform.
fn stumbles_on_a_survivor(rng: &mut Rng, domain: &MutationMachine, tests: &[Test]) -> bool {
    let mut passing = domain.base_mutant();
    (0..300).any(|_| {
        let mut mutant = passing.clone();
        for _ in 0..rng.usize(1..=2) {
            let (slot, state) = (rng.usize(..domain.choices.len()), rng.usize(..domain.states()));
            match rng.u8(..3) {
                0 => mutant.timeouts[state] = rng.choice(Vec::from_iter(domain.timeouts[state].iter())).unwrap(),
                _ => mutant.transitions[slot] = rng.choice(Vec::from_iter(domain.choices[slot].iter())).unwrap(),
            }
        }
        if mutant == passing || !oracle::passes(&domain.spec, &mutant, tests) {
            return false;
        }
        passing = mutant;
        !oracle::conforms(&domain.spec, &passing)
    })
}

#[test]
fn the_default_engine_on_domains_too_large_to_enumerate() {
    for_seeds(150, &["over a million mutants", "a survivor found by chance"], |rng, tally| {
        let shape = Shape { max_mutants: None, ..Shape::small(rng) };
        let domain = random::domain(rng, &shape);
        let [tree, _] = engines(rng);
        let mut tests = generated(&domain, &[], tree);
        assert!(is_complete(&domain, &tests, tree), "{tests:?} for {domain:?}");
        assert!(!stumbles_on_a_survivor(rng, &domain, &tests), "{tests:?} for {domain:?}");

        random::damage(rng, &shape, &mut tests);
        let survivor = stumbles_on_a_survivor(rng, &domain, &tests);
        assert!(!(is_complete(&domain, &tests, tree) && survivor), "{tests:?} for {domain:?}");
        tally.note("over a million mutants", domain.mutants() > 1_000_000u32.into());
        tally.note("a survivor found by chance", survivor);
    });
}
