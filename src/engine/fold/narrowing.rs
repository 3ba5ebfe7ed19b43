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

use super::places::{Places, has, retain};
use super::{BETWEEN_CHECKS, Fold, Node};
use crate::budget::{Budget, Limit};
use crate::engine::shortcut_log::Shortcut;
use crate::machine::Output;

/// For each state, what one input is known to give and to lead to.
type Column = Vec<Option<(Output, Node)>>;

impl Fold<'_> {
    /// Makes saturating narrow the places too, unless they would take too much memory. No test may be added after it.
    pub fn keep_places(&mut self) -> bool {
        self.places = Places::everywhere(self.domain.states(), self.graph.len()).unwrap_or_default();
        self.places.are_kept()
    }

    /// Applies each rule once to every node, and says whether that settled any. If not, little more would follow.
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
        let column = |input| (0..self.domain.states()).map(|state| self.graph.edge(state, input)).collect();
        let columns: Vec<Column> = (0..self.spec.inputs).map(column).collect();
        // Children come first, so that their places stand in for a walk through all that hangs from them.
        for chunk in nodes.rchunks(BETWEEN_CHECKS) {
            budget.check()?;
            for &node in chunk.iter().rev() {
                self.fitting(node, &columns, &mut row);
                self.places.keep(node, &row);
                self.graph.contradicted |= self.places.count(node) == 0;
                if self.is_contradicted() {
                    return Ok(false);
                }
            }
        }
        let mut is_emptied = false;
        for &node in &nodes {
            for (input, _, child) in self.graph.edges(node) {
                if self.successors(node, &columns[input], &mut row) && self.places.keep(child, &row) {
                    Shortcut::Places.taken();
                    is_emptied |= self.places.count(child) == 0;
                }
            }
        }
        self.graph.contradicted |= is_emptied;
        let settled = nodes.into_iter().filter(|&node| self.settle(node)).count();
        Ok(settled > 0 && !self.is_contradicted())
    }

    /// Puts in `row` the places of a node that what hangs from it allows.
    fn fitting(&self, node: Node, columns: &[Column], row: &mut Vec<u64>) {
        self.places.row(node).clone_into(row);
        if self.graph.waits(node).next().is_some() {
            retain(row, |state| !self.apart(node, state));
        }
        for (input, output, child) in self.graph.edges(node) {
            self.count_questions(self.places.count(node));
            let (column, after) = (&columns[input], self.places.row(child));
            retain(row, |state| match column[state] {
                None => true,
                Some((theirs, next)) if next < column.len() => (theirs == output) & has(after, next),
                Some((theirs, next)) => {
                    theirs == output && !self.places.are_disjoint(child, next) && !self.walk(child, next)
                }
            });
        }
    }

    /// Puts the places that an input may lead to from the node in `row`. False if that may be any.
    fn successors(&self, node: Node, column: &Column, row: &mut Vec<u64>) -> bool {
        row.clear();
        row.resize(self.places.width, 0);
        self.places.of(node).all(|state| {
            let add = |(_, next)| row.iter_mut().zip(self.places.row(next)).for_each(|(word, more)| *word |= more);
            column[state].map(add).is_some()
        })
    }

    /// Merges a node with its place if it has only one, and says whether it did.
    fn settle(&mut self, node: Node) -> bool {
        let only = self.places.of(node).next().filter(|_| self.places.count(node) == 1);
        only.map(|state| self.graph.merge(node, state)).is_some()
    }
}
