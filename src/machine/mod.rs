//! Time, machines, fault domains and tests, as numbers. Nothing here knows a name or any text.

mod automaton;
mod behaviour;
mod choices;
mod classes;
mod difference;
mod distinguish;
mod fault;
mod id_set;
mod mutation;
mod pair;
mod reach;
mod run;
mod schedule;
mod sloppy;
mod test;
mod time;
mod timers;
mod tolerance;
mod trace;
mod zone;

pub(crate) use automaton::{Machine, Timeout, Transition, elapse};
pub(crate) use behaviour::{Behaviour, Clock, Hop, Tables};
pub(crate) use choices::{ActionChoices, Choices, TimeoutChoices, WhenChoices};
pub(crate) use classes::{alike_if, reduce, representatives};
pub(crate) use difference::{Start, difference, nearest_difference};
pub(crate) use distinguish::{MAX_PAIRS, Outset, distinguish, distinguish_from};
pub(crate) use fault::{Fault, Patched};
pub(crate) use id_set::IdSet;
pub(crate) use mutation::MutationMachine;
pub(crate) use pair::{Happening, Moments, Pair};
pub(crate) use reach::{Reach, Traced};
pub(crate) use run::{Fired, MAX_HEARD, MAX_SILENT, OFF, Observation, Run};
pub(crate) use sloppy::{Interval, Sloppy};
pub(crate) use test::{
    Step, Test, cost, inputs_in, is_prefix, price, total_wait, with_pauses_joined, with_waits_merged, without_prefixes,
};
pub(crate) use time::Time;
pub(crate) use timers::{Action, Event, Expiry, Timers};
pub(crate) use tolerance::{Leeway, Tolerance, Tolerances};
pub(crate) use trace::{Cause, Entry, trace};

/// A state's index. A spec's states come first, in the order of their declarations; extra states follow.
pub(crate) type State = usize;
/// An input's index.
pub(crate) type Input = usize;
/// An output's index.
pub(crate) type Output = usize;
/// A named timer's index, in the order of the declarations.
pub(crate) type Timer = usize;
