//! Folding when mutants have `k` states more than the basis has prefixes, and no timeouts.
//!
//! A prefix that is apart from all other basis states may now be a spare state, so [`Fold::review`] proves nothing.
//! Call such a prefix *identified*. Both rules here count states. They speak of the smallest machine equivalent to a
//! mutant, in which equivalent states are one; that is a mutant too when the domain allows everything.
//!
//! **Premise.** The spec itself is in the fold, and no case is supposed. Both rules pass over a node that is a state,
//! and over a proved slot, without asking whether it is the *right* state: it is, only because the spec is among the
//! mutants that the fold speaks of.
//!
//! **Twins.** Let `u` be the prefix that a slot leads to, and `t` the spec's target. Suppose that every word of `k`
//! inputs follows both, that all prefixes on the way are identified, and that those along one word are pairwise apart
//! where the spec's states differ. Then `u` is `t`. If not, take a shortest word that tells them apart. It is longer
//! than `k`, and after 0, 1, … `k` of its inputs the two sides are pairs of states whose shortest such words all differ
//! in length. These `k + 1` pairs form no cycle, since no word tells apart a pair on a cycle sooner than every other
//! pair on it. Each joins two states that stand for one state of the spec, so there are `k + 1` spare states.
//!
//! **Traversal.** Suppose the same of `u` alone, for every open slot. Then the mutant conforms. If not, take a shortest
//! word on which some basis state differs from the spec. Its first `k + 1` prefixes reach no basis state and no state
//! twice, for then the word would be shorter or two apart prefixes would meet. Again there are `k + 1` spare states.

use super::{Fold, Node};
use crate::budget::{Budget, Limit};
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{Input, State};

pub(crate) struct Spare {
    /// How many spare states there are.
    pub count: usize,
    /// The states of the basis: those that the reduced spec reaches.
    pub basis: Vec<State>,
    /// The nodes that are known to be identified.
    identified: Vec<bool>,
}

impl Spare {
    /// The fold's domain allows every output and target and no timeout, and each state of its spec is pinned.
    pub fn new(fold: &Fold) -> Self {
        let basis: Vec<State> = fold.spec.reachable_states().collect();
        Self { count: fold.domain.states() - basis.len(), basis, identified: Vec::new() }
    }

    /// Applies both rules, and says whether the suite is complete.
    pub fn saturate(&mut self, fold: &mut Fold, budget: &Budget) -> Result<bool, Limit> {
        if self.traverses(fold, budget)? {
            return Ok(true);
        }
        self.prove_twins(fold, budget)?;
        self.traverses(fold, budget)
    }

    fn open_slots(&self, fold: &Fold) -> Vec<(State, Input)> {
        let slots = self.basis.iter().flat_map(|&state| (0..fold.spec.inputs).map(move |input| (state, input)));
        slots.filter(|&(state, input)| fold.proved(state, input).is_none()).collect()
    }

    /// Whether the traversal rule holds.
    fn traverses(&mut self, fold: &Fold, budget: &Budget) -> Result<bool, Limit> {
        let open = self.open_slots(fold);
        for &(state, input) in &open {
            budget.check()?;
            if !self.covered(fold, state, input, false) {
                return Ok(false);
            }
        }
        open.first().inspect(|_| Shortcut::Traversal.taken());
        Ok(true)
    }

    /// Applies the twin rule for as long as it proves anything.
    pub fn prove_twins(&mut self, fold: &mut Fold, budget: &Budget) -> Result<(), Limit> {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (state, input) in self.open_slots(fold) {
                budget.check()?;
                changed |= self.prove(fold, state, input);
            }
        }
        Ok(())
    }

    /// Applies the twin rule to one slot, and says whether that proved it.
    pub fn prove(&mut self, fold: &mut Fold, state: State, input: Input) -> bool {
        let proves = fold.proved(state, input).is_none() && self.covered(fold, state, input, true);
        if let Some((_, child)) = fold.graph.edge(state, input).filter(|_| proves) {
            Shortcut::Twin.taken();
            fold.graph.merge(child, fold.spec.transition(state, input).target);
        }
        proves
    }

    fn covered(&mut self, fold: &Fold, state: State, input: Input, twin: bool) -> bool {
        assert!(!fold.is_a_case, "states are counted only in a fold that holds the spec");
        let Some((_, child)) = fold.graph.edge(state, input) else { return false };
        let target = fold.spec.transition(state, input).target;
        self.identified.resize(fold.graph.len(), false);
        let sides = [child, target];
        self.explore(fold, &sides[..1 + usize::from(twin)], target, self.count, &mut Vec::new())
    }

    /// Checks the nodes that one word leads to on each side, and all longer words. `earlier` has the nodes on the way.
    fn explore(
        &mut self,
        fold: &Fold,
        sides: &[Node],
        state: State,
        left: usize,
        earlier: &mut Vec<(Node, State)>,
    ) -> bool {
        // A shortest word passes neither a pair that is one node, nor, in a traversal, a basis state.
        if matches!(*sides, [a, b] if a == b) || matches!(*sides, [node] if fold.graph.is_state(node)) {
            return true;
        }
        for &node in sides.iter().filter(|&&node| !fold.graph.is_state(node)) {
            self.identified[node] =
                self.identified[node] || self.basis.iter().all(|&other| other == state || fold.apart(node, other));
            if !self.identified[node] || earlier.iter().any(|&(other, its)| its != state && !fold.apart(node, other)) {
                return false;
            }
        }
        let before = earlier.len();
        earlier.extend(sides.iter().filter(|&&node| !fold.graph.is_state(node)).map(|&node| (node, state)));
        let covered = left == 0
            || (0..fold.spec.inputs).all(|input| {
                let children: Option<Vec<Node>> =
                    sides.iter().map(|&node| Some(fold.graph.edge(node, input)?.1)).collect();
                let next = fold.spec.transition(state, input).target;
                children.is_some_and(|children| self.explore(fold, &children, next, left - 1, earlier))
            });
        earlier.truncate(before);
        covered
    }
}
