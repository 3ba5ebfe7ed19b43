//! Two machines side by side, at all the times that one sequence of events allows.
//!
//! An event is an input, or an instant at which some clocks are due. A test can cut a wait anywhere, so two machines
//! are equivalent exactly when they give the same outputs, in the same order, in every event.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use super::zone::Zone;
use super::{Behaviour, Input, Machine, OFF, Run, State, Time};

/// Stands for the deadline of a clock that runs and is not due, so that a [`Run`] can take one event.
const LATER: Time = Time(u128::MAX - 1);

/// What happens next. The clocks of a pair are the goal's, and then the other machine's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Happening {
    Input(Input),
    /// These clocks, as bits, are due together.
    Expiry(u64),
}

/// The moment just after an event.
#[derive(Clone, Debug)]
pub(crate) struct Pair {
    states: [State; 2],
    /// The clocks that run, as bits.
    pub(super) running: u64,
    zone: Zone,
}

/// The moments at which an event may come.
pub(crate) struct Moments(Zone);

/// Every input, and each set of clocks that may be the next to expire.
pub(crate) struct Events {
    inputs: usize,
    any_time: Moments,
    expiries: Vec<(Happening, Moments)>,
}

impl Events {
    pub fn iter(&self) -> impl Iterator<Item = (Happening, &Moments)> {
        let inputs = (0..self.inputs).map(|input| (Happening::Input(input), &self.any_time));
        inputs.chain(self.expiries.iter().map(|(happening, moments)| (*happening, moments)))
    }
}

#[derive(Default)]
pub(super) struct PairSet(FxHashMap<u64, Vec<Pair>>);

impl PairSet {
    pub fn insert(&mut self, pair: Pair) {
        self.0.entry(pair.key()).or_default().push(pair);
    }

    /// Whether one of its pairs holds this one.
    pub fn holds(&self, pair: &Pair) -> bool {
        self.0.get(&pair.key()).is_some_and(|known| known.iter().rev().any(|known| known.holds(pair)))
    }
}

/// For each clock that runs after an event, the time that it was started for, or `None` if it runs on.
pub(super) type Starts = SmallVec<[Option<Time>; 8]>;

pub(super) fn bits(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// Which clocks run in two machines, as bits, and their deadlines.
fn deadlines(runs: [&Run; 2]) -> (u64, impl Iterator<Item = Time>) {
    let all = runs.into_iter().flat_map(|run| run.due.iter().copied());
    let running = all.clone().enumerate().map(|(clock, due)| u64::from(due != OFF) << clock).sum();
    (running, all.filter(|&due| due != OFF))
}

impl Pair {
    /// Two machines at the same time.
    pub fn of(goal: &Run, other: &Run) -> Self {
        let (running, deadlines) = deadlines([goal, other]);
        let left: Vec<_> = deadlines.map(|due| (0, due - goal.now)).collect();
        Self { states: [goal.state, other.state], running, zone: Zone::idle().map(&left) }
    }

    /// Pairs that are worth comparing have the same key.
    pub fn key(&self) -> u64 {
        let mut hasher = FxHasher::default();
        (self.states, self.running).hash(&mut hasher);
        self.zone.hash_fixed_differences(&mut hasher);
        hasher.finish()
    }

    /// Whether all that can follow the other pair can follow this one.
    pub fn holds(&self, other: &Self) -> bool {
        (self.states, self.running) == (other.states, other.running) && self.zone.holds(&other.zone)
    }

    /// All that can happen next.
    pub fn events(&self, inputs: usize) -> Events {
        let happening = |(due, zone): (u64, _)| {
            let clocks = bits(self.running).enumerate().map(|(index, clock)| (due >> index & 1) << clock).sum();
            (Happening::Expiry(clocks), Moments(zone))
        };
        let expiries = self.zone.expiries().into_iter().map(happening).collect();
        Events { inputs, any_time: Moments(self.zone.before_expiry()), expiries }
    }

    /// The pair after an event, or `None` if the machines give different outputs in it.
    pub fn after<B: Behaviour>(
        &self,
        goal: &Machine,
        other: &mut B,
        (happening, moments): (Happening, &Moments),
    ) -> Result<Option<Self>, B::Stall> {
        let Some((mut next, starts)) = self.untimed(goal, other, happening)? else { return Ok(None) };
        let variable = |clock: usize| 1 + (self.running & ((1 << clock) - 1)).count_ones() as usize;
        let deadline =
            |(clock, start): (_, &Option<Time>)| start.map_or((variable(clock), Time::ZERO), |time| (0, time));
        next.zone = moments.0.map(&bits(next.running).zip(&starts).map(deadline).collect::<SmallVec<[_; 8]>>());
        Ok(Some(next))
    }

    /// As [`Self::after`], with what became of the clocks in place of a zone.
    pub(super) fn untimed<B: Behaviour>(
        &self,
        mut goal: &Machine,
        other: &mut B,
        happening: Happening,
    ) -> Result<Option<(Self, Starts)>, B::Stall> {
        let clocks = goal.timers.count + 1;
        let due = if let Happening::Expiry(due) = happening { due } else { 0 };
        let deadline = |clock: usize| match (due >> clock & 1, self.running >> clock & 1) {
            (1, _) => Time::ZERO,
            (_, 1) => LATER,
            _ => OFF,
        };
        let [mut ours, mut theirs] = [0, 1].map(|side| Run {
            state: self.states[side],
            now: Time::ZERO,
            due: (side * clocks..(side + 1) * clocks).map(deadline).collect(),
        });
        if let Happening::Input(input) = happening {
            if ours.apply(&mut goal, input)? != theirs.apply(other, input)? {
                return Ok(None);
            }
        } else {
            loop {
                match (ours.listen(&mut goal, Time::ZERO)?, theirs.listen(other, Time::ZERO)?) {
                    (None, None) => break,
                    (expected, given) if expected != given => return Ok(None),
                    _ => {}
                }
            }
        }
        let (running, deadlines) = deadlines([&ours, &theirs]);
        let starts = deadlines.map(|due| Some(due).filter(|&due| due != LATER)).collect();
        Ok(Some((Self { states: [ours.state, theirs.state], running, zone: Zone::NONE }, starts)))
    }
}
