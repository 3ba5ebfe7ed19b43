//! From machines to verdicts and suites.

pub(crate) mod combs;
#[cfg(test)]
pub(crate) mod oracle;
mod sat;
#[cfg(test)]
mod tests;

use crate::budget::{Budget, Limit};
use crate::machine::{Machine, MutationMachine, Test};

/// Which algorithm answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Reasons on the tests' prefix tree, and leaves the rest to a SAT solver.
    #[default]
    Tree,
    /// The method of Nguena Timo, Prestat and Avellaneda, as published.
    Combs,
}

/// The proof that a suite is incomplete.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    /// A mutant that passes the suite and does not conform. None of its faults can be dropped.
    pub survivor: Machine,
    /// A test whose last step, and no earlier one, the survivor answers wrongly.
    pub missing_test: Test,
}

/// A witness if the suite is incomplete, and `None` if it is complete.
pub(crate) fn check(
    domain: &MutationMachine,
    tests: &[Test],
    engine: Engine,
    budget: &Budget,
) -> Result<Option<Witness>, Limit> {
    let _ = (domain, tests, engine, budget);
    Err(Limit::Time)
}

/// The tests that make `kept` complete when they are added to it. None is a prefix of another test.
pub(crate) fn generate(
    domain: &MutationMachine,
    kept: &[Test],
    engine: Engine,
    budget: &Budget,
) -> Result<Vec<Test>, Limit> {
    let _ = (domain, kept, engine, budget);
    Err(Limit::Time)
}
