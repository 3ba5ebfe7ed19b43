//! The twin and traversal rules against the plain encoding, on suites that just suffice or just do not.

use fastrand::Rng;

use super::folds::assert_holds;
use super::samples::Sample;
use crate::budget::Budget;
use crate::engine::fold::{Fold, Spare};
use crate::engine::naming::{basis, pinned};
use crate::engine::oracle::random::{self, Shape};
use crate::engine::oracle::{self, ticks};
use crate::engine::problem::Problem;
use crate::engine::search::{Outcome, SatSearch};
use crate::engine::tests::{Tally, for_seeds};
use crate::engine::tuning::Tuning;
use crate::engine::{Engine, Method, generate};
use crate::machine::{IdSet, Machine, MutationMachine, State, Step, Test};

const EFFORT: u64 = 100_000;

/// A spec whose states are all reachable and distinguishable.
fn minimal_spec(rng: &mut Rng) -> (Shape, Machine) {
    let shape = Shape { states: rng.usize(2..=3), inputs: 2, outputs: 2, unit: None, max_mutants: None, timers: None };
    let is_minimal = |spec: &Machine| {
        let is_new = |a| (0..a).all(|b| !ticks::equivalent(spec, a, spec, b));
        !spec.reachable().contains(&false) && (0..spec.states()).all(is_new)
    };
    (shape, std::iter::repeat_with(|| random::spec(rng, &shape)).find(is_minimal).unwrap())
}

/// Every machine with so many states more.
fn chaos(spec: &Machine, spare: usize) -> MutationMachine {
    let mut domain = MutationMachine::new(spec.clone(), 2);
    (0..spare).for_each(|_| _ = domain.add_state(None));
    let targets = IdSet::all(domain.states());
    domain.choices.iter_mut().for_each(|choices| choices.add(&IdSet::all(2), &targets));
    domain
}

/// A random word that two states answer differently.
fn separator(rng: &mut Rng, spec: &Machine, mut a: State, mut b: State) -> Test {
    let mut word = Test::new();
    for input in std::iter::repeat_with(|| rng.usize(..spec.inputs)).take(3) {
        let (from_a, from_b) = (spec.transition(a, input), spec.transition(b, input));
        if from_a.output != from_b.output {
            return [word, vec![Step::now(input)]].concat();
        } else if from_a.target != from_b.target {
            word.push(Step::now(input));
            (a, b) = (from_a.target, from_b.target);
        }
    }
    let from = |initial| Machine { initial, ..spec.clone() };
    [word, ticks::distinguish(&from(a), &from(b)).unwrap()].concat()
}

/// The H-method: each word of up to `depth` inputs after the basis is told from the basis and, if `pairwise`, from
/// its own prefixes. It is complete for fewer than `depth` spare states if it is `pairwise`.
fn h_suite(rng: &mut Rng, spec: &Machine, depth: usize, pairwise: bool) -> Vec<Test> {
    let cover: Vec<Test> = basis::shortest(spec).into_iter().map(|pin| pin.steps).collect();
    let mut todo: Vec<(Test, usize)> = cover.iter().map(|word| (word.clone(), word.len())).collect();
    let mut tests = Vec::new();
    while let Some((word, start)) = todo.pop() {
        let prefixes = (start + 1..word.len()).filter(|_| pairwise).map(|end| &word[..end]);
        for other in cover.iter().map(Vec::as_slice).chain(prefixes) {
            let (a, b) = (spec.state_after(&word), spec.state_after(other));
            if a != b {
                let tail = separator(rng, spec, a, b);
                tests.extend([[&word[..], &tail].concat(), [other, &tail].concat()]);
            }
        }
        let inputs = (0..spec.inputs).filter(|_| word.len() < start + depth);
        todo.extend(inputs.map(|input| ([&word[..], &[Step::now(input)]].concat(), start)));
    }
    tests
}

