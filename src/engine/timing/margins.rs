//! Times that keep a test's bounds, each by as much as the others allow.
//!
//! The times are always the earliest that clear every bound by its margin. Raising a margin pushes moves later, and is
//! taken back if the push comes round to where it began. All margins rise together through round numbers, so the
//! narrowest window is shared out first and wide ones are not held to it.

use std::collections::VecDeque;

use super::bounds::{Bound, unsigned};
use crate::machine::Time;

/// The tenths of a power of ten at which margins stop.
const LEVELS: [i128; 9] = [10, 15, 20, 25, 30, 40, 50, 60, 80];
/// The bounds that are looked at for one test, after which its margins stay as they are.
const MAX_WORK: usize = 50_000_000;

#[derive(Clone)]
pub(super) struct Margins {
    times: Vec<i128>,
    /// Each with the margin that is ample for it.
    bounds: Vec<(Bound, i128)>,
    /// For each move, the bounds that it is the first of.
    leaving: Vec<Vec<usize>>,
    work: usize,
}

impl Margins {
    /// For moves that follow each other by at least this much.
    pub fn new(moves: usize, least_gap: i128) -> Self {
        let times = (0..moves as i128).map(|index| index * least_gap).collect();
        let mut margins = Self { times, bounds: Vec::new(), leaving: vec![Vec::new(); moves], work: 0 };
        (1..moves).for_each(|index| _ = margins.add(Bound::new(index - 1, index, least_gap, false), 0));
        margins
    }

    pub fn times(&self) -> impl Iterator<Item = Time> + '_ {
        self.times.iter().copied().map(unsigned)
    }

    /// The bounds that were added, in that order, with their margins.
    pub fn bounds(&self) -> impl Iterator<Item = Bound> + '_ {
        self.bounds[self.times.len() - 1..].iter().map(|bound| bound.0)
    }

    /// Adds a bound if it can be kept with its margin, and says whether it can.
    pub fn add(&mut self, bound: Bound, ample: i128) -> bool {
        let fits = self.push(bound).is_ok();
        if fits {
            self.leaving[bound.first].push(self.bounds.len());
            self.bounds.push((bound, ample));
        }
        fits
    }

    /// As [`add`](Self::add), for a bound that we can do without.
    pub fn wish(&mut self, bound: Bound, ample: i128) {
        if self.work < MAX_WORK {
            self.add(bound, ample);
        }
    }

    /// Keeps as much of a gap before a move as the margins allow.
    pub fn prefer_gap(&mut self, before: usize, gap: i128) {
        let mut bound = Bound::new(before - 1, before, gap, false);
        while let Some(excess) = (self.work < MAX_WORK).then(|| self.push(bound)).and_then(Result::err) {
            bound.gap -= excess;
        }
        self.wish(bound, 0);
    }

    /// Raises the margins from a power of ten on, until each is ample or holds another back.
    pub fn widen(&mut self, least: i128) {
        self.widen_up_to(least, |_| i128::MAX);
    }

    /// Raises each margin to a part of what [`widen`](Self::widen) would make it.
    pub fn reserve(&mut self, least: i128, parts: i128) {
        let mut widest = self.clone();
        widest.widen(least);
        self.widen_up_to(least, |index| widest.bounds[index].0.margin / parts);
    }

    fn widen_up_to(&mut self, least: i128, cap: impl Fn(usize) -> i128) {
        let powers = std::iter::successors(Some(least), |power| power.checked_mul(10));
        let mut rising: Vec<_> = (0..self.bounds.len()).collect();
        for level in powers.flat_map(|power| LEVELS.map(|tenths| power.saturating_mul(tenths) / 10)) {
            rising.retain(|&index| {
                let ((bound, ample), cap) = (self.bounds[index], cap(index));
                let margin = level.min(ample).max(bound.margin);
                let rises = level <= cap && self.work < MAX_WORK && self.push(Bound { margin, ..bound }).is_ok();
                if rises {
                    self.bounds[index].0.margin = margin;
                }
                rises && margin < ample
            });
            if rising.is_empty() {
                return;
            }
        }
    }

    /// Moves times later until the bound is kept too. If it cannot be, nothing changes, and the error says by how much
    /// it asks too much, at least.
    fn push(&mut self, new: Bound) -> Result<(), i128> {
        let (mut queue, mut changes) = (VecDeque::from([new]), Vec::new());
        while let Some(bound) = queue.pop_front() {
            self.work += 1;
            let least = self.times[bound.first] + bound.gap + bound.margin;
            let excess = least - self.times[bound.second];
            if excess <= 0 {
                continue;
            } else if bound.second == new.first || bound.second == 0 {
                changes.into_iter().rev().for_each(|(index, time)| self.times[index] = time);
                return Err(excess);
            }
            changes.push((bound.second, std::mem::replace(&mut self.times[bound.second], least)));
            queue.extend(self.leaving[bound.second].iter().map(|&index| self.bounds[index].0));
        }
        Ok(())
    }
}
