//! Proves slots in the time that it takes to read their evidence, however many states there are.
//!
//! Soundness. A word with its outputs *beats* a state that is known to answer it differently, and what is known stays
//! known. So a node after which the tests have that word, with those outputs, is apart from every state that it beats.
//! Suites check many slots with the same few words, so each state [keeps](Identifier) the words that were seen to tell it from others,
//! with the states that each beats. A slot is proved when the words after it beat all states but its target in the spec.
//!
//! This finds only differences in the outputs of inputs, and narrows no slot that it cannot prove.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::identifier::Identifier;
use super::places::has;
use super::{Fold, Next, Node};
use crate::machine::{Input, Output, State};

impl Fold<'_> {
    /// A state that is not known to be apart from a node, other than the one that the spec is in there.
    pub fn rival(&mut self, node: Node, right: State) -> Option<State> {
        let (states, mut own) = (self.domain.states(), std::mem::take(&mut self.identifiers[right]));
        own.make_room();
        let mut beaten: SmallVec<[u64; 16]> = smallvec![0; states.div_ceil(64)];
        beaten[right / 64] |= 1 << (right % 64);
        let mut todo: SmallVec<[(usize, Node); 16]> = smallvec![(0, node)];
        while let Some((entry, node)) = todo.pop() {
            beaten.iter_mut().zip(&own.entries[entry].beats).for_each(|(ours, more)| *ours |= more);
            for &(input, output, longer) in &own.entries[entry].longer {
                let edge = self.graph.edge(node, input as usize).filter(|edge| edge.0 == output as usize);
                todo.extend(edge.map(|(_, child)| (longer as usize, child)));
            }
        }
        let mut from = 0;
        let found = loop {
            from += beaten[from..].iter().take_while(|&&bits| bits == u64::MAX).count();
            let first =
                beaten.get(from).map(|bits| 64 * from + bits.trailing_ones() as usize).filter(|&it| it < states);
            let Some(rival) = own.stubborn.iter().copied().find(|&it| !has(&beaten, it)).or(first) else { break None };
            let Some(word) = self.word_against(node, right, rival) else { break Some(rival) };
            beaten.iter_mut().zip(self.learn(&mut own, &word)).for_each(|(ours, more)| *ours |= more);
        };
        found.into_iter().for_each(|rival| own.note_stubborn(rival));
        self.identifiers[right] = own;
        found
    }

    /// A shortest word that the tests have after a node, at which the spec is in `right`, and that beats the rival.
    pub fn word_against(&self, node: Node, right: State, rival: State) -> Option<Vec<(Input, Output)>> {
        let (mut queue, mut seen) = (VecDeque::from([(node, right, rival, None)]), FxHashSet::default());
        let mut steps = Vec::<(Option<usize>, (Input, Output))>::new();
        while let Some((ours, state, theirs, last)) = queue.pop_front() {
            for (input, output, child) in self.graph.edges(ours) {
                let target = self.spec.transition(state, input).target;
                match self.next(theirs, input, output) {
                    Next::Differs => {
                        let back = std::iter::successors(Some((last, (input, output))), |step| Some(steps[step.0?]));
                        let mut word: Vec<_> = back.map(|step| step.1).collect();
                        word.reverse();
                        return Some(word);
                    }
                    // From the spec's own state nothing can differ any more.
                    Next::Node(other) if other == child || other == target => {}
                    Next::Node(other) if !self.graph.is_state(child) || seen.insert((child, other)) => {
                        queue.push_back((child, target, other, Some(steps.len())));
                        steps.push((last, (input, output)));
                    }
                    _ => {}
                }
            }
        }
        None
    }

    /// Adds a word, or brings it up to date, and gives the states that it beats.
    fn learn<'i>(&self, own: &'i mut Identifier, word: &[(Input, Output)]) -> &'i [u64] {
        let (states, beats) = (self.domain.states(), &mut own.entry(word).beats);
        if beats.is_empty() {
            *beats = vec![0; states.div_ceil(64)].into();
        }
        for state in 0..states {
            let follow = |node, &(input, output): &(Input, Output)| match self.next(node, input, output) {
                Next::Node(next) => Ok(next),
                end => Err(end),
            };
            let is_new = !has(beats, state) && word.iter().try_fold(state, follow) == Err(Next::Differs);
            beats[state / 64] |= u64::from(is_new) << (state % 64);
        }
        beats
    }
}
