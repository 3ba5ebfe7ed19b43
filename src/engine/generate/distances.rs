//! How far it is, in inputs and resets, from each state of the spec back to a given one.

use std::collections::VecDeque;

use crate::machine::{Event, Machine, State};

#[derive(Clone)]
pub(super) struct Distances {
    initial: State,
    /// For each state, those that lead to it, and whether that takes an input.
    incoming: Vec<Vec<(State, bool)>>,
    target: Option<State>,
    to_target: Vec<u32>,
}

impl Distances {
    pub fn new(spec: &Machine) -> Self {
        let mut incoming = vec![Vec::new(); spec.states()];
        for state in 0..spec.states() {
            let expiries = (0..=spec.timers.count)
                .filter_map(|clock| spec.outcome(state, Event::expiry(clock, spec.timers.count)));
            expiries.for_each(|(_, target)| incoming[target].push((state, false)));
            (0..spec.inputs).for_each(|input| incoming[spec.transition(state, input).target].push((state, true)));
        }
        incoming.iter_mut().for_each(Vec::dedup);
        Self { initial: spec.initial, incoming, target: None, to_target: Vec::new() }
    }

    pub fn to(&mut self, target: State) -> &[u32] {
        if self.target.replace(target) != Some(target) {
            self.to_target = vec![u32::MAX; self.incoming.len()];
            self.to_target[target] = 0;
            let mut queue = VecDeque::from([target]);
            while let Some(state) = queue.pop_front() {
                for &(source, takes_input) in &self.incoming[state] {
                    let distance = self.to_target[state] + u32::from(takes_input);
                    if distance < self.to_target[source] {
                        self.to_target[source] = distance;
                        if takes_input { queue.push_back(source) } else { queue.push_front(source) }
                    }
                }
            }
            let by_reset = self.to_target[self.initial].saturating_add(1);
            self.to_target.iter_mut().for_each(|distance| *distance = by_reset.min(*distance));
        }
        &self.to_target
    }
}
