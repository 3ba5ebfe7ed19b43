//! Random specs. Chance alone seldom makes equivalent states or chains of timeouts, so some are put in on purpose.

use fastrand::Rng;

use super::{Shape, duration, timers};
use crate::machine::{Machine, State, Timeout, Transition};

pub(crate) fn spec(rng: &mut Rng, shape: &Shape) -> Machine {
    let Shape { states, inputs, outputs, unit, .. } = *shape;
    // When most outputs are alike, it takes long tests to tell states apart.
    let quiet = rng.u8(..3) == 0;
    let transition = |_| Transition {
        output: if quiet && rng.bool() { 0 } else { rng.usize(..outputs) },
        target: rng.usize(..states),
    };
    let transitions = (0..states * inputs).map(transition).collect();
    let mut spec = Machine {
        initial: rng.usize(..states),
        inputs,
        transitions,
        timeouts: vec![None; states],
        timers: Default::default(),
    };
    let timeout = |rng: &mut Rng, target| unit.map(|unit| Timeout::silent(duration(rng, unit), target));
    for state in 0..states {
        let target = rng.usize(..states);
        spec.timeouts[state] = timeout(rng, target).filter(|_| rng.u8(..3) > 0);
    }
    for _ in 0..rng.usize(..3) {
        let (a, b) = (rng.usize(..states), rng.usize(..states));
        match rng.u8(..5) {
            // Twins.
            0 => {
                copy_transitions(&mut spec, a, b);
                spec.timeouts[b] = spec.timeouts[a];
            }
            // A chain of states that differ only in their timeouts.
            1 => {
                copy_transitions(&mut spec, a, b);
                spec.timeouts[a] = timeout(rng, b);
            }
            // A state that only a timeout enters; without timeouts, nothing does.
            2 => {
                spec.transitions.iter_mut().filter(|t| t.target == b).for_each(|t| t.target = a);
                spec.timeouts[a] = timeout(rng, b);
            }
            // A cycle of timeouts.
            3 => (spec.timeouts[a], spec.timeouts[b]) = (timeout(rng, b), timeout(rng, a)),
            // An input that visits every state.
            _ => (0..states).for_each(|state| spec.transitions[state * inputs].target = (state + 1) % states),
        }
    }
    if shape.timers.is_some() { timers::add(rng, shape, spec) } else { spec }
}

fn copy_transitions(spec: &mut Machine, from: State, to: State) {
    spec.transitions.copy_within(from * spec.inputs..(from + 1) * spec.inputs, to * spec.inputs);
}
