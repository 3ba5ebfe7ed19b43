//! Seeded specs, fault domains and suites, bent towards the cases that an engine is likely to get wrong.

mod domain;
mod mutant;
mod rule;
mod spec;
mod suite;
mod timers;

use fastrand::Rng;

pub(crate) use domain::{domain, harmless_domain};
pub(crate) use mutant::{faults, mutant, mutate, with_fault};
pub(crate) use spec::spec;
pub(crate) use suite::{catch, damage, spare, suite, walks};

use crate::machine::Time;

/// The most mutants in a domain with timers that is not enumerated. Beyond it, millions of them may conform, and a proof
/// takes seconds even for four states.
pub(crate) const LARGE: u64 = 100_000_000;

/// The size of a model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// The spec's states. A domain may add two more.
    pub states: usize,
    pub inputs: usize,
    pub outputs: usize,
    /// The time of which every timeout is a small multiple. `None` makes a model without timeouts.
    pub unit: Option<Time>,
    /// The most mutants that a domain may have. `None` makes domains that are too large to enumerate.
    pub max_mutants: Option<u64>,
    /// How many named timers there are, in a model whose expiries may be heard. `None` makes one with one clock.
    pub timers: Option<usize>,
}

impl Shape {
    /// A shape whose mutants can be enumerated in a few milliseconds.
    pub fn small(rng: &mut Rng) -> Self {
        let timed = rng.u8(..4) > 0;
        Self {
            states: pick(rng, &[1, 2, 2, 3, 3, 3, 4, 4, 5]),
            inputs: pick(rng, &[1, 2, 2, 2, 3]),
            outputs: pick(rng, &[2, 2, 2, 3]),
            unit: timed.then(|| pick(rng, &[Time::ONE, Time::ONE, Time(Time::ONE.0 / 4), Time::whole(1000)])),
            max_mutants: Some(pick(rng, &[30, 300, 1500])),
            timers: None,
        }
    }

    /// The same for a model that does not have one clock.
    pub fn with_timers(rng: &mut Rng) -> Self {
        let small = Self::small(rng);
        Self {
            states: small.states.min(4),
            unit: small.unit.or(Some(Time::ONE)),
            max_mutants: Some(pick(rng, &[20, 100, 400])),
            timers: Some(pick(rng, &[0, 1, 1, 1, 2, 2, 2, 3])),
            ..small
        }
    }
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// How long a timeout takes.
fn duration(rng: &mut Rng, unit: Time) -> Time {
    Time(unit.0 * pick(rng, &[1, 1, 2, 2, 3, 4, 5]))
}
