//! Time, machines, fault domains and tests, as numbers. Nothing here knows a name or any text.

mod automaton;
mod choices;
mod classes;
mod difference;
mod id_set;
mod mutation;
mod test;
mod time;

pub(crate) use automaton::{Machine, Timeout, Transition, elapse};
pub(crate) use choices::{Choices, TimeoutChoices};
pub(crate) use classes::{reduce, representatives};
pub(crate) use difference::{Start, difference, nearest_difference};
pub(crate) use id_set::IdSet;
pub(crate) use mutation::{Fault, MutationMachine};
pub(crate) use test::{Step, Test, cost, price, total_wait, without_prefixes};
pub(crate) use time::Time;

/// A state's index. A spec's states come first, in the order of their declarations; extra states follow.
pub(crate) type State = usize;
/// An input's index.
pub(crate) type Input = usize;
/// An output's index.
pub(crate) type Output = usize;
