//! Random fault domains: a few rules of every kind, each over one slot, some slots or all of them.

use fastrand::Rng;
use num_bigint::BigUint;

use super::{Shape, duration, pick, spec};
use crate::machine::{Choices, IdSet, MutationMachine, Time, Transition};

pub(crate) fn domain(rng: &mut Rng, shape: &Shape) -> MutationMachine {
    let mut domain = MutationMachine::new(spec(rng, shape), shape.outputs);
    for _ in 0..pick(rng, &[0, 0, 0, 0, 1, 1, 2]) {
        add_state(rng, &mut domain);
    }
    // Rules over everything make the symmetric domains that people write, where an engine takes its shortcuts.
    let everywhere = rng.u8(..3) == 0;
    let mut wanted = rng.usize(1..=if everywhere { 3 } else { 8 });
    for attempt in 0..30 {
        let mut rule = Rule { everywhere: everywhere && attempt < 8, rng, domain: domain.clone() };
        match shape.unit.filter(|_| rule.rng.u8(..5) < 2) {
            Some(unit) => rule.mutate_timeouts(unit),
            None => rule.mutate_transitions(),
        }
        let mutants = rule.domain.mutants();
        if mutants > domain.mutants() && shape.max_mutants.is_none_or(|most| mutants <= BigUint::from(most)) {
            domain = rule.domain;
            wanted -= 1;
        }
        if wanted == 0 {
            break;
        }
    }
    domain
}

/// Adds a copy of a spec state, or a state with no base and one choice for each input.
fn add_state(rng: &mut Rng, domain: &mut MutationMachine) {
    let like = rng.bool().then(|| rng.usize(..domain.spec.states()));
    domain.add_state(like);
    for choices in domain.choices.iter_mut().filter(|choices| choices.is_empty()) {
        let (output, target) = (rng.usize(..domain.outputs), rng.usize(..domain.timeouts.len()));
        *choices = Choices::only(Transition { output, target });
    }
}

/// A rule on trial, which works on a copy of the domain.
struct Rule<'a> {
    rng: &'a mut Rng,
    everywhere: bool,
    domain: MutationMachine,
}

impl Rule<'_> {
    /// Some of the indices below `count`, and at least one.
    fn some(&mut self, count: usize) -> IdSet {
        let one = self.rng.usize(..count);
        match if self.everywhere { 0 } else { self.rng.u8(..4) } {
            0 => IdSet::all(count),
            1 => (0..count).filter(|&id| id == one || self.rng.bool()).collect(),
            _ => IdSet::one(one),
        }
    }

    /// `output`, `transfer`, `chaos`, or the choices of a `state` block.
    fn mutate_transitions(&mut self) {
        let (states, inputs) = (self.some(self.domain.states()), self.some(self.domain.spec.inputs));
        let (outputs, targets) = (self.some(self.domain.outputs), self.some(self.domain.states()));
        let (all_outputs, all_targets) = (IdSet::all(self.domain.outputs), IdSet::all(self.domain.states()));
        let kind = self.rng.u8(..6);
        for (state, input) in states.iter().flat_map(|state| inputs.iter().map(move |input| (state, input))) {
            let slot = self.domain.spec.slot(state, input);
            let choices = &mut self.domain.choices[slot];
            match (kind, self.domain.base[slot]) {
                (0 | 1, Some(base)) => choices.add(&outputs, &IdSet::one(base.target)),
                (2 | 3, Some(base)) => choices.add(&IdSet::one(base.output), &targets),
                (4, _) => choices.add(&all_outputs, &all_targets),
                (5, _) => choices.add(&outputs, &targets),
                _ => {}
            }
        }
    }

    /// `timeout` with `to`, `to never`, `shift` or `->`, or the `timeouts` of `chaos`.
    fn mutate_timeouts(&mut self, unit: Time) {
        let (states, targets) = (self.some(self.domain.states()), self.some(self.domain.states()));
        let (kind, time) = (self.rng.u8(..8), duration(self.rng, unit));
        let shift = pick(self.rng, &[unit, unit, Time(unit.0 / 2)]);
        for state in states.iter() {
            let base = self.domain.base_timeouts[state];
            let base_target = IdSet::one(base.map_or(state, |base| base.target));
            let choices = &mut self.domain.timeouts[state];
            match (kind, base) {
                (0, _) => choices.add(time, &base_target),
                (1 | 2, _) => choices.add(time, &targets),
                (3, _) => choices.never = true,
                (4, Some(base)) => choices.add(base.after + shift, &base_target),
                (5, Some(base)) if base.after > shift => choices.add(base.after - shift, &base_target),
                (6, Some(base)) => choices.add(base.after, &targets),
                (7, _) => {
                    choices.never = true;
                    choices.add(time, &targets);
                    base.inspect(|base| choices.add(base.after, &targets));
                }
                _ => {}
            }
        }
    }
}
