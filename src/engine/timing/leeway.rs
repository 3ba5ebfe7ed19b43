//! Where in a test the spec's own expiries may come, given its tolerance: what moves should keep clear of, and when
//! further polls tell a sloppy timer from a wrong one. These are wishes. No verdict rests on them.

use super::bounds::{Bounds, signed};
use super::script::{Act, Move, Probe};
use super::walk::{Due, Expired, Slack, Walk};
use crate::machine::{MutationMachine, Time};

/// The most outputs of one wait that get polls of their own.
const MAX_PROBED: usize = 16;
/// The most polls within the time that one output may come in, and the most within its clock's own tolerance.
const POLLS_IN_ALL: u128 = 16;
const POLLS_IN_OWN: u128 = 4;
/// An output is pinned to within this part of the narrowest tolerance.
const PIN_PARTS: u128 = 16;

#[derive(Default)]
pub(super) struct Leeway {
    /// Bounds that keep moves clear of each clock's own tolerance, then of whole chains, and chains clear of each other.
    /// Inputs come before polls.
    pub own: [Bounds; 2],
    pub chains: [Bounds; 2],
    pub races: Bounds,
    /// The expiries that give an output.
    heard: Vec<Due>,
}

impl Leeway {
    pub fn new(domain: &MutationMachine, moves: &[Move]) -> Self {
        let (mut walk, mut leeway) = (Walk::new(domain, moves), Self::default());
        for (index, current) in moves.iter().enumerate() {
            let (rank, heard_before) = (usize::from(current.act == Act::Poll), leeway.heard.len());
            let mut running: Vec<_> = walk.running().collect();
            while let Some(Expired { output, due, .. }) = walk.expire(current.at) {
                leeway.own[rank].add(due.anchor, index, signed(due.offset + due.own.late), true);
                leeway.chains[rank].add(due.anchor, index, signed(due.offset + due.chain.late), true);
                for (_, other) in std::mem::replace(&mut running, walk.running().collect()) {
                    let gap = signed(due.offset + due.chain.late) - signed(other.offset - other.chain.early);
                    leeway.races.add(due.anchor, other.anchor, gap, true);
                }
                leeway
                    .heard
                    .extend((output.is_some() && leeway.heard.len() < heard_before + MAX_PROBED).then_some(due));
            }
            if walk.is_lost() {
                break;
            }
            for (_, due) in running {
                leeway.own[rank].add(index, due.anchor, -signed(due.offset - due.own.early), true);
                leeway.chains[rank].add(index, due.anchor, -signed(due.offset - due.chain.early), true);
            }
            walk.advance();
        }
        leeway
    }

    /// Polls close to each output's exact time, at both ends of the time that it may come in, and evenly in between.
    /// Each that hears or misses it takes some slack from the expiries that follow.
    pub fn probes(&self, grain: Time) -> Vec<Probe> {
        let width = |slack: Slack| slack.early + slack.late;
        let narrowest = self.heard.iter().map(|due| width(due.own)).filter(|&width| width > Time::ZERO).min();
        let pin = round(Time(narrowest.unwrap_or(grain).min(grain).0 / PIN_PARTS));
        let mut probes = Vec::new();
        for due in self.heard.iter().filter(|due| width(due.chain) > Time::ZERO) {
            let ends = |slack: Slack, by: Time| {
                [Time(due.offset.0.saturating_sub((slack.early + by).0)), due.offset + slack.late + by]
            };
            let pace = round(Time((width(due.chain).0 / POLLS_IN_ALL).max(width(due.own).0 / POLLS_IN_OWN)));
            let grid =
                (1..=width(due.chain).0 / pace.0).map(|count| due.offset - due.chain.early + Time(pace.0 * count));
            let pins = [ends(Slack::default(), pin), ends(due.own, pin + pin), ends(due.chain, pin)];
            probes.extend(pins.into_iter().flatten().chain(grid).map(|offset| Probe { anchor: due.anchor, offset }));
        }
        probes
    }
}

/// The longest time up to this one that is 1, 2 or 5 times a power of ten.
fn round(time: Time) -> Time {
    let power = 10u128.pow(time.0.max(1).ilog10());
    Time([5, 2].into_iter().map(|factor| factor * power).find(|&round| round <= time.0).unwrap_or(power))
}
