//! A cheap set of words that together beat every rival: a small weighted set cover.

use smallvec::SmallVec;

use crate::machine::Input;

pub(super) type Word = Vec<Input>;

/// A set of rivals.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Mask(SmallVec<[u64; 2]>);

impl Mask {
    pub fn empty(size: usize) -> Self {
        Self(smallvec::smallvec![0; size.div_ceil(64)])
    }

    pub fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    pub fn contains(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|bits| bits.count_ones() as usize).sum()
    }

    pub fn union(mut self, other: &Self) -> Self {
        self.0.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours |= theirs);
        self
    }

    /// How many members `other` lacks.
    fn beyond(&self, other: &Self) -> u32 {
        self.0.iter().zip(&other.0).map(|(ours, theirs)| (ours & !theirs).count_ones()).sum()
    }
}

pub(super) struct Candidate {
    pub word: Word,
    pub beats: Mask,
    /// Above zero.
    pub price: f32,
}

/// The indices of candidates that beat all that any candidate beats.
pub(super) fn cheapest_cover(candidates: &[Candidate], rivals: usize) -> Vec<usize> {
    let mut by_price: Vec<usize> = (0..candidates.len()).collect();
    by_price.sort_by(|&a, &b| candidates[a].price.total_cmp(&candidates[b].price));
    let mut useful: Vec<usize> = Vec::new();
    for index in by_price {
        if useful.iter().all(|&cheaper| candidates[index].beats.beyond(&candidates[cheaper].beats) > 0) {
            useful.push(index);
        }
    }
    let mut beaters = vec![0; rivals];
    for &index in &useful {
        (0..rivals).filter(|&rival| candidates[index].beats.contains(rival)).for_each(|rival| beaters[rival] += 1);
    }
    let mut hardest_first: Vec<usize> = (0..rivals).filter(|&rival| beaters[rival] > 0).collect();
    hardest_first.sort_by_key(|&rival| beaters[rival]);
    let mut search = BranchAndBound {
        candidates,
        useful,
        hardest_first,
        chosen: Vec::new(),
        best: (f32::INFINITY, Vec::new()),
        tries: 0,
    };
    search.complete(&Mask::empty(rivals), 0.0);
    search.best.1
}

/// Branch and bound: some word must beat the hardest rival that is left.
struct BranchAndBound<'a> {
    candidates: &'a [Candidate],
    useful: Vec<usize>,
    hardest_first: Vec<usize>,
    chosen: Vec<usize>,
    best: (f32, Vec<usize>),
    tries: usize,
}

impl BranchAndBound<'_> {
    /// The first covers found are nearly always the best, and this runs once for each slot.
    const MAX_TRIES: usize = 100;

    fn complete(&mut self, beaten: &Mask, price: f32) {
        self.tries += 1;
        let Some(&rival) = self.hardest_first.iter().find(|&&rival| !beaten.contains(rival)) else {
            self.best = (price, self.chosen.clone());
            return;
        };
        let candidates = self.candidates;
        let mut options: Vec<usize> =
            self.useful.iter().copied().filter(|&i| candidates[i].beats.contains(rival)).collect();
        options.sort_by_key(|&index| std::cmp::Reverse(candidates[index].beats.beyond(beaten)));
        for index in options {
            let price = price + candidates[index].price;
            if price < self.best.0 && (self.tries < Self::MAX_TRIES || self.best.1.is_empty()) {
                self.chosen.push(index);
                self.complete(&beaten.clone().union(&candidates[index].beats), price);
                self.chosen.pop();
            }
        }
    }
}
