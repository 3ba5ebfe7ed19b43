//! Counting, waiting and state equivalence, against the oracle.

use fastrand::Rng;
use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::for_seeds;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::oracle::{self, ticks};
use crate::machine::{Fault, Machine, reduce, representatives};

/// A machine of up to nine states. With few outputs, many of them are equivalent or nearly so.
fn machine(rng: &mut Rng) -> (Shape, Machine) {
    let shape = Shape { states: rng.usize(1..10), ..Shape::small(rng) };
    (shape, random::spec(rng, &shape))
}

#[test]
fn counts_are_those_of_enumeration() {
    for_seeds(1000, &["mutants", "a mutated when", "a mutated action"], |rng, tally| {
        let shape = if rng.bool() { Shape::small(rng) } else { Shape::with_timers(rng) };
        let domain = random::domain(rng, &shape);
        let machines: FxHashSet<_> = oracle::machines(&domain).collect();
        assert_eq!(domain.mutants(), BigUint::from(machines.len() - 1));
        assert!(machines.contains(&domain.base_mutant()));

        let transitions: FxHashSet<_> = machines.iter().flat_map(|m| m.transitions.iter().enumerate()).collect();
        let timeouts: FxHashSet<_> = machines.iter().flat_map(|m| m.timeouts.iter().enumerate()).collect();
        let whens: FxHashSet<_> = machines.iter().flat_map(|m| m.timers.whens.iter().enumerate()).collect();
        let actions: FxHashSet<_> = machines.iter().flat_map(|m| m.timers.actions.iter().enumerate()).collect();
        let Machine { timers, .. } = &domain.spec;
        let in_spec = domain.spec.transitions.len() + domain.spec.states() + timers.whens.len() + timers.actions.len();
        // A `when` that an extra state never has is not a site, with its one choice for each timer.
        let is_no_site = |slot: &usize| machines.iter().all(|machine| machine.timers.whens[*slot].is_none());
        let no_sites = (timers.whens.len()..domain.whens.len()).filter(is_no_site).count();
        let choices = transitions.len() + timeouts.len() + whens.len() + actions.len() - no_sites * timers.count;
        assert_eq!(domain.mutated_transitions() as usize, choices - in_spec, "{domain:?}");
        tally.note("a mutated when", whens.len() > domain.whens.len());
        tally.note("a mutated action", actions.len() > domain.actions.len());

        // The domain holds no other machine, and its slots list no fewer choices than there are.
        let (faults, mut other) = (random::faults(&domain), domain.base_mutant());
        assert_eq!(faults.len() as u64, domain.slot_sizes().filter(|&size| size > 1).sum::<u64>(), "{domain:?}");
        let stranger = random::spec(rng, &Shape { states: domain.states(), ..shape });
        let strange = Vec::from_iter(Fault::all_in(&stranger, rng.usize(..domain.states())));
        random::mutate(rng, &faults, 3, &mut other);
        random::mutate(rng, &strange, 1, &mut other);
        assert_eq!(domain.contains(&other), machines.contains(&other), "{other:?} in {domain:?}");
        tally.note("mutants", machines.len() > 1);
    });
}

#[test]
fn waiting_ends_where_ticking_does() {
    for_seeds(2000, &["a timeout fired"], |rng, tally| {
        let (shape, machine) = machine(rng);
        let test = random::walks(rng, &shape, 1, 8).remove(0);
        for (state, step) in (0..machine.states()).flat_map(|state| test.iter().map(move |step| (state, step))) {
            let expected = ticks::wait(&machine, state, step.wait);
            assert_eq!(machine.wait(state, step.wait), expected, "{machine:?}");
            tally.note("a timeout fired", expected.0 != state);
        }
        assert_eq!(Vec::from_iter(machine.run(&test).map(|t| t.output)), ticks::outputs(&machine, &test));
    });
}

#[test]
fn a_representative_is_the_first_equivalent_state() {
    for_seeds(2000, &["equivalent with unlike timeouts"], |rng, tally| {
        let (_, machine) = machine(rng);
        let after = |state: usize| machine.timeouts[state].map(|timeout| timeout.after);
        for (state, representative) in representatives(&machine).into_iter().enumerate() {
            let first = (0..=state).find(|&other| ticks::equivalent(&machine, state, &machine, other));
            assert_eq!(Some(representative), first, "state {state} of {machine:?}");
            tally.note("equivalent with unlike timeouts", after(state) != after(representative));
        }
    });
}

#[test]
fn reducing_keeps_behaviour_and_leaves_no_twins() {
    for_seeds(2000, &["fewer states"], |rng, tally| {
        let (_, machine) = machine(rng);
        let reduced = reduce(&machine);
        assert!(oracle::conforms(&machine, &reduced), "{machine:?}");
        let reachable = reduced.reachable();
        for state in 0..machine.states() {
            assert!(ticks::equivalent(&machine, state, &reduced, state), "state {state} of {machine:?}");
            let twin = (0..state).any(|other| reachable[other] && ticks::equivalent(&reduced, state, &reduced, other));
            assert!(!(reachable[state] && twin), "state {state} of {machine:?}");
        }
        tally.note("fewer states", reachable != machine.reachable());
    });
}
