//! Both engines against enumeration: verdicts, witnesses and generated suites.

use fastrand::Rng;

use super::tally::{MODELS, TIMER_MODELS, WAITS};
use super::{Tally, for_seeds, parts};
use crate::budget::Budget;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::oracle::regions;
use crate::engine::tuning::Tuning;
use crate::engine::{Engine, Method, check, generate, oracle};
use crate::machine::{MutationMachine, Test};

/// The default engine first. The paper's knows only one clock.
fn engines(rng: &mut Rng, shape: &Shape) -> Vec<Method> {
    let (tuning, count) = (Tuning::any(rng), if shape.timers.is_some() { 1 } else { 2 });
    [Engine::Tree, Engine::Combs].into_iter().take(count).map(|engine| Method { engine, tuning }).collect()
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
        let extensions = tests.iter().filter(|other| parts(other).starts_with(&parts(test))).count();
        assert!(!test.is_empty() && extensions == 1, "{engine:?} adds a prefix: {test:?} in {tests:?}");
    }
    tests
}

const VERDICTS: &[&str] = &["complete", "incomplete", "complete with conforming mutants", "a wait off the grid"];

#[test]
fn verdicts_and_witnesses() {
    for_seeds(2000, &[MODELS, VERDICTS].concat(), |rng, tally| assert_verdicts(Shape::small(rng), rng, tally));
}

#[test]
fn verdicts_and_witnesses_with_timers() {
    let kinds = [TIMER_MODELS, VERDICTS, WAITS].concat();
    for_seeds(1000, &kinds, |rng, tally| assert_verdicts(Shape::with_timers(rng), rng, tally));
}

fn assert_verdicts(shape: Shape, rng: &mut Rng, tally: &mut Tally) {
    let engines = engines(rng, &shape);
    let domain = random::domain(rng, &shape);
    let tests = random::suite(rng, &shape, &domain);
    let complete = oracle::is_complete(&domain, &tests);
    for engine in engines {
        assert_eq!(is_complete(&domain, &tests, engine), complete, "{engine:?} on {tests:?} for {domain:?}");
    }
    let passing = oracle::machines(&domain).filter(|machine| oracle::passes(&domain.spec, machine, &tests));
    tally.note_domain(&domain);
    tally.note(if complete { "complete" } else { "incomplete" }, true);
    tally.note("complete with conforming mutants", complete && passing.take(2).count() > 1);
    shape.unit.inspect(|&unit| tally.note_waits(&tests, unit));
}

/// The suite catches every mutant that can be caught with inputs on the grid. It is a close call if there are others.
#[test]
fn mutants_that_only_an_input_between_grid_points_reveals() {
    for_seeds(1000, &["only such mutants survive"], |rng, tally| {
        let shape = Shape { max_mutants: Some(20), timers: Some(rng.usize(1..=2)), ..Shape::with_timers(rng) };
        let (domain, tree, mut tests) = (random::domain(rng, &shape), Engine::Tree.into(), Vec::new());
        let is_subtle = |mutant: &_| regions::differ_only_off_the_grid(&domain.spec, mutant);
        let (subtle, others): (Vec<_>, _) = oracle::machines(&domain).partition(is_subtle);
        random::catch(rng, &domain.spec, others, &mut tests);
        rng.choice(&subtle).inspect(|mutant| random::spare(&domain.spec, mutant, &mut tests));
        assert_eq!(is_complete(&domain, &tests, tree), subtle.is_empty(), "{tests:?} for {domain:?}");
        let mut survivors = oracle::machines(&domain).filter(|mutant| oracle::survives(&domain.spec, mutant, &tests));
        tally.note("only such mutants survive", !subtle.is_empty() && survivors.all(|it| subtle.contains(&it)));
        let tests = generated(&domain, &[], tree);
        assert!(!subtle.iter().any(|it| oracle::passes(&domain.spec, it, &tests)), "{tests:?} for {domain:?}");
    });
}

const SUITES: &[&str] = &["from nothing", "adds to kept tests", "kept tests suffice"];

#[test]
fn generated_suites_are_complete() {
    for_seeds(1000, &[MODELS, SUITES].concat(), |rng, tally| assert_generates(Shape::small(rng), rng, tally));
}

#[test]
fn generated_suites_are_complete_with_timers() {
    let kinds = [TIMER_MODELS, SUITES].concat();
    for_seeds(600, &kinds, |rng, tally| assert_generates(Shape::with_timers(rng), rng, tally));
}

