//! Folding when mutants have `k` states more than the basis has prefixes, and these *spare* states have no timeouts.
//!
//! A prefix that is apart from all other basis states may now be a spare state, so [`Fold::review`] proves nothing.
//! Call such a prefix *identified*. Both rules here count states. They speak of the smallest machine equivalent to a
//! mutant, in which equivalent states are one; that is a mutant too when the domain allows everything.
//!
//! **Premise.** The spec itself is in the fold, and no case is supposed. Both rules pass over a proved slot without
//! asking whether it leads to the *right* state: it does, only because the spec is among the fold's mutants.
//!
//! **Twins.** Let `u` be the prefix that a slot leads to, and `t` the spec's target. Suppose that every word of `k`
//! inputs follows both, that all prefixes on the way are identified, and that those along one word are pairwise apart
//! where the spec's states differ. Then `u` is `t`. If not, take a shortest word that tells them apart. It is longer
//! than `k`, and after 0, 1, … `k` of its inputs the two sides are pairs of states whose shortest such words all differ
//! in length. These `k + 1` pairs form no cycle, since no word tells apart a pair on a cycle sooner than every other
//! pair on it. Each joins two states that stand for one state of the spec, so there are `k + 1` spare states.
//!
//! **Timeouts.** A spare state stays as it is in a wait. So an identified prefix that is apart from itself after a wait
//! is no spare state, and is the basis state. Where that basis state has no timeout either, a wait changes neither
//! side of a pair, so the shortest word goes on with an input, as above. `u` may also be a probe.
//!
//! **Traversal.** Without timeouts, suppose the same of `u` alone, for every open slot.
//! Then the mutant conforms. If not, take a shortest word on which some basis state differs from the spec. Its first
//! `k + 1` prefixes reach no basis state and no state twice, for then the word would be shorter or two apart prefixes
//! would meet. Again there are `k + 1` spare states.

use super::{Fold, Node};
use crate::budget::{Budget, Limit};
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{Input, State, Time};

pub(crate) struct Spare {
    /// How many spare states there are.
    pub count: usize,
    /// The states of the basis: those that the reduced spec reaches.
    pub basis: Vec<State>,
    /// For each node, the state that it is known to be identified as.
    identified: Vec<Option<State>>,
}

impl Spare {
    /// The fold's domain allows every output and target, and each state of its spec is pinned.
    pub fn new(fold: &Fold) -> Self {
        let basis: Vec<State> = fold.spec.reachable_states().collect();
        Self { count: fold.domain.states() - basis.len(), basis, identified: Vec::new() }
    }

    /// Whether the spare states are known to have no timeouts.
    pub fn are_idle(&self, fold: &Fold) -> bool {
        let reachable = fold.spec.reachable();
        (0..fold.domain.states()).all(|state| reachable.get(state) == Some(&true) || fold.is_idle(state))
    }

    /// Applies both rules where no mutant has a timeout, and says whether the suite is complete.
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

    /// Applies the twin rule for as long as it proves anything, and says whether it did. The spare states must be idle.
    pub fn prove_twins(&mut self, fold: &mut Fold, budget: &Budget) -> Result<bool, Limit> {
        let (mut changed, mut rounds) = (true, 0);
        while std::mem::take(&mut changed) {
            for (state, input) in self.open_slots(fold) {
                budget.check()?;
                changed |= self.prove(fold, state, input);
            }
            for state in self.basis.clone() {
                changed |= self.prove_probes(fold, state);
            }
            rounds += 1;
        }
        Ok(rounds > 1)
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

    /// The same for the probes of one state, and says whether that proved any.
    pub fn prove_probes(&mut self, fold: &mut Fold, state: State) -> bool {
        let mut changed = false;
        for (wait, probe) in fold.graph.waits(state).collect::<Vec<(Time, Node)>>() {
            let (probe, target) = (fold.graph.find(probe), fold.spec.wait(state, wait).0);
            if !fold.graph.is_state(probe)
                && self.is_identified(fold, probe, target)
                && (fold.changes_after(state, wait, probe)
                    || self.explore(fold, &[probe, target], target, self.count, &mut Vec::new()))
            {
                Shortcut::TwinProbe.taken();
                fold.graph.merge(probe, target);
                changed = true;
            }
        }
        changed
    }

    /// Whether the node is this state or a spare one.
    fn is_identified(&mut self, fold: &Fold, node: Node, state: State) -> bool {
        assert!(!fold.is_a_case, "states are counted only in a fold that holds the spec");
        if fold.graph.is_state(node) {
            return node == state;
        }
        self.identified.resize(fold.graph.len(), None);
        if self.identified[node].is_none() && self.basis.iter().all(|&it| it == state || fold.apart(node, it)) {
            self.identified[node] = Some(state);
        }
        self.identified[node] == Some(state)
    }

    fn covered(&mut self, fold: &Fold, state: State, input: Input, twin: bool) -> bool {
        let Some((_, child)) = fold.graph.edge(state, input) else { return false };
        let target = fold.spec.transition(state, input).target;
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
        let mut open = sides.iter().copied().filter(|&node| !fold.graph.is_state(node));
        if !sides.iter().all(|&node| self.is_identified(fold, node, state)) {
            return false;
        } else if left > 0 && !fold.is_idle(state) {
            return open.all(|node| fold.changes_after(node, Time::ZERO, node));
        } else if open.any(|node| earlier.iter().any(|&(other, its)| its != state && !fold.apart(node, other))) {
            return false;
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
