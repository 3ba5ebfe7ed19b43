//! Sets of states or outputs, small even when they hold nearly everything.

use std::ops::Range;

use smallvec::SmallVec;

/// A set of indices, kept as sorted runs that do not touch, so `*` and `* except a` take a few bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct IdSet(SmallVec<[(u32, u32); 2]>);

impl IdSet {
    /// Every index below `count`.
    pub fn all(count: usize) -> Self {
        Self::run(0..count)
    }

    pub fn one(id: usize) -> Self {
        Self::run(id..id + 1)
    }

    fn run(ids: Range<usize>) -> Self {
        let mut set = Self::default();
        set.push(ids.start as u32, ids.end as u32);
        set
    }

    /// Appends a run that starts no earlier than the last one.
    fn push(&mut self, start: u32, end: u32) {
        match self.0.last_mut() {
            _ if start >= end => {}
            Some(last) if start <= last.1 => last.1 = last.1.max(end),
            _ => self.0.push((start, end)),
        }
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|(start, end)| (end - start) as usize).sum()
    }

    /// How many runs there are, which is what a union or a difference costs.
    pub fn runs(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, id: usize) -> bool {
        let next = self.0.partition_point(|run| run.1 as usize <= id);
        self.0.get(next).is_some_and(|run| run.0 as usize <= id)
    }

    /// The member, if there is exactly one.
    pub fn single(&self) -> Option<usize> {
        match self.0[..] {
            [(start, end)] if start + 1 == end => Some(start as usize),
            _ => None,
        }
    }

    /// The members, ascending.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().flat_map(|&(start, end)| start as usize..end as usize)
    }

    pub fn union(&self, other: &Self) -> Self {
        let mut runs: SmallVec<[_; 8]> = self.0.iter().chain(&other.0).copied().collect();
        runs.sort();
        let mut set = Self::default();
        runs.into_iter().for_each(|(start, end)| set.push(start, end));
        set
    }

    pub fn difference(&self, other: &Self) -> Self {
        let mut set = Self::default();
        for &(mut start, end) in &self.0 {
            let first = other.0.partition_point(|hole| hole.1 <= start);
            for hole in other.0[first..].iter().take_while(|hole| hole.0 < end) {
                set.push(start, hole.0);
                start = hole.1;
            }
            set.push(start, end);
        }
        set
    }

    pub fn meets(&self, other: &Self) -> bool {
        other.0.iter().any(|&(start, end)| {
            let next = self.0.partition_point(|run| run.1 <= start);
            self.0.get(next).is_some_and(|run| run.0 < end)
        })
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.difference(&self.difference(other))
    }
}

impl FromIterator<usize> for IdSet {
    fn from_iter<I: IntoIterator<Item = usize>>(ids: I) -> Self {
        let mut ids: SmallVec<[u32; 16]> = ids.into_iter().map(|id| id as u32).collect();
        ids.sort_unstable();
        let mut set = Self::default();
        ids.into_iter().for_each(|id| set.push(id, id + 1));
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_bit_masks() {
        let set = |mask: u32| (0..6).filter(|bit| mask >> bit & 1 == 1).collect::<IdSet>();
        for a in 0..64 {
            assert_eq!(set(a).len(), a.count_ones() as usize);
            assert!((0..7).all(|id| set(a).contains(id) == (a >> id & 1 == 1)));
            for b in 0..64 {
                assert_eq!(set(a).union(&set(b)), set(a | b));
                assert_eq!(set(a).difference(&set(b)), set(a & !b));
                assert_eq!(set(a).meets(&set(b)), a & b != 0);
                assert_eq!(set(a).intersection(&set(b)), set(a & b));
            }
        }
    }
}
