//! Suites for output faults against the cheapest tour, found by brute force.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::tests::for_seeds;
use crate::engine::{Engine, generate};
use crate::machine::{IdSet, Machine, MutationMachine, cost};

/// The least cost of tests that take every slot in the set: a breadth-first search over states and slots left.
fn cheapest_tour(spec: &Machine, slots: u32) -> usize {
    let (mut queue, mut seen) = (VecDeque::from([(spec.initial, slots, 1)]), FxHashSet::default());
    loop {
        let (state, left, cost) = queue.pop_front().unwrap();
        if left == 0 {
            return cost;
        } else if seen.insert((state, left)) {
            let taken = (0..spec.inputs).map(|input| spec.slot(state, input));
            queue.extend(taken.map(|slot| (spec.transitions[slot].target, left & !(1 << slot), cost + 1)));
            queue.push_back((spec.initial, left, cost + 1));
            spec.timeouts[state].inspect(|timeout| queue.push_front((timeout.target, left, cost)));
        }
    }
}

#[test]
fn a_tour_takes_every_slot_in_doubt_and_is_cheapest_when_they_are_connected() {
    for_seeds(600, &["Tour", "connected", "connected, with timeouts", "several tests"], |rng, tally| {
        let shape = Shape { states: rng.usize(2..=5), inputs: 2, ..Shape::small(rng) };
        let spec = random::spec(rng, &shape);
        let (reached, everywhere) = (spec.reachable(), rng.bool());
        let mut domain = MutationMachine::new(spec.clone(), shape.outputs);
        let mut in_doubt = 0;
        for slot in (0..spec.transitions.len()).filter(|_| everywhere || rng.bool()) {
            domain.choices[slot].add(&IdSet::all(shape.outputs), &IdSet::one(spec.transitions[slot].target));
            in_doubt |= u32::from(reached[slot / spec.inputs]) << slot;
        }
        let tests = tally.note_shortcuts(|| generate(&domain, &[], Engine::Tree, &Budget::default())).unwrap();
        let mut left = in_doubt;
        for test in &tests {
            for (index, step) in test.iter().enumerate() {
                left &= !(1 << spec.slot(spec.wait(spec.state_after(&test[..index]), step.wait).0, step.applied()));
            }
        }
        assert_eq!(left, 0, "{tests:?} for {domain:?}");

        let by_inputs = Machine { timeouts: vec![None; spec.states()], ..spec.clone() }.reachable();
        if everywhere && by_inputs == reached {
            assert_eq!(cost(&tests), cheapest_tour(&spec, in_doubt), "{tests:?} for {spec:?}");
            tally.note(if shape.unit.is_some() { "connected, with timeouts" } else { "connected" }, true);
            tally.note("several tests", tests.len() > 1);
        }
    });
}
