//! Which values passing mutants can have. Each mutant that the solver finds is compared with the spec at once: it is a
//! survivor, which ends the search, or it conforms and is kept as a *witness*. A witness passes every suite.

use super::features::{Feature, Whole};
use super::learner::Lit;
use super::solver::{Answer, Solver};
use super::tree::Claim;
use crate::budget::{Budget, Limit};
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{Machine, MutationMachine, distinguish};

/// Why the search ends before it has shown that all passing mutants conform.
pub(super) enum Halt {
    /// With its features' values.
    Survivor(Box<Machine>, Vec<Lit>),
    GaveUp,
    Limit(Limit),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// The most values that all witnesses together may take to remember.
const MAX_VALUES: usize = 200_000_000;
/// The slots of a mutant that can be compared with the spec's for one unit of effort.
const SLOTS_PER_EFFORT: u64 = 2;

pub(super) struct Witnesses<'a> {
    pub solver: Solver<'a>,
    pub goal: &'a Machine,
    base: Machine,
    budget: &'a Budget,
    /// Each has a value for every feature.
    pub known: Vec<Vec<Lit>>,
    /// For each feature, whether the values that are left are those of witnesses.
    pub is_settled: Vec<bool>,
    pub max_effort: u64,
}

impl<'a> Witnesses<'a> {
    pub fn new(domain: &'a MutationMachine, budget: &'a Budget) -> Result<Self, Limit> {
        let (solver, base) = (Solver::new(domain, budget)?, domain.base_mutant());
        let is_settled = vec![false; solver.features.len()];
        Ok(Self { solver, goal: &domain.spec, base, budget, known: Vec::new(), is_settled, max_effort: 0 })
    }

    /// Drops the witnesses, for when the solver may no longer accept them.
    pub fn forget(&mut self) {
        self.known.clear();
        self.is_settled.fill(false);
    }

    fn has(&self, witness: usize, lit: Lit) -> bool {
        let chosen = self.solver.learner.group_of(lit).map_or(Lit::TRUE, |feature| self.known[witness][feature]);
        (chosen.variable() == lit.variable()) == lit.is_positive()
    }

    /// A witness in which these literals hold, or some of them that no passing mutant has together.
    pub fn find(&mut self, wanted: &[Lit]) -> Result<Result<usize, Vec<Lit>>, Halt> {
        self.solver.learner.work += self.known.len() as u64 / 2;
        match (0..self.known.len()).rfind(|&witness| wanted.iter().rev().all(|&lit| self.has(witness, lit))) {
            Some(witness) => Ok(Ok(witness)),
            None => self.find_new(wanted, 0, self.max_effort),
        }
    }

    fn find_new(&mut self, wanted: &[Lit], prefix: usize, max_effort: u64) -> Result<Result<usize, Vec<Lit>>, Halt> {
        let values = match self.solver.solve(wanted, prefix, max_effort)? {
            Answer::Passes(values) => values,
            Answer::Refuted(core) => return Ok(Err(core)),
            Answer::GaveUp => return Err(Halt::GaveUp),
        };
        let mutant = Whole { features: &self.solver.features, values: &values }.machine(&self.base);
        self.solver.charge(mutant.transitions.len() as u64 / SLOTS_PER_EFFORT + values.len() as u64 / 16);
        if distinguish(self.goal, &mutant, self.budget)?.is_some() {
            return Err(Halt::Survivor(mutant.into(), values));
        } else if self.known.len() * values.len() > MAX_VALUES {
            return Err(Limit::Memory.into());
        }
        self.known.push(values);
        Ok(Ok(self.known.len() - 1))
    }

    /// Finds out whether all passing mutants are where the spec is after a wait, until the effort has passed the bound.
    pub fn place(&mut self, wait: usize, max_effort: u64) -> Result<(), Halt> {
        let is_astray = self.solver.learner.add_variable();
        self.solver.tree.claim(wait, Claim::Astray(is_astray));
        let found = self.find_new(&[is_astray], wait, max_effort.min(self.max_effort));
        self.solver.require(vec![vec![!is_astray]]);
        match found {
            Ok(Ok(_)) => {}
            Ok(Err(_)) => {
                Shortcut::Placed.taken();
                self.solver.tree.claim(wait, Claim::InStep);
            }
            Err(_) => self.solver.tree.claim(wait, Claim::None),
        }
        found.map(drop)
    }

    pub fn is_settled(&self, feature: Feature) -> bool {
        self.is_settled[feature] || self.solver.learner.chosen(feature).is_some()
    }

    /// Rules out each value of a feature that no passing mutant has, until the effort has passed the bound.
    pub fn settle(&mut self, feature: Feature, max_effort: u64) -> Result<(), Halt> {
        while !self.is_settled(feature) {
            let mut others: Vec<Lit> = self.known.iter().map(|witness| !witness[feature]).collect();
            others.sort_unstable();
            others.dedup();
            if self.find_new(&others, 0, max_effort.min(self.max_effort))?.is_err() {
                let features = &self.solver.features;
                let is_unseen = |lit: &Lit| self.known.iter().all(|witness| witness[feature] != *lit);
                let unseen = features.values(feature).map(|value| value.1).filter(is_unseen);
                self.solver.require(unseen.map(|lit| vec![!lit]).collect());
                self.solver.settle()?;
                self.is_settled[feature] = true;
            }
        }
        Ok(())
    }
}
