//! From machines to verdicts and suites.

mod cases;
pub(crate) mod combs;
pub(crate) mod coverage;
mod fold;
mod generate;
mod minimize;
mod naming;
mod neighbours;
#[cfg(test)]
pub(crate) mod oracle;
mod parallel;
mod problem;
mod replay;
mod sat;
mod search;
mod shortcut_log;
mod singles;
#[cfg(test)]
mod tests;
pub(crate) mod timing;
mod tolerant;
mod tuning;
mod verify;
mod witness;

use crate::budget::{Budget, Limit};
use crate::machine::{MutationMachine, Test, is_prefix, with_waits_merged, without_prefixes};
pub(crate) use minimize::Minimized;
use problem::Problem;
use tuning::Tuning;
pub(crate) use witness::Witness;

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

/// An engine, and the limits that it works with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Method {
    engine: Engine,
    tuning: Tuning,
}

impl From<Engine> for Method {
    fn from(engine: Engine) -> Self {
        Self { engine, tuning: Tuning::SHIPPED }
    }
}

/// A witness if the suite is incomplete, and `None` if it is complete.
pub(crate) fn check(
    domain: &MutationMachine,
    tests: &[Test],
    method: impl Into<Method>,
    budget: &Budget,
) -> Result<Option<Witness>, Limit> {
    budget.check()?;
    let Method { engine, tuning } = method.into();
    let survivor = match engine {
        Engine::Combs => combs::survivor(domain, tests, budget)?,
        Engine::Tree => {
            let problem = Problem::new(domain, tuning, budget);
            budget.report("checking", 0, 0);
            verify::survivor(&problem, &problem.round(tests))?.map(|survivor| problem.restore(survivor))
        }
    };
    survivor.map(|survivor| Witness::new(domain, tests, survivor, budget)).transpose()
}

/// The tests that make `kept` complete when they are added to it. Those that a tolerance leaves inconclusive are last.
pub(crate) fn generate(
    domain: &MutationMachine,
    kept: &[Test],
    method: impl Into<Method>,
    budget: &Budget,
) -> Result<Vec<Test>, Limit> {
    let method = method.into();
    let complete = |domain: &MutationMachine, kept: &[Test]| completion(domain, kept, method, budget);
    if domain.tolerances.are_exact() {
        complete(domain, kept)
    } else {
        tolerant::generate(domain, kept, complete, budget)
    }
}

/// The tests that complete `kept` for exact timers. None is a prefix of another test.
fn completion(domain: &MutationMachine, kept: &[Test], method: Method, budget: &Budget) -> Result<Vec<Test>, Limit> {
    budget.check()?;
    let Method { engine, tuning } = method;
    let added = match engine {
        Engine::Combs => combs::generate(domain, kept, budget)?,
        Engine::Tree => {
            let problem = Problem::new(domain, tuning, budget);
            generate::generate(&problem, &problem.round(kept))?
        }
    };
    let merged = |test: Test| if domain.has_one_clock() { with_waits_merged(&test) } else { test };
    let mut added = without_prefixes(added.into_iter().map(merged).collect());
    added.retain(|test| !kept.iter().any(|kept| is_prefix(test, kept)));
    added.iter().try_for_each(|test| witness::writable(&domain.spec, test))?;
    Ok(added)
}

/// The part of a suite that keeps it complete, or a witness if it is not complete to begin with.
pub(crate) fn minimize(
    domain: &MutationMachine,
    tests: &[Test],
    budget: &Budget,
) -> Result<Result<Minimized, Witness>, Limit> {
    if let Some(witness) = check(domain, tests, Engine::Tree, budget)? {
        return Ok(Err(witness));
    }
    let problem = Problem::new(domain, Tuning::SHIPPED, budget);
    minimize::minimize(&problem, problem.round(tests)).map(Ok)
}
