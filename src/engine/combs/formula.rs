//! φ_fd, the formula whose solutions are the mutants still in question. It has a variable for each suspicious edge.

use rustc_hash::FxHashMap;

use super::edge::{Edge, Slot};
use super::revealing::RevealingCombs;
use crate::budget::{Budget, Limit};
use crate::engine::sat::{Lit, Solver};
use crate::machine::{Machine, MutationMachine, Step};

/// With more edges than this, φ_M alone takes about a gigabyte.
const MAX_MUTATED_TRANSITIONS: u64 = 1_500_000;

pub(super) struct Formula<'a> {
    domain: &'a MutationMachine,
    budget: &'a Budget,
    solver: Solver,
    variables: FxHashMap<Edge, Lit>,
}

impl<'a> Formula<'a> {
    /// φ_M: exactly one edge in each slot, and not all of the spec's.
    ///
    /// The paper's formula ranges over the states of the spec. It has to range over the extra states as well.
    pub fn of_mutants(domain: &'a MutationMachine, budget: &'a Budget) -> Result<Self, Limit> {
        if domain.mutated_transitions() > MAX_MUTATED_TRANSITIONS {
            return Err(Limit::Memory);
        }
        let mut formula = Self { domain, budget, solver: Solver::new(budget), variables: FxHashMap::default() };
        let slots = |states| (0..states).flat_map(|state| Slot::of_state(state, domain.spec.inputs));
        for slot in slots(domain.states()).filter(|slot| slot.is_suspicious(domain)) {
            formula.solver.check()?;
            let lits: Vec<_> = slot.edges(domain).map(|edge| formula.new_variable(edge)).collect();
            formula.solver.exactly_one(&lits);
        }
        formula.exclude(slots(domain.spec.states()).map(|slot| slot.edge_in(&domain.spec)));
        Ok(formula)
    }

    fn new_variable(&mut self, edge: Edge) -> Lit {
        *self.variables.entry(edge).or_insert(self.solver.new_lit(false))
    }

    /// Excludes the submachines that have all of these edges. An edge without a variable is in every one.
    fn exclude(&mut self, edges: impl IntoIterator<Item = Edge>) {
        self.solver.add_clause(edges.into_iter().filter_map(|edge| self.variables.get(&edge)).map(|&lit| !lit));
    }

    /// Adds ¬φ_α: a clause for each comb that the test reveals.
    pub fn exclude_detected_by(&mut self, test: &[Step]) -> Result<(), Limit> {
        for comb in RevealingCombs::new(self.domain, test, self.budget) {
            self.exclude(comb?.suspicious);
            self.solver.check()?;
        }
        Ok(())
    }

    /// Adds ¬φ_P. As in the paper, the mutant is the part of a solution that is connected to the initial state.
    pub fn exclude_mutant(&mut self, mutant: &Machine) {
        let reachable = mutant.reachable();
        let states = (0..mutant.states()).filter(|&state| reachable[state]);
        self.exclude(states.flat_map(|state| Slot::of_state(state, mutant.inputs)).map(|slot| slot.edge_in(mutant)));
    }

    /// The machine that some solution determines, if there is a solution.
    pub fn determine_a_submachine(&mut self) -> Result<Option<Machine>, Limit> {
        if !self.solver.solve(&[])? {
            return Ok(None);
        }
        let mut mutant = self.domain.base_mutant();
        let selected = self.variables.iter().filter(|&(_, &lit)| self.solver.value(lit));
        selected.for_each(|(edge, _)| edge.put_in(&mut mutant));
        Ok(Some(mutant))
    }
}
