//! The exact search for a survivor, with one incremental SAT solver.
//!
//! A model of the formula is a mutant. The formula starts empty and only ever gains clauses that every survivor
//! satisfies, so when it has no model there is no survivor. A model is trusted in nothing: we run the mutant on the
//! suite and compare it with the spec. If it fails a test, that test is encoded; if it conforms, its family is
//! excluded; if it is outside the real domain, it is told how states may be renamed. Each of these excludes the model,
//! so the search ends.

mod family;
mod position;
mod prefix_tree;
mod renaming;
mod slots;
mod waits;

use super::fold::Fold;
use super::naming::names;
use super::problem::Problem;
use super::sat::{CONFLICT_EFFORT, Lit};
use crate::budget::Limit;
use crate::machine::{Choices, Machine, MutationMachine, Step, Test, cost, difference};
use prefix_tree::PrefixTree;
use renaming::Renaming;
use slots::Slots;

/// The failed tests to encode after the first model. A few often settle the question, and all would be a huge formula.
const FIRST_BATCH: usize = 16;
/// Each batch is one part in so many larger than the last, so that a large suite is in after few solves.
const BATCH_GROWTH: usize = 4;
/// The variables that can be made, and the steps that can be simulated, for one unit of effort.
const VARIABLES_PER_EFFORT: u64 = 4;
const STEPS_PER_EFFORT: u64 = 32;

pub(super) enum Outcome {
    Survivor(Machine),
    NoSurvivor,
    /// The effort that was allowed is spent.
    GaveUp,
}

pub(super) struct SatSearch<'a> {
    problem: &'a Problem<'a>,
    slots: Slots,
    tree: PrefixTree<'a>,
    renaming: Option<Renaming>,
    /// Whether nothing has been solved yet.
    is_fresh: bool,
    /// How many failed tests to encode before the next solve.
    batch: usize,
    /// Work done outside the solver's conflicts.
    rounds: u64,
}

impl<'a> SatSearch<'a> {
    /// A search in the whole domain, for any tests.
    pub fn new(problem: &'a Problem) -> Self {
        Self::start(problem, problem.domain.clone(), None, None)
    }

    /// A search among the mutants that a fold of the problem's domain leaves.
    pub fn named(problem: &'a Problem, fold: &'a Fold) -> Self {
        Self::start(problem, fold.narrowed(), Some(fold), None)
    }

    /// A search among the mutants that a fold of the relaxed domain leaves, and that have a renaming in the real one.
    pub fn renamed(problem: &'a Problem, fold: &'a Fold) -> Result<Self, Limit> {
        let names = names::possible(fold, &problem.domain, problem.budget)?;
        Ok(Self::start(problem, fold.narrowed(), Some(fold), Some(Renaming::new(names))))
    }

    fn start(
        problem: &'a Problem,
        domain: MutationMachine,
        fold: Option<&'a Fold>,
        renaming: Option<Renaming>,
    ) -> Self {
        let tree = PrefixTree::new(domain.states(), fold, problem.tuning.max_wait_recursion);
        // The variables are made as they are needed, but most will be: a small allowance ends before that begins.
        let targets = domain.choices.iter().flat_map(Choices::blocks).map(|block| block.targets.len() as u64 - 1);
        let rounds = targets.sum::<u64>() / VARIABLES_PER_EFFORT;
        let slots = Slots::new(domain, fold.map_or(&problem.domain.spec, |fold| fold.spec), problem.budget);
        Self { problem, slots, tree, is_fresh: true, renaming, batch: FIRST_BATCH, rounds }
    }

    /// A measure of the work so far that is the same on every run. A unit takes very roughly a microsecond.
    pub fn effort(&self) -> u64 {
        self.slots.solver.effort() + self.rounds
    }

    /// Requires for good that mutants pass the test.
    pub fn require(&mut self, test: &[Step]) -> Result<(), Limit> {
        for passed in self.tree.encode(&mut self.slots, &self.problem.goal, test)? {
            self.slots.solver.add_clause([passed]);
        }
        Ok(())
    }

    /// A survivor of the tests. Every later call must have these tests too, or longer ones.
    pub fn survivor(&mut self, tests: &[Test], max_effort: u64) -> Result<Outcome, Limit> {
        self.run(tests, None, max_effort)
    }

    /// A survivor of the tests and those [required](Self::require). The next call may have any tests.
    pub fn survivor_assuming(&mut self, tests: &[Test], max_effort: u64) -> Result<Outcome, Limit> {
        let mut assumed = Vec::new();
        for test in tests {
            if self.effort() > max_effort {
                return Ok(Outcome::GaveUp);
            }
            assumed.extend(self.tree.encode(&mut self.slots, &self.problem.goal, test)?);
        }
        assumed.sort_unstable();
        assumed.dedup();
        self.run(tests, Some(&assumed), max_effort)
    }

    fn run(&mut self, tests: &[Test], assumed: Option<&[Lit]>, max_effort: u64) -> Result<Outcome, Limit> {
        let goal = &self.problem.goal;
        let size = (cost(tests) + self.slots.domain.choices.len()) as u64;
        loop {
            self.rounds += 1 + size / STEPS_PER_EFFORT;
            let Some(left) = max_effort.checked_sub(self.effort()) else { return Ok(Outcome::GaveUp) };
            if std::mem::take(&mut self.is_fresh) && self.renaming.is_none() {
                family::exclude_like_spec(&mut self.slots, goal);
            }
            match self.slots.solver.solve_within(assumed.unwrap_or_default(), left / CONFLICT_EFFORT)? {
                None => return Ok(Outcome::GaveUp),
                Some(false) => return Ok(Outcome::NoSurvivor),
                Some(true) => {}
            }
            let mutant = self.slots.mutant();
            let mut failed: Vec<&[Step]> =
                tests.iter().filter_map(|test| Some(&test[..=goal.first_difference(&mutant, test)?])).collect();
            if !failed.is_empty() {
                failed.sort_by_key(|test| test.len());
                failed.dedup();
                for test in failed.into_iter().take(self.batch) {
                    if self.effort() > max_effort {
                        return Ok(Outcome::GaveUp);
                    }
                    if assumed.is_none() {
                        self.require(test)?;
                    }
                    self.tree.waits.explain(&mut self.slots, &mutant, test);
                }
                self.batch = tests.len().min(self.batch + self.batch / BATCH_GROWTH).max(self.batch);
            } else if difference(goal, &mutant).is_none() {
                family::exclude(&mut self.slots, goal, &mutant, &[(goal.initial, mutant.initial)]);
            } else if let Some(renaming) = &mut self.renaming {
                if let Some(survivor) = renaming.apply(&mut self.slots, &self.problem.domain, &mutant)? {
                    return Ok(Outcome::Survivor(survivor));
                }
            } else {
                return Ok(Outcome::Survivor(mutant));
            }
        }
    }
}
