//! For each node of a fold, the set of states that it may be.

use super::graph::Node;
use crate::machine::State;

/// The most words that the sets of one fold may take.
const MAX_WORDS: usize = 1 << 21;

#[inline]
pub(super) fn has(row: &[u64], state: State) -> bool {
    row[state / 64] >> (state % 64) & 1 == 1
}

#[inline]
pub(super) fn retain(row: &mut [u64], mut stays: impl FnMut(State) -> bool) {
    for (index, word) in row.iter_mut().enumerate() {
        let mut rest = *word;
        while rest != 0 {
            let bit = rest.trailing_zeros() as usize;
            *word ^= u64::from(!stays(64 * index + bit)) << bit;
            rest &= rest - 1;
        }
    }
}

/// A row of bits for each node.
#[derive(Clone, Default)]
pub(crate) struct Places {
    /// The words in a row. Zero if places are not kept.
    pub(super) width: usize,
    bits: Vec<u64>,
}

impl Places {
    /// Each state is itself, and every other node may be any. `None` if that takes too much memory.
    pub(super) fn everywhere(states: usize, nodes: usize) -> Option<Self> {
        let width = states.div_ceil(64);
        if width * nodes > MAX_WORDS {
            return None;
        }
        let mut bits = vec![0; width * (states + 1)];
        for state in 0..states {
            [state, states].iter().for_each(|node| bits[node * width + state / 64] |= 1 << (state % 64));
        }
        (states + 1..nodes).for_each(|_| bits.extend_from_within(width * states..width * (states + 1)));
        Some(Self { width, bits })
    }

    #[inline]
    pub(super) fn row(&self, node: Node) -> &[u64] {
        &self.bits[node * self.width..][..self.width]
    }

    pub(super) fn are_kept(&self) -> bool {
        self.width > 0
    }

    #[inline]
    pub(super) fn are_disjoint(&self, a: Node, b: Node) -> bool {
        self.are_kept() && self.row(a).iter().zip(self.row(b)).all(|(a, b)| a & b == 0)
    }

    #[inline]
    pub fn count(&self, node: Node) -> usize {
        self.row(node).iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn of(&self, node: Node) -> impl Iterator<Item = State> + '_ {
        self.row(node).iter().enumerate().flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| 64 * index + rest.trailing_zeros() as usize)
        })
    }

    pub fn remove(&mut self, node: Node, state: State) {
        self.bits[node * self.width + state / 64] &= !(1 << (state % 64));
    }

    /// Says whether that took any away.
    pub(super) fn keep(&mut self, node: Node, allowed: &[u64]) -> bool {
        let row = self.bits[node * self.width..].iter_mut().zip(allowed);
        row.fold(false, |changed, (word, allowed)| changed | (std::mem::replace(word, *word & allowed) != *word))
    }
}
