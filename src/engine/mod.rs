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
use crate::machine::{MutationMachine, Test, cost, is_prefix, with_waits_merged, without_prefixes};
pub(crate) use minimize::Minimized;
pub(crate) use parallel::both;
use problem::Problem;
pub use tuning::Effort;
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

impl Method {
    pub fn new(engine: Engine, effort: Effort) -> Self {
        Self { engine, tuning: Tuning { effort, ..Tuning::SHIPPED } }
    }
}

impl From<Engine> for Method {
    fn from(engine: Engine) -> Self {
        Self::new(engine, Effort::default())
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
    let own = match domain.tolerances.are_exact() {
        true => complete(domain, kept)?,
        false => tolerant::generate(domain, kept, complete, budget)?,
    };
    // Elsewhere each level goes on from the one below. What comes after polishing may undo its gain.
    let Method { engine, tuning } = method;
    let below =
        tuning.effort.pick(None, (!domain.tolerances.are_exact()).then_some(Effort::Quick), Some(Effort::Normal));
    let Some(effort) = below.filter(|_| engine == Engine::Tree) else { return Ok(own) };
    let other = generate(domain, kept, Method { engine, tuning: Tuning { effort, ..tuning } }, budget)?;
    Ok(if cost(&other) < cost(&own) { other } else { own })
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
    let merges = domain.max_faults.is_some() && domain.has_one_clock();
    let merged = |test: Test| if merges { with_waits_merged(&test) } else { test };
    let mut added = without_prefixes(added.into_iter().map(merged).collect());
    added.retain(|test| !kept.iter().any(|kept| is_prefix(test, kept)));
    witness::writable(&domain.spec, &added)?;
    Ok(added)
}

/// The part of a suite that keeps it complete, or a witness if it is not complete to begin with.
pub(crate) fn minimize(
    domain: &MutationMachine,
    tests: &[Test],
    effort: Effort,
    budget: &Budget,
) -> Result<Result<Minimized, Witness>, Limit> {
    if let Some(witness) = check(domain, tests, Engine::Tree, budget)? {
        return Ok(Err(witness));
    }
    let problem = Problem::new(domain, Tuning { effort, ..Tuning::SHIPPED }, budget);
    minimize::minimize(&problem, problem.round(tests).into_owned()).map(Ok)
}
