//! Words that tell a state from its *rivals*, the nodes that it must be shown apart from.
//!
//! A word *beats* a rival if the fold already knows that the rival answers it differently, so that applying the word
//! on our side alone makes the two apart. Few protocol states have one word that beats all rivals. We keep a pool of
//! good words for each state, feed it by beam search, and choose from it a cheap set that covers the rivals.

use fastrand::Rng;

use super::cover::{Candidate, Mask, Word, cheapest_cover};
use crate::engine::fold::{Fold, Next, Node};
use crate::machine::{Input, State};

/// The words that are remembered for a state. More would only slow the set cover.
const POOL_SIZE: usize = 32;
/// The paths that the beam keeps at each length, and the words that it returns.
const BEAM_WIDTH: usize = 10;
const WORDS_FOUND: usize = 4;
/// A state's pool is searched for better words on its first visits, and then only now and then: it soon stops improving.
const EAGER_VISITS: usize = 12;
const LATER_VISITS: usize = 32;
const SEARCHES_PER_VISIT: usize = 2;
/// About what one more word costs, apart from the way back.
const WORD_COST: f32 = 4.0;
/// A rival that is still running counts nearly as much as one that is beaten.
const HOPE_WEIGHT: f32 = 0.8;
/// A share of the weight that is only rounding.
const NEGLIGIBLE: f32 = 1e-5;

/// A node to be apart from, and the spec's state there. Extra states have none, and say `State::MAX`.
#[derive(Clone, Copy)]
pub(super) struct Rival {
    pub node: Node,
    pub state: State,
}

impl Rival {
    /// One of the domain's states.
    pub fn state(fold: &Fold, state: State) -> Self {
        Self { node: state, state: if state < fold.spec.states() { state } else { State::MAX } }
    }
}

#[derive(Clone, Default)]
struct Pool {
    /// The most recently useful come last.
    words: Vec<Word>,
    visits: usize,
}

#[derive(Clone)]
pub(super) struct Words {
    pools: Vec<Pool>,
    rng: Rng,
}

impl Words {
    pub fn new(states: usize, seed: u64) -> Self {
        Self { pools: vec![Pool::default(); states], rng: Rng::with_seed(seed) }
    }

    pub fn remember(&mut self, state: State, word: &[Input]) {
        let words = &mut self.pools[state].words;
        words.retain(|known| !word.starts_with(known));
        let longer = words.iter().position(|known| known.starts_with(word)).map(|index| words.remove(index));
        words.push(longer.unwrap_or_else(|| word.to_vec()));
        if words.len() > POOL_SIZE {
            words.remove(0);
        }
    }