fn assert_generates(shape: Shape, rng: &mut Rng, tally: &mut Tally) {
    let engines = engines(rng, &shape);
    let domain = random::domain(rng, &shape);
    let kept = if rng.bool() { random::suite(rng, &shape, &domain) } else { Vec::new() };
    let suffice = oracle::is_complete(&domain, &kept);
    for &engine in &engines {
        let mut tests = generated(&domain, &kept, engine);
        assert!(oracle::is_complete(&domain, &tests), "{engine:?} makes {tests:?} for {domain:?}");
        assert_eq!(tests == kept, suffice, "{engine:?} makes {tests:?} of {kept:?} for {domain:?}");
        assert_eq!(tests, generated(&domain, &kept, engine), "{engine:?} differs from run to run");
        assert!(engines.iter().all(|&judge| is_complete(&domain, &tests, judge)), "{tests:?} for {domain:?}");

        // A generated suite has little to spare, so a damaged one is a close call.
        random::damage(rng, &shape, &mut tests);
        let complete = oracle::is_complete(&domain, &tests);
        for &judge in &engines {
            assert_eq!(is_complete(&domain, &tests, judge), complete, "{judge:?} on {tests:?} for {domain:?}");
        }
    }
    tally.note_domain(&domain);
    tally.note("from nothing", kept.is_empty() && !suffice);
    tally.note("adds to kept tests", !kept.is_empty() && !suffice);
    tally.note("kept tests suffice", !kept.is_empty() && suffice);
}

/// Whether a random walk through the mutants that pass, one or two slots at a time, meets one that does not conform.
fn stumbles_on_a_survivor(rng: &mut Rng, domain: &MutationMachine, tests: &[Test]) -> bool {
    let (mut passing, faults) = (domain.base_mutant(), random::faults(domain));
    (0..300).any(|_| {
        let (mut mutant, count) = (passing.clone(), rng.usize(1..=2));
        random::mutate(rng, &faults, count, &mut mutant);
        if mutant == passing || !oracle::passes(&domain.spec, &mutant, tests) {
            return false;
        }
        passing = mutant;
        !oracle::conforms(&domain.spec, &passing)
    })
}

const BY_CHANCE: &[&str] = &["over a million mutants", "a survivor found by chance"];

#[test]
fn the_default_engine_on_domains_too_large_to_enumerate() {
    for_seeds(150, BY_CHANCE, |rng, tally| {
        let shape = Shape { max_mutants: None, ..Shape::small(rng) };
        assert_leaves_none_to_chance(shape, random::domain(rng, &shape), rng, tally);
    });
}

/// With many harmless faults nearly all mutants conform, and a proof may take a minute. Such domains are left to the
/// tests of the [searches](super::shortcuts), which bound the effort.
#[test]
fn the_default_engine_on_domains_with_timers_too_large_to_enumerate() {
    for_seeds(150, BY_CHANCE, |rng, tally| {
        let (shape, domain) = loop {
            let shape = Shape { max_mutants: Some(random::LARGE), ..Shape::with_timers(rng) };
            let domain = random::domain(rng, &shape);
            let faults = random::faults(&domain).into_iter().filter(|&it| domain.base_of(it) != Some(it));
            if faults.filter(|&it| oracle::conforms(&domain.spec, &random::with_fault(&domain, it))).count() <= 12 {
                break (shape, domain);
            }
        };
        assert_leaves_none_to_chance(shape, domain, rng, tally);
    });
}

fn assert_leaves_none_to_chance(shape: Shape, domain: MutationMachine, rng: &mut Rng, tally: &mut Tally) {
    let tree = engines(rng, &shape)[0];
    let mut tests = generated(&domain, &[], tree);
    assert!(is_complete(&domain, &tests, tree), "{tests:?} for {domain:?}");
    assert!(!stumbles_on_a_survivor(rng, &domain, &tests), "{tests:?} for {domain:?}");

    random::damage(rng, &shape, &mut tests);
    let survivor = stumbles_on_a_survivor(rng, &domain, &tests);
    assert!(!(is_complete(&domain, &tests, tree) && survivor), "{tests:?} for {domain:?}");
    tally.note("over a million mutants", domain.mutants() > 1_000_000u32.into());
    tally.note("a survivor found by chance", survivor);
}
