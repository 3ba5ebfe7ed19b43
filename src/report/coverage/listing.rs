//! Which missed faults are shown, when there is no room for all.

use std::cmp::Reverse;

use super::scored::Scored;
use crate::engine::coverage::{Fate, Site};
use crate::machine::Fault;

/// So many faults of a place are shown before any of the next.
const AT_LEAST: u64 = 3;

/// A place, with some of the faults that are missed there. There is at least one.
pub(crate) struct Listed<'a> {
    pub site: &'a Site,
    pub faults: Vec<Fault>,
}

/// Up to `limit` missed faults, spread over the places. Those that miss the most come first.
pub(crate) fn listing<'a>(scored: &'a Scored, limit: u64) -> Vec<Listed<'a>> {
    let mut sites: Vec<_> = scored.coverage.sites.iter().filter(|site| site.counts.missed > 0).collect();
    sites.sort_by_key(|site| Reverse(site.counts.missed));
    let shares = shares(&Vec::from_iter(sites.iter().map(|site| site.counts.missed)), limit);
    let list = |(site, share): (&'a Site, u64)| Listed {
        site,
        faults: site.faults(&scored.faults.machine, Fate::Missed).take(share as usize).collect(),
    };
    sites.into_iter().zip(shares).filter(|&(_, share)| share > 0).map(list).collect()
}

/// Shares out `room` among needs that descend: a few each from the first on, and then evenly.
fn shares(needs: &[u64], mut room: u64) -> Vec<u64> {
    let mut shares = vec![0; needs.len()];
    for (share, need) in shares.iter_mut().zip(needs) {
        *share = AT_LEAST.min(*need).min(room);
        room -= *share;
    }
    for (index, share) in shares.iter_mut().enumerate().rev() {
        let more = (needs[index] - *share).min(room / (index as u64 + 1));
        (*share, room) = (*share + more, room - more);
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn room_goes_to_the_worst_places_first_and_then_to_all() {
        let needs = [100, 50, 4, 1];
        assert_eq!(shares(&needs, 0), [0, 0, 0, 0]);
        assert_eq!(shares(&needs, 5), [3, 2, 0, 0]);
        assert_eq!(shares(&needs, 26), [11, 10, 4, 1]);
        assert_eq!(shares(&needs, 150), [95, 50, 4, 1]);
        assert_eq!(shares(&needs, u64::MAX), needs);
    }
}
