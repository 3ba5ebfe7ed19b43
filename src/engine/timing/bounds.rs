//! Bounds on the time between two moves of a test. A test's *windows* are all the times that keep its bounds.

use std::collections::BTreeMap;

use crate::machine::{Interval, Time};

/// Move `second` comes at least `gap` after move `first`, or more than that. An upper bound has a gap below zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bound {
    pub first: usize,
    pub second: usize,
    pub gap: i128,
    pub is_strict: bool,
    /// By how much the planned times clear it, at least.
    pub margin: i128,
}

impl Bound {
    pub fn new(first: usize, second: usize, gap: i128, is_strict: bool) -> Self {
        Self { first, second, gap, is_strict, margin: 0 }
    }

    /// The later of its two moves.
    pub fn last(&self) -> usize {
        self.first.max(self.second)
    }

    /// Whether it holds on a real clock just because one move follows the other.
    pub fn is_order(&self) -> bool {
        self.first < self.second && self.gap <= 0
    }

    /// Whether it holds wherever in their intervals the moves took effect.
    pub fn holds(&self, moves: &[Interval]) -> bool {
        let least = signed(moves[self.second].from) - signed(moves[self.first].to);
        least >= self.gap + i128::from(self.is_strict)
    }
}

pub(super) fn signed(time: Time) -> i128 {
    time.0 as i128
}

/// Zero for a time below zero.
pub(super) fn unsigned(time: i128) -> Time {
    Time(time.max(0) as u128)
}

/// The tightest bound for each two moves, in the order of the later one.
#[derive(Clone, Default)]
pub(super) struct Bounds(BTreeMap<(usize, usize, usize), (i128, bool)>);

impl Bounds {
    /// Leaves out what the order of the moves says.
    pub fn add(&mut self, first: usize, second: usize, gap: i128, is_strict: bool) {
        if first > second || (first < second && (gap, is_strict) > (0, false)) {
            let known = self.0.entry((first.max(second), first, second)).or_insert((gap, is_strict));
            *known = (gap, is_strict).max(*known);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Bound> + '_ {
        self.0.iter().map(|(&(_, first, second), &(gap, is_strict))| Bound::new(first, second, gap, is_strict))
    }

    /// Bounds for any machine whose times are all multiples of the grain. Each of its deadlines is a whole number of
    /// grains after some move. So nothing changes while every move stays in its grain, and the moves keep the order of
    /// their places within a grain.
    pub fn by_grain(times: &[Time], grain: Time) -> Self {
        let mut bounds = Self::default();
        if grain == Time::ZERO {
            return bounds;
        }
        let mut order: Vec<_> = times.iter().map(|&time| time % grain).zip(0..).collect();
        order.sort_unstable();
        let whole = |(rest, index): (Time, usize)| signed(times[index] - rest);
        for (&one, &next) in order.iter().zip(&order[1..]) {
            bounds.add(one.1, next.1, whole(next) - whole(one), one.0 < next.0);
            if one.0 == next.0 {
                bounds.add(next.1, one.1, whole(one) - whole(next), false);
            }
        }
        let last = order[order.len() - 1];
        bounds.add(last.1, 0, -whole(last) - signed(grain), true);
        bounds
    }
}
