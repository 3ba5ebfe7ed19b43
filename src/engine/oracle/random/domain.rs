//! Random fault domains: perhaps some extra states, and a few rules.

use fastrand::Rng;
use num_bigint::BigUint;

use super::rule::{Rule, allow};
use super::timers::has_few_regions;
use super::{Shape, faults, mutant, pick, spec, with_fault};
use crate::engine::oracle::conforms;
use crate::machine::{Choices, IdSet, MutationMachine, Timeout, Transition};

pub(crate) fn domain(rng: &mut Rng, shape: &Shape) -> MutationMachine {
    let mut domain = MutationMachine::new(spec(rng, shape), shape.outputs);
    for _ in 0..pick(rng, &[0, 0, 0, 0, 1, 1, 2]) {
        add_state(rng, &mut domain);
    }
    if let Some(unit) = shape.unit.filter(|_| shape.timers.is_some() && domain.has_one_clock()) {
        // The spec is silent in every wait, but a mutant need not be.
        let state = rng.usize(..shape.states);
        let Timeout { after, target, .. } = domain.spec.timeouts[state].unwrap_or(Timeout::silent(unit, state));
        domain.timeouts[state].add_giving(after, Some(0), &IdSet::one(target));
    }
    // Rules over everything make the symmetric domains that people write, where an engine takes its shortcuts.
    let everywhere = rng.u8(..3) == 0;
    let mut wanted = rng.usize(1..=if everywhere { 3 } else { 8 });
    for attempt in 0..30 {
        let mut rule = Rule { everywhere: everywhere && attempt < 8, rng, domain: domain.clone() };
        rule.mutate(shape);
        if rule.domain.mutants() > domain.mutants() && fits(rule.rng, shape, &rule.domain) {
            domain = rule.domain;
            wanted -= 1;
        }
        if wanted == 0 {
            break;
        }
    }
    domain
}

/// A domain in which no fault does any harm by itself, so that every survivor has several.
pub(crate) fn harmless_domain(rng: &mut Rng, shape: &Shape) -> MutationMachine {
    let mut domain = MutationMachine::new(spec(rng, shape), shape.outputs);
    for _ in 0..rng.usize(..3) {
        domain.add_state(Some(rng.usize(..shape.states)));
    }
    for _ in 0..40 {
        let mut rule = Rule { everywhere: false, rng, domain: domain.clone() };
        rule.mutate(shape);
        let offered = faults(&rule.domain);
        let Some(fault) = rng.choice(offered.into_iter().filter(|&it| !domain.allows(it)).collect::<Vec<_>>()) else {
            continue;
        };
        let mut wider = domain.clone();
        allow(&mut wider, fault);
        if conforms(&domain.spec, &with_fault(&domain, fault)) && fits(rng, shape, &wider) {
            domain = wider;
        }
    }
    domain
}

/// Whether the domain is within the shape's limit, and a mutant of it has few enough regions.
fn fits(rng: &mut Rng, shape: &Shape, domain: &MutationMachine) -> bool {
    shape.max_mutants.is_none_or(|most| {
        domain.mutants() <= BigUint::from(most) && (shape.timers.is_none() || has_few_regions(&mutant(rng, domain)))
    })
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
