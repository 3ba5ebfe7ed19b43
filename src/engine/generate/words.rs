//! Words that tell a state from its *rivals*, the nodes that it must be shown apart from.
//!
//! A word *beats* a rival if the fold already knows that the rival answers it differently, so that applying the word
//! on our side alone makes the two apart. Few protocol states have one word that beats all rivals. We keep a pool of
//! good words for each state, feed it by beam search, and choose from it a cheap set that covers the rivals.

use fastrand::Rng;

use super::beam::Beam;
use super::cover::{Candidate, Mask, Word, cheapest_cover};
use super::rival::{Fate, Rival, advance};
use crate::engine::fold::Fold;
use crate::machine::{Input, State};

/// The words that are remembered for a state. More would only slow the set cover.
pub(super) const POOL_SIZE: usize = 32;
/// A state's pool is searched for better words on its first visits, and then only now and then: it soon stops improving.
const EAGER_VISITS: usize = 12;
const LATER_VISITS: usize = 32;
const SEARCHES_PER_VISIT: usize = 2;

#[derive(Clone, Default)]
struct Pool {
    /// The most recently useful come last.
    words: Vec<Word>,
    visits: usize,
}

#[derive(Clone)]
pub(super) struct Words {
    pools: Vec<Pool>,
    pub pool_size: usize,
    rng: Rng,
}

impl Words {
    pub fn new(states: usize, seed: u64) -> Self {
        Self { pools: vec![Pool::default(); states], pool_size: POOL_SIZE, rng: Rng::with_seed(seed) }
    }

    pub fn remember(&mut self, state: State, word: &[Input]) {
        let words = &mut self.pools[state].words;
        words.retain(|known| !word.starts_with(known));
        let longer = words.iter().position(|known| known.starts_with(word)).map(|index| words.remove(index));
        words.push(longer.unwrap_or_else(|| word.to_vec()));
        if words.len() > self.pool_size {
            words.remove(0);
        }
    }

    /// Counts a visit to a state, and says how many searches for better words it is worth.
    pub fn visit(&mut self, state: State) -> usize {
        self.pools[state].visits += 1;
        let visits = self.pools[state].visits;
        if visits <= EAGER_VISITS || visits.is_multiple_of(LATER_VISITS) { SEARCHES_PER_VISIT } else { 0 }
    }

    /// Cheap words that together beat as many rivals as can be. `price` is given a word and the state it ends in, and
    /// `toll` what it costs to end a word in each state. Better words are searched for as long as `goes_on` says, which is
    /// given the searches so far and the best price.
    pub fn cover(
        &mut self,
        fold: &Fold,
        state: State,
        rivals: &[Rival],
        toll: &[u32],
        price: impl Fn(&[Input], State) -> f32,
        mut goes_on: impl FnMut(usize, f32) -> bool,
    ) -> Vec<Word> {
        let mut candidates = Vec::new();
        self.pools[state].words.iter().for_each(|word| rate(fold, state, rivals, word, &price, &mut candidates));
        let mut cover = cheapest_cover(&candidates, rivals.len());
        let mut weights = vec![1.0; rivals.len()];
        for round in 0.. {
            let beaten =
                cover.iter().fold(Mask::empty(rivals.len()), |all, &index| all.union(&candidates[index].beats));
            let missing = rivals.len() - beaten.len();
            if missing == 0 && !goes_on(round, cover.iter().map(|&index| candidates[index].price).sum()) {
                break;
            }
            // Aim at the rivals that nothing beats, or else at those left over when one or two words are taken away.
            let mut rest = Mask::empty(rivals.len());
            let gone = [self.rng.usize(..cover.len().max(1)), self.rng.usize(..cover.len().max(1))];
            for (position, &index) in cover.iter().enumerate() {
                if missing > 0 || !gone.contains(&position) {
                    rest = rest.union(&candidates[index].beats);
                }
            }
            for (index, weight) in weights.iter_mut().enumerate() {
                *weight = if rest.contains(index) { 0.0 } else { 0.5 + self.rng.f32() };
            }
            let found = Beam { fold, rivals, weights: &weights, toll }.search(state);
            found.iter().for_each(|word| rate(fold, state, rivals, word, &price, &mut candidates));
            found.iter().for_each(|word| self.remember(state, word));
            cover = cheapest_cover(&candidates, rivals.len());
            if missing > 0 && found.is_empty() {
                break;
            }
        }
        let words: Vec<Word> = cover.into_iter().map(|index| candidates[index].word.clone()).collect();
        words.iter().for_each(|word| self.remember(state, word));
        words
    }
}

/// Adds a candidate for each prefix of the word whose last input beats a rival.
fn rate(
    fold: &Fold,
    state: State,
    rivals: &[Rival],
    word: &[Input],
    price: &impl Fn(&[Input], State) -> f32,
    candidates: &mut Vec<Candidate>,
) {
    beaten(fold, state, rivals, word, |word, end, beats| {
        if !candidates.iter().any(|known| known.word == word) {
            candidates.push(Candidate { word: word.to_vec(), beats: beats.clone(), price: price(word, end) });
        }
    });
}

/// The rivals that the word beats. `note` is told of each prefix that beats more, and of the state that it ends in.
pub(super) fn beaten(
    fold: &Fold,
    mut state: State,
    rivals: &[Rival],
    word: &[Input],
    mut note: impl FnMut(&[Input], State, &Mask),
) -> Mask {
    let mut running: Vec<(usize, Rival)> = rivals.iter().copied().enumerate().collect();
    let mut beats = Mask::empty(rivals.len());
    for (index, &input) in word.iter().enumerate() {
        let (expected, before) = (fold.spec.transition(state, input), beats.len());
        state = expected.target;
        running.retain_mut(|(number, rival)| match advance(fold, *rival, input, expected.output, state) {
            Fate::Running(next) => {
                *rival = next;
                true
            }
            Fate::Beaten => {
                beats.insert(*number);
                false
            }
            Fate::Lost => false,
        });
        if beats.len() > before {
            note(&word[..=index], state, &beats);
        }
    }
    beats
}
