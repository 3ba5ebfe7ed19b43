//! The exact search for a survivor among mutants whose timers run on across inputs. It suits any domain.
//!
//! There a prefix of a test leads to a state and to a deadline for each clock, which are too many to encode beforehand.
//! So the [solver](solver) replays the tests on a mutant as it chooses it, and learns from each failure. Conforming
//! mutants are too many to exclude, even by the family, so the search follows their [paths](paths) instead.
//!
//! **Naming.** In a broad domain like states make a pigeonhole problem. Then the domain is
//! [relaxed](super::naming::relax), so that states may be named as we like, and they are named in the order in which
//! a spanning tree of the spec reaches them. While the earlier edges of that tree are as in the spec, the next leads to
//! a state that is named already or to one that is not; swapping the latter with the spec's target changes no earlier
//! edge. So every mutant has a renaming in which it leads to a named state or to the spec's target. [Roles](roles) tie
//! the relaxed domain back to the real one.

mod features;
mod learner;
mod partial;
mod paths;
mod roles;
mod solver;
mod step;
mod tree;
mod witnesses;

use super::problem::Problem;
use super::search::Outcome;
use super::shortcut_log::Shortcut;
use crate::budget::Limit;
use crate::machine::{Event, Fault, Hop, Machine, Reach, State, Step, representatives};
use features::{Feature, Value};
use witnesses::{Halt, Witnesses};

/// The zones in which to look for a spanning tree. States beyond them are only not named.
const TREE_ZONES: usize = 20_000;

pub(super) struct Replay<'a> {
    problem: &'a Problem<'a>,
    witnesses: Witnesses<'a>,
    /// The edges by which states are named. Empty if they have their real names.
    pub spanning_tree: Vec<Hop>,
}

impl<'a> Replay<'a> {
    /// A search in the problem's own domain.
    pub fn named(problem: &'a Problem) -> Result<Self, Limit> {
        Ok(Self { problem, witnesses: Witnesses::new(&problem.domain, problem.budget)?, spanning_tree: Vec::new() })
    }

    /// A search in the relaxed domain.
    pub fn renamed(problem: &'a Problem) -> Result<Self, Limit> {
        let mut witnesses = Witnesses::new(problem.relaxed.as_ref().ok_or(Limit::Memory)?, problem.budget)?;
        let (solver, spec) = (&mut witnesses.solver, &problem.domain.spec);
        solver.add_roles(&problem.domain, roles::by_timers(&problem.domain))?;
        let (spanning_tree, mut named, mut unplanned) = (spanning_tree(spec), vec![spec.initial], Vec::new());
        for hop in &spanning_tree {
            named.push(hop.to);
            let goes = |state| solver.features.is(solver.features.target(hop.from, hop.event), Value::Goes(state));
            let clause = unplanned.iter().copied().chain(named.iter().copied().map(goes)).collect();
            unplanned.push(!goes(hop.to));
            solver.require(vec![clause]);
        }
        Ok(Self { problem, witnesses, spanning_tree })
    }

    pub fn effort(&self) -> u64 {
        self.witnesses.solver.effort()
    }

    /// Requires for good that mutants pass the test.
    pub fn require(&mut self, test: &[Step]) -> Result<(), Limit> {
        self.witnesses.solver.add_test(test)
    }

    /// A survivor of the real domain, until the effort of all calls has passed the bound.
    pub fn survivor(&mut self, max_effort: u64) -> Result<Outcome, Limit> {
        let real = &self.problem.domain;
        loop {
            let (mutant, values) = match self.explore(max_effort) {
                Err(Halt::Survivor(mutant, values)) => (*mutant, values),
                other => return outcome(other),
            };
            let Some(parts) = self.witnesses.solver.parts(&values) else { return Ok(Outcome::Survivor(mutant)) };
            let renamed = rename(&mutant, &parts);
            if real.contains(&renamed) {
                return Ok(Outcome::Survivor(renamed));
            }
            Shortcut::ExactRoles.taken();
            self.witnesses.solver.add_roles(real, (0..real.states()).collect())?;
            self.witnesses.forget();
        }
    }

    /// As [`survivor`](Self::survivor), but it may lie outside the real domain.
    pub fn suspect(&mut self, max_effort: u64) -> Result<Outcome, Limit> {
        outcome(self.explore(max_effort))
    }

    /// A suspect, if one is met while finding out where a statement can lead. `NoSurvivor` says only that none was.
    pub fn suspect_at(&mut self, state: State, event: Event, max_effort: u64) -> Result<Outcome, Limit> {
        self.witnesses.max_effort = max_effort;
        self.witnesses.solver.settle()?;
        outcome(self.witnesses.settle(self.witnesses.solver.features.target(state, event), max_effort))
    }

    fn explore(&mut self, max_effort: u64) -> Result<(), Halt> {
        let features = &self.witnesses.solver.features;
        let first: Vec<Feature> = self.spanning_tree.iter().map(|hop| features.target(hop.from, hop.event)).collect();
        self.witnesses.max_effort = max_effort;
        self.witnesses.settle_easy_first(&first)?;
        paths::all_conform(&mut self.witnesses, self.problem.budget)
    }
}

fn outcome(ending: Result<(), Halt>) -> Result<Outcome, Limit> {
    match ending {
        Ok(()) => Ok(Outcome::NoSurvivor),
        Err(Halt::Survivor(mutant, _)) => Ok(Outcome::Survivor(*mutant)),
        Err(Halt::GaveUp) => Ok(Outcome::GaveUp),
        Err(Halt::Limit(limit)) => Err(limit),
    }
}

/// Transitions that can be taken, each from a state that an earlier one reaches to a new one. A state that is like an
/// earlier one is left out: a conforming mutant need not have it, so its edge could never be proved.
fn spanning_tree(spec: &Machine) -> Vec<Hop> {
    let (class, hops) = (representatives(spec), Reach::of(spec, TREE_ZONES).hops);
    let (mut member, mut tree) = (vec![None; spec.states()], Vec::new());
    member[class[spec.initial]] = Some(spec.initial);
    for hop in hops {
        if member[class[hop.from]] == Some(hop.from) && member[class[hop.to]].is_none() {
            member[class[hop.to]] = Some(hop.to);
            tree.push(hop);
        }
    }
    tree
}

/// The mutant with each state under a name from its part. A state keeps its name if it can.
fn rename(mutant: &Machine, parts: &[Vec<State>]) -> Machine {
    let keeps = |state: State| parts[state].contains(&state);
    let mut is_free: Vec<bool> = (0..parts.len()).map(|state| !keeps(state)).collect();
    let name = |state: State| {
        let mut candidates = parts[state].iter().copied().filter(|_| !keeps(state));
        candidates.find(|&name| std::mem::take(&mut is_free[name])).unwrap_or(state)
    };
    let (names, mut renamed): (Vec<_>, _) = ((0..parts.len()).map(name).collect(), mutant.clone());
    for choice in (0..mutant.states()).flat_map(|state| Fault::all_in(mutant, state)) {
        choice.renamed(|state| names[state]).apply(&mut renamed);
    }
    renamed
}