    /// Cheap words that together beat as many rivals as can be. `price` is given a word and the state it ends in, and
    /// `toll` what it costs to end a word in each state.
    pub fn cover(
        &mut self,
        fold: &Fold,
        state: State,
        rivals: &[Rival],
        toll: &[u32],
        price: impl Fn(&[Input], State) -> f32,
    ) -> Vec<Word> {
        let mut candidates = Vec::new();
        self.pools[state].words.iter().for_each(|word| rate(fold, state, rivals, word, &price, &mut candidates));
        let mut cover = cheapest_cover(&candidates, rivals.len());
        self.pools[state].visits += 1;
        let visits = self.pools[state].visits;
        let searches =
            if visits <= EAGER_VISITS || visits.is_multiple_of(LATER_VISITS) { SEARCHES_PER_VISIT } else { 0 };
        let mut weights = vec![1.0; rivals.len()];
        for round in 0.. {
            let beaten =
                cover.iter().fold(Mask::empty(rivals.len()), |all, &index| all.union(&candidates[index].beats));
            let missing = rivals.len() - beaten.len();
            if missing == 0 && round >= searches {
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

/// What becomes of a rival when our side takes an input.
enum Fate {
    Beaten,
    /// It has joined our side, or nothing more is known of it.
    Lost,
    Running(Rival),
}

fn advance(fold: &Fold, rival: Rival, input: Input, output: usize, target: State) -> Fate {
    match fold.next(rival.node, input, output) {
        Next::Differs => Fate::Beaten,
        Next::Unknown => Fate::Lost,
        Next::Node(node) => {
            let state = match node {
                node if node < fold.spec.states() => node,
                _ if rival.state == State::MAX || fold.graph.is_state(node) => State::MAX,
                _ => fold.spec.transition(rival.state, input).target,
            };
            if state == target { Fate::Lost } else { Fate::Running(Rival { node, state }) }
        }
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

struct Beam<'a> {
    fold: &'a Fold<'a>,
    rivals: &'a [Rival],
    /// How much it matters to beat each rival.
    weights: &'a [f32],
    toll: &'a [u32],
}

struct Path {
    word: Word,
    state: State,
    running: Vec<(Rival, f32)>,
    beaten: f32,
    /// The weight of the running rivals.
    hope: f32,
}

impl Beam<'_> {
    /// A few words that beat much of the weight for their price.
    fn search(&self, state: State) -> Vec<Word> {
        let running: Vec<_> =
            self.rivals.iter().copied().zip(self.weights.iter().copied()).filter(|r| r.1 > 0.0).collect();
        let total: f32 = running.iter().map(|rival| rival.1).sum();
        let mut level = vec![Path { word: Word::new(), state, running, beaten: 0.0, hope: total }];
        let mut seen = rustc_hash::FxHashSet::default();
        let mut found: Vec<(f32, Word)> = Vec::new();
        let again = WORD_COST + self.toll.iter().copied().max().unwrap_or(0) as f32;
        while !level.is_empty() {
            let mut next = Vec::new();
            for (path, input) in
                level.iter().flat_map(|path| (0..self.fold.spec.inputs).map(move |input| (path, input)))
            {
                let longer = self.lengthen(path, input);
                if longer.beaten > path.beaten {
                    let left = (1.0 - longer.beaten / total).max(0.0);
                    let is_whole = left < NEGLIGIBLE;
                    let more = if is_whole { 0.0 } else { again * (1.0 + 2.0 * left.sqrt()) };
                    found.push((longer.word.len() as f32 + self.toll[longer.state] as f32 + more, longer.word.clone()));
                }
                next.extend(Some(longer).filter(|path| !path.running.is_empty()));
            }
            found.sort_by(|a, b| a.0.total_cmp(&b.0));
            found.truncate(WORDS_FOUND);
            let promise = |path: &Path| path.beaten + HOPE_WEIGHT * path.hope;
            next.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
            let bound = found.first().map_or(again + 2.0 * self.fold.spec.states() as f32, |best| best.0);
            let worthwhile = |path: &Path| {
                let loses = path.beaten + path.hope < total * (1.0 - NEGLIGIBLE);
                path.word.len() as f32 + 1.0 + if loses { again } else { 0.0 } < bound
            };
            let key = |path: &Path| (path.state, path.running.iter().map(|rival| rival.0.node).collect::<Vec<_>>());
            level =
                next.into_iter().filter(|path| worthwhile(path) && seen.insert(key(path))).take(BEAM_WIDTH).collect();
        }
        found.into_iter().rev().map(|(_, word)| word).collect()
    }

    fn lengthen(&self, path: &Path, input: Input) -> Path {
        let expected = self.fold.spec.transition(path.state, input);
        let word = [&path.word[..], &[input]].concat();
        let mut longer = Path { word, state: expected.target, running: Vec::new(), beaten: path.beaten, hope: 0.0 };
        for &(rival, weight) in &path.running {
            match advance(self.fold, rival, input, expected.output, expected.target) {
                Fate::Beaten => longer.beaten += weight,
                Fate::Lost => {}
                Fate::Running(rival) => {
                    longer.running.push((rival, weight));
                    longer.hope += weight;
                }
            }
        }
        longer
    }
}