/// Holds each rule alone, and then the fold that they leave, against a survivor that the plain encoding finds.
fn judge(domain: &MutationMachine, tests: &[Test], tally: &mut Tally) -> Option<Machine> {
    let budget = Budget::default();
    let problem = Problem::new(domain, Tuning::TINY, &budget);
    let mut fold = Fold::of(problem.relaxed.as_ref().unwrap(), &problem.goal, tests, &budget).unwrap();
    let (pins, mut by_twins) = (basis::find(&fold, &budget).unwrap(), fold.clone());
    let proved = tally.note_shortcuts(|| pinned::prove(problem.real(), &mut fold, &pins)).unwrap();
    if pins.len() == domain.spec.states() {
        by_twins.pin(&pins);
        tally.note_shortcuts(|| Spare::new(&by_twins).prove_twins(&mut by_twins, &budget)).unwrap();
    }
    tally.note("proved", proved);
    tally.note("proved by twins alone", by_twins.is_complete());

    let Outcome::Survivor(survivor) = SatSearch::new(&problem).survivor(tests, EFFORT).unwrap() else { return None };
    oracle::assert_survivor(domain, tests, &survivor);
    assert!(!proved && !by_twins.is_complete(), "{survivor:?} passes {tests:?} of {:?}", domain.spec);
    let rest = SatSearch::renamed(&problem, &fold).unwrap().survivor(tests, EFFORT).unwrap();
    assert!(!matches!(rest, Outcome::NoSurvivor), "{survivor:?} passes {tests:?} of {:?}", domain.spec);
    tally.note("incomplete", true);
    Some(survivor)
}

const KINDS: &[&str] = &["Twin", "proved", "proved by twins alone", "incomplete"];

#[test]
fn suites_of_the_h_method_and_those_that_fall_short_of_it() {
    for_seeds(300, &[KINDS, &["Traversal"]].concat(), |rng, tally| {
        let ((shape, spec), spare) = (minimal_spec(rng), 1 + usize::from(rng.u8(..4) == 0));
        let (domain, flaw) = (chaos(&spec, spare), rng.u8(..5));
        let mut tests = h_suite(rng, &spec, spare + usize::from(flaw != 0), flaw != 1 && flaw != 2);
        (0..if flaw == 3 { 8 } else { 0 }).for_each(|_| random::damage(rng, &shape, &mut tests));
        tests.iter_mut().flatten().for_each(|step| *step = Step::now(step.applied()));
        if let Some(survivor) = judge(&domain, &tests, tally) {
            assert_ne!(flaw, 4, "the H-method is complete");
            // The closest call: all of a complete suite that this survivor passes.
            tests.extend(h_suite(rng, &spec, spare + 1, true));
            random::spare(&spec, &survivor, &mut tests);
            judge(&domain, &tests, tally);
        }
    });
}

#[test]
fn generated_suites_and_damaged_ones() {
    for_seeds(60, KINDS, |rng, tally| {
        let ((shape, spec), spare) = (minimal_spec(rng), 1 + usize::from(rng.u8(..4) == 0));
        let domain = chaos(&spec, spare);
        let whole =
            generate(&domain, &[], Method { engine: Engine::Tree, tuning: Tuning::TINY }, &Budget::default()).unwrap();
        assert_eq!(judge(&domain, &whole, tally), None, "{whole:?} for {spec:?}");
        for _ in 0..3 {
            let mut tests = whole.clone();
            random::damage(rng, &shape, &mut tests);
            tests.iter_mut().flatten().for_each(|step| *step = Step::now(step.applied()));
            judge(&domain, &tests, tally);
        }
    });
}

/// The rules speak of smallest machines, which a narrow domain need not hold.
#[test]
fn twins_that_prove_too_little_leave_a_narrow_domain_its_copies_of_states() {
    for_seeds(200, &["Twin", "not proved"], |rng, tally| {
        let (spec, budget) = (minimal_spec(rng).1, Budget::default());
        let (mut domain, copied) = (MutationMachine::new(spec.clone(), 2), rng.usize(..spec.states()));
        let copy = domain.add_state(Some(copied));
        for (choices, base) in domain.choices.iter_mut().zip(&spec.transitions) {
            choices.add(&IdSet::one(base.output), &IdSet::one(copy));
        }
        let mut tests = h_suite(rng, &spec, 2, true);
        let gap = rng.choice(&tests).unwrap().clone();
        tests.retain(|test| !test.starts_with(&gap[..gap.len().min(3)]));
        let passing = oracle::machines(&domain).filter(|mutant| oracle::passes(&spec, mutant, &tests)).collect();
        let sample = Sample { domain, tests, passing, is_enumerated: true };

        let problem = Problem::new(&sample.domain, Tuning::TINY, &budget);
        let mut fold = Fold::of(problem.relaxed.as_ref().unwrap(), &problem.goal, &sample.tests, &budget).unwrap();
        let pins = basis::find(&fold, &budget).unwrap();
        let proved = tally.note_shortcuts(|| pinned::prove(problem.real(), &mut fold, &pins)).unwrap();
        assert!(!(proved && sample.has_known_survivor()), "{sample:?}");
        assert_holds(rng, &fold, &pins, &sample);
        tally.note("not proved", !proved);
    });
}
