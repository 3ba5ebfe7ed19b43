//! Seeded specs, fault domains and suites, bent towards the cases that an engine is likely to get wrong.

mod domain;
mod spec;
mod suite;

use fastrand::Rng;

pub(crate) use domain::domain;
pub(crate) use spec::spec;
pub(crate) use suite::{damage, suite, walks};

use crate::machine::Time;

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
