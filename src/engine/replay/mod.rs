//! The exact search for a survivor among mutants whose timers run on across inputs. It suits any domain.
//!
//! There a prefix of a test leads to a state and to a deadline for each clock, which are too many to encode beforehand.
//! So the [solver](solver) replays the tests on a mutant as it chooses it, and learns from each failure. Conforming
//! mutants are too many to exclude, even by the family, so the search follows their [paths](paths) instead.
//!
//! As with one clock, a broad domain has two [views](view). Each is exact on its own, so they take turns. Where
//! faults are limited in number, states keep their names, and a search for [few] faults takes the other view's place.

mod agenda;
mod features;
mod few;
mod learner;
mod partial;
mod paths;
mod prefixes;
mod quota;
mod roles;
mod solver;
mod step;
mod supposed;
mod tree;
mod view;
mod witnesses;

use super::problem::Problem;
use super::search::Outcome;
use crate::budget::{Budget, Limit};
use crate::machine::{MutationMachine, Observation, Step, Test};
pub(super) use few::Few;
use solver::{Answer, Solver};
pub(super) use view::View;

/// The effort of the favourite view's first turn, and how many times less the other gets.
const FIRST_TURN: u64 = 200_000;
const FAVOUR: u64 = 6;

#[expect(clippy::large_enum_variant, reason = "there are at most two")]
enum Search<'a> {
    View(View<'a>),
    Few(Few<'a>),
}

impl Search<'_> {
    fn effort(&self) -> u64 {
        match self {
            Self::View(view) => view.effort(),
            Self::Few(few) => few.effort(),
        }
    }
}

pub(super) struct Replay<'a> {
    /// The favourite is first: the one that answered last.
    searches: Vec<Search<'a>>,
    /// Whether so many states are alike that their names only hinder.
    shuns_names: bool,
}

impl<'a> Replay<'a> {
    /// A search among the mutants that pass these tests.
    pub fn new(problem: &'a Problem, tests: &[Test]) -> Result<Self, Limit> {
        let (named, few) =
            (|| View::named(problem).map(Search::View), || Ok(Search::Few(Few::new(&problem.domain, problem.budget))));
        let shuns_names = roles::most_alike(&problem.domain) > problem.tuning.few_alike;
        let renamed = || View::renamed(problem, tests).map(Search::View);
        let searches = match problem.domain.max_faults {
            Some(1) => vec![few()],
            Some(_) => vec![few(), named()],
            None if shuns_names => vec![renamed(), named()],
            None => vec![named(), renamed()],
        };
        let fitting = searches.into_iter().filter(|search| !matches!(search, Err(Limit::Memory)));
        let mut replay = Self { searches: fitting.collect::<Result<_, _>>()?, shuns_names };
        tests.iter().try_for_each(|test| replay.require(test))?;
        Ok(replay)
    }

    /// A measure of the work so far that is the same on every run.
    pub fn effort(&self) -> u64 {
        self.searches.iter().map(Search::effort).sum()
    }

    /// Requires for good that mutants pass a test.
    pub fn require(&mut self, test: &[Step]) -> Result<(), Limit> {
        self.searches.iter_mut().try_for_each(|search| match search {
            Search::View(view) => view.require(test),
            Search::Few(few) => few.require(test),
        })
    }

    /// A survivor, until the effort of all calls has passed the bound.
    pub fn survivor(&mut self, max_effort: u64) -> Result<Outcome, Limit> {
        self.take_turns(View::survivor, max_effort)
    }

    /// As [`survivor`](Self::survivor), but where finding names is hard it may lie in the relaxed domain only.
    pub fn suspect(&mut self, max_effort: u64) -> Result<Outcome, Limit> {
        self.take_turns(if self.shuns_names { View::suspect } else { View::survivor }, max_effort)
    }

    /// A search that runs out of memory drops out.
    fn take_turns(
        &mut self,
        in_view: impl Fn(&mut View<'a>, u64) -> Result<Outcome, Limit>,
        max_effort: u64,
    ) -> Result<Outcome, Limit> {
        let (mut turn, mut index) = (FIRST_TURN, 0);
        while self.effort() <= max_effort {
            let allowed = (if index == 0 { turn } else { turn / FAVOUR }).min(max_effort - self.effort());
            let search = self.searches.get_mut(index).ok_or(Limit::Memory)?;
            let until = search.effort().saturating_add(allowed);
            let outcome = match search {
                Search::View(view) => in_view(view, until),
                Search::Few(few) => few.survivor(until),
            };
            match outcome {
                Ok(Outcome::GaveUp) => index += 1,
                Err(Limit::Memory) => drop(self.searches.remove(index)),
                answer => {
                    self.searches.swap(0, index);
                    return answer;
                }
            }
            if index >= self.searches.len() {
                (turn, index) = (turn.saturating_add(turn / 2), 0);
            }
        }
        Ok(Outcome::GaveUp)
    }
}

/// False only if no mutant shows these observations in these tests.
pub(super) fn may_show(
    domain: &MutationMachine,
    traces: &[Vec<(Step, Observation)>],
    max_effort: u64,
    budget: &Budget,
) -> bool {
    let answer = Solver::new(domain, budget).and_then(|mut solver| {
        traces.iter().try_for_each(|trace| solver.add_trace(trace))?;
        solver.solve(&[], 0, max_effort)
    });
    !matches!(answer, Ok(Answer::Refuted(_)))
}
