//! A beam search for words that beat many rivals.

use rustc_hash::FxHashSet;

use super::cover::Word;
use super::rival::{Fate, Rival, fate};
use crate::engine::fold::Fold;
use crate::machine::{Input, State, Transition};

/// The paths that are kept at each length, and the words that are returned.
const BEAM_WIDTH: usize = 10;
const WORDS_FOUND: usize = 4;
/// About what one more word costs, apart from the way back.
const WORD_COST: f32 = 4.0;
/// A rival that is still running counts nearly as much as one that is beaten.
const HOPE_WEIGHT: f32 = 0.8;
/// A share of the weight that is only rounding.
const NEGLIGIBLE: f32 = 1e-5;
/// Any large odd number will do to mix a hash.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

pub(super) struct Beam<'a> {
    pub fold: &'a Fold<'a>,
    pub rivals: &'a [Rival],
    /// How much it matters to beat each rival.
    pub weights: &'a [f32],
    /// What it costs to end a word in each state.
    pub toll: &'a [u32],
}

struct Path {
    word: Word,
    state: State,
    running: Vec<(Rival, f32)>,
    beaten: f32,
}

/// A path with one more input, before it is known to be worth its list of rivals.
#[derive(Clone, Copy)]
struct Branch {
    path: usize,
    input: Input,
    beaten: f32,
    /// The weight of the running rivals.
    hope: f32,
    /// A hash of the state and of those rivals.
    likeness: u64,
}

impl Beam<'_> {
    /// A few words that beat much of the weight for their price.
    pub fn search(&self, state: State) -> Vec<Word> {
        let (spec, weighted) = (self.fold.spec, self.rivals.iter().copied().zip(self.weights.iter().copied()));
        let running: Vec<_> = weighted.filter(|rival| rival.1 > 0.0).collect();
        let total: f32 = running.iter().map(|rival| rival.1).sum();
        let mut level = vec![Path { word: Word::new(), state, running, beaten: 0.0 }];
        let (mut seen, mut found, mut branches) = (FxHashSet::default(), Vec::<(f32, Word)>::new(), Vec::new());
        let again = WORD_COST + self.toll.iter().copied().max().unwrap_or(0) as f32;
        while let Some(length) = level.first().map(|path| path.word.len() as f32 + 1.0) {
            branches.clear();
            level.iter().enumerate().for_each(|(number, path)| self.branch(number, path, &mut branches));
            for branch in branches.iter().filter(|branch| branch.beaten > level[branch.path].beaten) {
                let (path, left) = (&level[branch.path], (1.0 - branch.beaten / total).max(0.0));
                let more = if left < NEGLIGIBLE { 0.0 } else { again * (1.0 + 2.0 * left.sqrt()) };
                let price = length + self.toll[spec.transition(path.state, branch.input).target] as f32 + more;
                let place = found.partition_point(|known| known.0 <= price);
                if place < WORDS_FOUND {
                    found.insert(place, (price, [&path.word[..], &[branch.input]].concat()));
                    found.truncate(WORDS_FOUND);
                }
            }
            let bound = found.first().map_or(again + 2.0 * spec.states() as f32, |best| best.0);
            branches.retain(|branch| {
                let loses = branch.beaten + branch.hope < total * (1.0 - NEGLIGIBLE);
                branch.hope > 0.0
                    && length + 1.0 + if loses { again } else { 0.0 } < bound
                    && !seen.contains(&branch.likeness)
            });
            let promise = |branch: &Branch| branch.beaten + HOPE_WEIGHT * branch.hope;
            branches.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
            let best = branches.iter().filter(|branch| seen.insert(branch.likeness)).take(BEAM_WIDTH);
            level = best.map(|branch| self.lengthen(&level[branch.path], branch)).collect();
        }
        found.into_iter().rev().map(|(_, word)| word).collect()
    }

    /// Adds a branch for each input.
    fn branch(&self, number: usize, path: &Path, branches: &mut Vec<Branch>) {
        let (fold, start) = (self.fold, branches.len());
        let expected = &fold.spec.transitions[fold.spec.slot(path.state, 0)..][..fold.spec.inputs];
        let branch = |(input, right): (_, &Transition)| Branch {
            path: number,
            input,
            beaten: path.beaten,
            hope: 0.0,
            likeness: (right.target as u64 + 1).wrapping_mul(MIXER),
        };
        branches.extend(expected.iter().enumerate().map(branch));
        let branches = &mut branches[start..];
        for &(rival, weight) in &path.running {
            fold.each_next(rival.node, expected, |input, next| {
                let branch = &mut branches[input];
                match fate(fold, rival, input, next, expected[input].target) {
                    Fate::Beaten => branch.beaten += weight,
                    Fate::Lost => {}
                    Fate::Running(rival) => {
                        branch.hope += weight;
                        branch.likeness = (branch.likeness.rotate_left(23) ^ rival.node as u64).wrapping_mul(MIXER);
                    }
                }
            });
        }
    }

    fn lengthen(&self, path: &Path, &Branch { input, beaten, .. }: &Branch) -> Path {
        let expected = self.fold.spec.transition(path.state, input);
        let running = |&(rival, weight): &(Rival, f32)| {
            let next = self.fold.next_again(rival.node, input, expected.output);
            match fate(self.fold, rival, input, next, expected.target) {
                Fate::Running(rival) => Some((rival, weight)),
                _ => None,
            }
        };
        let (word, running) = ([&path.word[..], &[input]].concat(), path.running.iter().filter_map(running).collect());
        Path { word, state: expected.target, running, beaten }
    }
}
