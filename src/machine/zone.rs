//! Zones: convex sets of deadlines, as a matrix of bounds on their differences.
//!
//! The matrix is always *closed*: no bound follows more tightly from two others. So one zone holds another exactly when
//! none of its bounds is tighter. In a [pair](super::pair), variable 0 is the present, and the others are the deadlines
//! of the clocks that run. A deadline is never further off than the longest timer, so there are finitely many of those.

use std::hash::{Hash, Hasher};

use super::Time;

/// `2c + 1` stands for `≤ c`, and `2c` for `< c`, so that the tighter bound is the smaller.
type Bound = i128;

const AT_MOST_ZERO: Bound = 1;
const BELOW_ZERO: Bound = 0;

fn sum(a: Bound, b: Bound) -> Bound {
    a + b - ((a | b) & 1)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Zone {
    size: usize,
    /// The bound on variable `a` minus variable `b` is at `a * size + b`.
    bounds: Vec<Bound>,
}

impl Zone {
    /// Stands in where only the states and the clocks matter.
    pub const NONE: Self = Self { size: 0, bounds: Vec::new() };

    /// The zone in which no clock runs.
    pub fn idle() -> Self {
        Self { size: 1, bounds: vec![AT_MOST_ZERO] }
    }

    fn at(&self, a: usize, b: usize) -> Bound {
        self.bounds[a * self.size + b]
    }

    /// The zone in which each deadline is one of this zone's variables, and so much later.
    pub fn map(&self, deadlines: &[(usize, Time)]) -> Self {
        let variables = || [(0, 0)].into_iter().chain(deadlines.iter().map(|&(from, later)| (from, later.0 as Bound)));
        let size = deadlines.len() + 1;
        let mut bounds = Vec::with_capacity(size * size);
        for (a, a_later) in variables() {
            bounds.extend(variables().map(|(b, b_later)| self.at(a, b) + 2 * (a_later - b_later)));
        }
        Self { size, bounds }
    }

    /// Lets time pass, up to the first deadline and perhaps to just short of it.
    fn delayed(&self, limit: Bound) -> Self {
        let mut zone = self.clone();
        for b in 1..self.size {
            zone.bounds[b] = (1..self.size).map(|a| sum(limit, self.at(a, b))).min().unwrap_or(limit);
        }
        zone
    }

    /// Every moment from now on at which nothing is due yet. Nothing may be due now.
    pub fn before_expiry(&self) -> Self {
        self.delayed(BELOW_ZERO)
    }

    /// Each set of deadlines that can be the first, as bits from the lowest, with the zone at that instant.
    pub fn expiries(&self) -> Vec<(u64, Self)> {
        let mut cases = vec![(0, self.delayed(AT_MOST_ZERO))];
        for deadline in 1..self.size {
            let mut split = Vec::with_capacity(cases.len() + 1);
            for (due, zone) in cases {
                let may_be_due = sum(zone.at(0, deadline), AT_MOST_ZERO) >= AT_MOST_ZERO;
                let may_be_later = sum(zone.at(deadline, 0), BELOW_ZERO) >= AT_MOST_ZERO;
                let with = due | 1 << (deadline - 1);
                if may_be_due && may_be_later {
                    split.push((with, zone.clone().bounded(deadline, 0, AT_MOST_ZERO)));
                    split.push((due, zone.bounded(0, deadline, BELOW_ZERO)));
                } else {
                    split.push((if may_be_due { with } else { due }, zone));
                }
            }
            cases = split;
        }
        cases.retain(|&(due, _)| due != 0);
        cases
    }

    /// The part of the zone that keeps one more bound. There must be such a part.
    fn bounded(mut self, a: usize, b: usize, bound: Bound) -> Self {
        for from in 0..self.size {
            let first = sum(self.at(from, a), bound);
            for to in 0..self.size {
                self.bounds[from * self.size + to] = self.at(from, to).min(sum(first, self.at(b, to)));
            }
        }
        self
    }

    /// The part in which one variable is at least so much later than another, or more than that, if there is one.
    pub fn ordered(self, earlier: usize, later: usize, gap: i128, is_strict: bool) -> Option<Self> {
        let bound = -2 * gap + if is_strict { BELOW_ZERO } else { AT_MOST_ZERO };
        (sum(self.at(later, earlier), bound) >= AT_MOST_ZERO).then(|| self.bounded(earlier, later, bound))
    }

    /// Lets a variable be up to so much later than it was.
    pub fn stretch(&mut self, variable: usize, by: Time) {
        for other in (0..self.size).filter(|&other| other != variable) {
            self.bounds[variable * self.size + other] += 2 * by.0 as Bound;
        }
    }

    /// The least and the most by which one variable is later than another, which is never after it.
    pub fn span(&self, earlier: usize, later: usize) -> (Time, Time) {
        (Time(-(self.at(earlier, later) >> 1) as u128), Time((self.at(later, earlier) >> 1) as u128))
    }

    /// Whether it holds another zone of the same clocks.
    pub fn holds(&self, other: &Self) -> bool {
        self.bounds.iter().zip(&other.bounds).all(|(ours, theirs)| ours >= theirs)
    }

    /// Hashes the differences between deadlines that have one value. A short period beside a long timer makes
    /// thousands of zones that differ in these, and that need not be compared.
    pub fn hash_fixed_differences(&self, hasher: &mut impl Hasher) {
        for a in 2..self.size {
            let fixed = (1..a).find(|&b| sum(self.at(a, b), self.at(b, a)) == AT_MOST_ZERO);
            fixed.map(|b| (b, self.at(a, b))).hash(hasher);
        }
    }
}
