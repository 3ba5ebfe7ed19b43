//! Folding never loses a mutant that passes.

use fastrand::Rng;

use super::samples::Sample;
use crate::budget::Budget;
use crate::engine::fold::{Fold, Pin};
use crate::engine::naming::{basis, names, pinned};
use crate::engine::oracle::ticks;
use crate::engine::problem::Problem;
use crate::engine::tests::for_seeds;
use crate::engine::tuning::Tuning;
use crate::machine::{Machine, MutationMachine, State, Step, Time, Timeout, Transition};

#[test]
fn the_named_fold_holds_every_passing_mutant() {
    for_seeds(3000, &["FoldSlot", "FoldDeep", "FoldTimer", "FoldProbe", "proved"], |rng, tally| {
        let (sample, budget) = (Sample::new(rng), Budget::default());
        let mut fold = Fold::of(&sample.domain, &sample.domain.spec, &sample.tests, &budget).unwrap();
        tally.note_shortcuts(|| fold.saturate(&budget)).unwrap();
        let narrowed = fold.narrowed();
        assert!(!fold.is_contradicted(), "{sample:?}");
        assert_eq!(sample.passing.iter().find(|mutant| !narrowed.contains(mutant)), None, "{sample:?}");
        assert!(!(fold.is_complete() && sample.has_known_survivor()), "{sample:?}");
        tally.note("proved", fold.is_complete());
    });
}

#[test]
fn the_relaxed_fold_holds_every_passing_mutant_as_its_pins_name_it() {
    let kinds = ["FoldSlot", "FoldDeep", "FoldTimer", "FoldProbe", "Names", "proved", "a pin that ends in a wait"];
    for_seeds(3000, &kinds, |rng, tally| {
        let (sample, budget) = (Sample::new(rng), Budget::default());
        let problem = Problem::new(&sample.domain, Tuning::TINY, &budget);
        let mut fold = Fold::of(problem.relaxed.as_ref().unwrap(), &problem.goal, &sample.tests, &budget).unwrap();
        let pins = basis::find(&fold, &budget).unwrap();
        assert!(basis::holds(&fold, &pins), "{pins:?} in {sample:?}");
        fold.pin(&pins);
        let proved = tally.note_shortcuts(|| pinned::conclude(problem.real(), &mut fold)).unwrap();
        assert!(!(fold.is_contradicted() || proved && sample.has_known_survivor()), "{sample:?}");

        assert_holds(rng, &fold, &pins, &sample);
        tally.note("proved", proved);
        tally.note("a pin that ends in a wait", pins.iter().any(|pin| pin.wait.0 > 0));
    });
}

#[test]
fn every_prefix_keeps_the_place_that_a_passing_mutant_has_there() {
    for_seeds(3000, &["Places", "a wait"], |rng, tally| {
        let (sample, budget) = (Sample::new(rng), Budget::default());
        let problem = Problem::new(&sample.domain, Tuning::TINY, &budget);
        let mut fold = Fold::of(problem.relaxed.as_ref().unwrap(), &problem.goal, &sample.tests, &budget).unwrap();
        let pins = basis::find(&fold, &budget).unwrap();
        fold.pin(&pins);
        assert!(fold.keep_places());
        tally.note_shortcuts(|| fold.saturate(&budget)).unwrap();
        assert!(!fold.is_contradicted(), "{sample:?}");
        assert_holds(rng, &fold, &pins, &sample);
        for mutant in &sample.passing {
            let new = naming(rng, mutant, &pins);
            for prefix in sample.tests.iter().flat_map(|test| (0..test.len()).map(|last| &test[..=last])) {
                let state = new[mutant.state_after(prefix)];
                let Some(node) = fold.find(&Pin { steps: prefix.into(), wait: Time::ZERO, state }) else { continue };
                assert!(
                    fold.places.of(node).any(|place| place == state),
                    "{prefix:?} in {mutant:?} is lost: {sample:?}"
                );
                tally.note("a wait", prefix.iter().any(|step| step.wait != Time::ZERO));
            }
        }
    });
}

/// One input gives `0` in the first state and `1` in the second, and the fold is told that they are one.
fn contradicted(merge: fn(&mut Fold, usize, State)) -> bool {
    let transitions = (0..2).map(|state| Transition { output: state, target: 1 - state }).collect();
    let spec = Machine { initial: 0, inputs: 1, transitions, timeouts: vec![None; 2], timers: Default::default() };
    let (domain, budget) = (MutationMachine::new(spec, 2), Budget::default());
    let mut fold = Fold::of(&domain, &domain.spec, &[vec![Step::now(0)]], &budget).unwrap();
    merge(&mut fold, 1, 0);
    fold.is_complete()
}

#[test]
fn a_contradiction_closes_a_case() {
    assert!(contradicted(|fold, node, state| fold.suppose(node, state)));
}

#[test]
#[should_panic(expected = "ruled out the spec itself")]
fn a_contradiction_outside_a_case_is_a_bug() {
    contradicted(|fold, node, state| fold.graph.merge(node, state));
}

/// Panics unless each passing mutant, as the pins name it, is among the fold's choices and possible names.
pub(super) fn assert_holds(rng: &mut Rng, fold: &Fold, pins: &[Pin], sample: &Sample) {
    let (narrowed, possible) = (fold.narrowed(), names::possible(fold, &sample.domain, &Budget::default()).unwrap());
    for mutant in &sample.passing {
        let new = naming(rng, mutant, pins);
        for state in 0..mutant.states() {
            let keeps = |input| {
                let Transition { output, target } = mutant.transition(state, input);
                narrowed.choices[mutant.slot(new[state], input)].contains(Transition { output, target: new[target] })
            };
            let timeout = mutant.timeouts[state].map(|timeout| Timeout { target: new[timeout.target], ..timeout });
            assert!((0..mutant.inputs).all(keeps), "a transition of {state} in {mutant:?} is lost: {sample:?}");
            assert!(narrowed.timeouts[new[state]].contains(timeout), "{timeout:?} is lost: {sample:?}");
            assert!(possible[new[state]].contains(state), "the name {state} is lost: {sample:?}");
        }
    }
}

/// A new name for each state of the mutant: that of the pin that reaches it, or any that is left.
fn naming(rng: &mut Rng, mutant: &Machine, pins: &[Pin]) -> Vec<State> {
    let mut names = vec![None; mutant.states()];
    for pin in pins {
        let reached = ticks::wait(mutant, mutant.state_after(&pin.steps), pin.wait).0;
        assert_eq!(names[reached].replace(pin.state), None, "two of {pins:?} meet in {mutant:?}");
    }
    let mut left: Vec<State> = (0..mutant.states()).filter(|&name| !names.contains(&Some(name))).collect();
    rng.shuffle(&mut left);
    names.into_iter().map(|name| name.or_else(|| left.pop()).unwrap()).collect()
}
