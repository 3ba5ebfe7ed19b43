//! Apartness: two nodes that no passing mutant can be in one state at.
//!
//! If they were one state, the same word after each would give the same outputs and end in the same state. So they
//! are apart when some word gives different outputs, or an output that the domain does not allow, or ends in two
//! different states. Wait edges hang only where the clock is 0, and a state's are from its own clock 0, so a word that
//! starts with a wait means the same on both sides.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{Fold, Node};
use crate::machine::{Input, Output, Time, Transition};

/// The edges to compare before a walk is set up.
const QUICK_EDGES: usize = 4;

/// What is known about an input at a node, given the output that it would have to give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Next {
    Differs,
    Unknown,
    Node(Node),
}

impl Fold<'_> {
    #[inline]
    pub fn next(&self, node: Node, input: Input, output: Output) -> Next {
        self.count_questions(1);
        self.next_again(node, input, output)
    }

    /// The same, where it has been counted as work already.
    #[inline]
    pub fn next_again(&self, node: Node, input: Input, output: Output) -> Next {
        match self.graph.edge(node, input) {
            Some((known, child)) if known == output => Next::Node(child),
            Some(_) => Next::Differs,
            None => self.untested(node, input, output),
        }
    }

    /// What the domain alone says.
    #[inline]
    fn untested(&self, node: Node, input: Input, output: Output) -> Next {
        if self.allows_anything || !self.graph.is_state(node) {
            return Next::Unknown;
        }
        let targets = self.domain.choices[self.spec.slot(node, input)].targets(output);
        targets.map_or(Next::Differs, |targets| targets.single().map_or(Next::Unknown, Next::Node))
    }

    /// As [`next`](Self::next), for every input with the output of its transition. What is unknown may be left out.
    #[inline]
    pub fn each_next(&self, node: Node, expected: &[Transition], mut tell: impl FnMut(Input, Next)) {
        self.count_questions(expected.len());
        if !self.graph.is_state(node) {
            let next = |input: Input, output, child| {
                if output == expected[input].output { Next::Node(child) } else { Next::Differs }
            };
            return self.graph.edges(node).for_each(|(input, output, child)| tell(input, next(input, output, child)));
        }
        for (input, (edge, right)) in self.graph.row(node).iter().zip(expected).enumerate() {
            let next = match *edge {
                Some((output, child)) if output as usize == right.output => Next::Node(self.graph.find(child as usize)),
                Some(_) => Next::Differs,
                None => self.untested(node, input, right.output),
            };
            tell(input, next);
        }
    }

    /// The node for the state after waiting at a node from clock 0, if anything is known of it.
    pub fn after_wait(&self, node: Node, wait: Time) -> Option<Node> {
        self.count_questions(1);
        if !self.graph.is_state(node) {
            return if wait == Time::ZERO { Some(node) } else { self.graph.wait(node, wait) };
        }
        match self.timers.settle(node, wait) {
            (state, None) => Some(state),
            (state, Some(left)) => self.graph.wait(state, left),
        }
    }

    #[inline]
    pub fn apart(&self, a: Node, b: Node) -> bool {
        // Most pairs differ at once.
        self.graph.edges(a).take(QUICK_EDGES).any(|(input, output, _)| self.next(b, input, output) == Next::Differs)
            || self.walk(a, b)
    }

    pub(super) fn walk(&self, a: Node, b: Node) -> bool {
        let mut todo: SmallVec<[(Node, Node); 16]> = smallvec![(a, b)];
        // The walk follows the tree under `a`. Only when that ends in a state and the sides swap can it run in circles.
        let mut swapped = FxHashSet::default();
        while let Some((mut a, mut b)) = todo.pop() {
            if a == b {
                continue;
            } else if self.places.are_disjoint(a, b) {
                return true;
            }
            if self.graph.is_state(a) {
                if self.graph.is_state(b) {
                    return true;
                }
                if !swapped.insert((a, b)) {
                    continue;
                }
                (a, b) = (b, a);
            }
            for (input, output, child) in self.graph.edges(a) {
                match self.next(b, input, output) {
                    Next::Differs => return true,
                    Next::Unknown => {}
                    Next::Node(other) => todo.push((child, other)),
                }
            }
            for (wait, child) in self.graph.waits(a) {
                todo.extend(self.after_wait(b, wait).map(|other| (child, other)));
            }
        }
        false
    }
}
