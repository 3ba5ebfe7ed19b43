//! The *places* of a node: the states that it may be, in some mutant that passes.
//!
//! Plain folding uses a prefix only once a single state is left for it. Here every node keeps its set, and each rule
//! takes away only what no passing mutant can do:
//!
//! - a node is no state that it is apart from, and two nodes with no place in common are apart;
//! - nodes that were merged are in one place;
//! - if every place of a node has a known successor on an input, its child is in a place of one of those.
//!
//! This costs a set for each node, so only the [search by cases](crate::engine::cases) asks for it.

use super::apart::Next;
use super::places::Places;
use super::{BETWEEN_CHECKS, Fold, Node};
use crate::budget::{Budget, Limit};
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{Input, Output};

impl Fold<'_> {
    /// Makes saturating narrow the places too, unless they would take too much memory. No test may be added after it.
    pub fn keep_places(&mut self) -> bool {
        self.places = Places::everywhere(self.domain.states(), self.graph.len()).unwrap_or_default();
        self.places.are_kept()
    }

    /// Applies each rule once to every node, and says whether more may follow.
    pub(super) fn narrow_places(&mut self, budget: &Budget) -> Result<bool, Limit> {
        let mut row = Vec::new();
        for node in self.domain.states()..self.graph.len() {
            let kept = self.graph.find(node);
            if kept != node {
                self.places.row(node).clone_into(&mut row);
                self.places.keep(kept, &row);
                self.graph.contradicted |= self.places.count(kept) == 0;
            }
        }
        let nodes: Vec<_> = self.graph.hanging().into_iter().map(|(node, _)| node).collect();
        let changed = self.narrow_upwards(&nodes, budget)? | self.narrow_downwards(&nodes);
        Ok(changed && !self.is_contradicted())
    }

    /// Children come first, so that their places stand in for a walk through all that hangs from them.
    fn narrow_upwards(&mut self, nodes: &[Node], budget: &Budget) -> Result<bool, Limit> {
        let (mut changed, mut lost, mut known) = (false, Vec::new(), vec![Vec::new(); self.spec.inputs]);
        for state in 0..self.domain.states() {
            self.graph.edges(state).for_each(|(input, output, next)| known[input].push((state, output, next)));
        }
        for chunk in nodes.rchunks(BETWEEN_CHECKS) {
            budget.check()?;
            for &node in chunk.iter().rev() {
                if self.graph.find(node) != node || self.is_contradicted() {
                    continue;
                } else if self.graph.waits(node).next().is_some() {
                    lost.extend(self.places.of(node).filter(|&state| self.apart(node, state)));
                }
                for (input, output, child) in self.graph.edges(node) {
                    let differs = |theirs: Output, next: Node| {
                        self.count_question();
                        theirs != output
                            || self.places.are_disjoint(child, next)
                            || (!self.graph.is_state(next) && self.walk(child, next))
                    };
                    let open = known[input].iter().filter(|slot| self.places.has(node, slot.0));
                    lost.extend(open.filter(|slot| differs(slot.1, self.graph.find(slot.2))).map(|slot| slot.0));
                }
                lost.drain(..).for_each(|state| self.places.remove(node, state));
                changed |= self.settle(node);
            }
        }
        Ok(changed)
    }

    fn narrow_downwards(&mut self, nodes: &[Node]) -> bool {
        let (mut changed, mut row) = (false, Vec::new());
        for &node in nodes {
            for index in 0.. {
                let Some((input, output, child)) = self.graph.edges(node).nth(index) else { break };
                if self.successors(node, input, output, &mut row) && self.places.keep(child, &row) {
                    Shortcut::Places.taken();
                    self.settle(child);
                    changed = true;
                }
            }
        }
        changed
    }

    /// Merges a node with its place if it has only one, and says whether it did.
    fn settle(&mut self, node: Node) -> bool {
        let (first, count) = (self.places.of(node).next(), self.places.count(node));
        self.graph.contradicted |= count == 0;
        first.filter(|_| count == 1).map(|state| self.graph.merge(node, state)).is_some()
    }

    /// Puts the places that a step from the node may lead to in `row`. False if that may be any.
    fn successors(&self, node: Node, input: Input, output: Output, row: &mut Vec<u64>) -> bool {
        row.clear();
        row.resize(self.places.width, 0);
        self.places.of(node).all(|state| match self.next(state, input, output) {
            Next::Differs => true,
            Next::Unknown => false,
            Next::Node(next) => {
                row.iter_mut().zip(self.places.row(next)).for_each(|(word, more)| *word |= more);
                true
            }
        })
    }
}
