//! The semantics of a machine with one clock, one tick at a time. A tick divides every timeout, so nothing happens
//! within one.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::regions::tick_of;
use crate::machine::{Machine, Output, State, Step, Test, Time};

/// A state and its clock. The clock stands still in a state that never times out.
type Timed = (State, Time);

fn after_tick(machine: &Machine, (state, clock): Timed, tick: Time) -> Timed {
    match machine.timeouts[state] {
        None => (state, clock),
        Some(timeout) if clock + tick == timeout.after => (timeout.target, Time::ZERO),
        Some(_) => (state, clock + tick),
    }
}

/// The state after waiting in `state` from clock 0, and the time since it was entered.
pub(crate) fn wait(machine: &Machine, state: State, time: Time) -> (State, Time) {
    let tick = tick_of(&[machine]);
    let (mut now, mut left) = ((state, Time::ZERO), time);
    while left >= tick && machine.timeouts[now.0].is_some() {
        now = after_tick(machine, now, tick);
        left -= tick;
    }
    (now.0, now.1 + left)
}

/// The machine's answer to each step.
pub(crate) fn outputs(machine: &Machine, test: &[Step]) -> Vec<Output> {
    let mut state = machine.initial;
    let answer = |step: &Step| {
        let transition = machine.transition(wait(machine, state, step.wait).0, step.applied());
        state = transition.target;
        transition.output
    };
    test.iter().map(answer).collect()
}

/// A test whose last step the two machines answer differently, unless they are equivalent.
pub(crate) fn distinguish(a: &Machine, b: &Machine) -> Option<Test> {
    let tick = tick_of(&[a, b]);
    let mut seen = FxHashSet::default();
    let mut todo = VecDeque::from([((a.initial, Time::ZERO), (b.initial, Time::ZERO), Test::new(), Time::ZERO)]);
    while let Some((in_a, in_b, test, wait)) = todo.pop_front() {
        if !seen.insert((in_a, in_b)) {
            continue;
        }
        for input in 0..a.inputs {
            let (by_a, by_b) = (a.transition(in_a.0, input), b.transition(in_b.0, input));
            let longer = [&test[..], &[Step::new(wait, input)]].concat();
            if by_a.output != by_b.output {
                return Some(longer);
            }
            todo.push_back(((by_a.target, Time::ZERO), (by_b.target, Time::ZERO), longer, Time::ZERO));
        }
        todo.push_back((after_tick(a, in_a, tick), after_tick(b, in_b, tick), test, wait + tick));
    }
    None
}

/// Whether a state of one machine and a state of another are equivalent from clock 0.
pub(crate) fn equivalent(a: &Machine, in_a: State, b: &Machine, in_b: State) -> bool {
    distinguish(&Machine { initial: in_a, ..a.clone() }, &Machine { initial: in_b, ..b.clone() }).is_none()
}
