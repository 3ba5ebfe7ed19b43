//! The spec on its way through a test's moves, with where each of its deadlines comes from.

use super::script::{Act, Move};
use crate::machine::{Action, Behaviour, Clock, Event, Hop, MutationMachine, Output, State, Time};

/// The most expiries of one test that are followed.
const MAX_EXPIRIES: usize = 20_000;

/// How much earlier and how much later.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slack {
    pub early: Time,
    pub late: Time,
}

/// A deadline: so long after a move.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Due {
    pub(super) anchor: usize,
    pub(super) offset: Time,
    /// That of its own clock, and that of the whole chain of expiries since the move.
    pub(super) own: Slack,
    pub(super) chain: Slack,
    /// The move by which its clock was started, and for how long.
    pub started: usize,
    pub length: Time,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expired {
    /// The state that it found.
    pub state: State,
    pub clock: Clock,
    pub output: Option<Output>,
    pub due: Due,
}

pub(super) struct Walk<'a> {
    domain: &'a MutationMachine,
    moves: &'a [Move],
    /// How many of them are made.
    made: usize,
    state: State,
    due: Vec<Option<Due>>,
    expiries: usize,
}

impl<'a> Walk<'a> {
    /// Before the reset.
    pub fn new(domain: &'a MutationMachine, moves: &'a [Move]) -> Self {
        let due = vec![None; domain.spec.timers.count + 1];
        Self { domain, moves, made: 0, state: domain.spec.initial, due, expiries: 0 }
    }

    pub fn running(&self) -> impl Iterator<Item = (Clock, Due)> + '_ {
        self.due.iter().enumerate().filter_map(|(clock, due)| Some((clock, (*due)?)))
    }

    /// Whether there were too many expiries, so that it is of no use to go on.
    pub fn is_lost(&self) -> bool {
        self.expiries == MAX_EXPIRIES
    }

    /// Takes the next expiry, if it comes by then.
    pub fn expire(&mut self, until: Time) -> Option<Expired> {
        let time = |(_, due): &(Clock, Due)| self.moves[due.anchor].at + due.offset;
        let (clock, due) = self.running().min_by_key(time).filter(|first| time(first) <= until && !self.is_lost())?;
        let (state, expiry) = (self.state, (&self.domain.spec).expiry(self.state, clock).ok()?);
        (self.due[clock], self.expiries) = (None, self.expiries + 1);
        self.take(Event::expiry(clock, self.domain.spec.timers.count), expiry.target, due);
        Some(Expired { state, clock, output: expiry.output, due })
    }

    /// Makes the next move. All that is due by then must have expired.
    pub fn advance(&mut self) {
        let now = Due { anchor: self.made, ..Due::default() };
        match self.moves[self.made].act {
            Act::Reset => self.take(Event::Entry, self.state, now),
            Act::Input(input) => {
                self.take(Event::Input(input), self.domain.spec.transition(self.state, input).target, now)
            }
            Act::Poll | Act::Pause => {}
        }
        self.made += 1;
    }

    fn take(&mut self, event: Event, to: State, now: Due) {
        let (mut spec, hop) = (&self.domain.spec, Hop { from: self.state, event, to });
        for (clock, due) in self.due.iter_mut().enumerate() {
            match spec.effect(hop, clock, due.is_some()) {
                Ok(Action::Leave) => {}
                Ok(Action::Start(length)) => {
                    let (least, most) = self.domain.tolerances.of(to, clock).span(length);
                    let own = Slack { early: length - least, late: most - length };
                    let chain = Slack { early: now.chain.early + own.early, late: now.chain.late + own.late };
                    *due = Some(Due { offset: now.offset + length, own, chain, started: self.made, length, ..now });
                }
                _ => *due = None,
            }
        }
        self.state = to;
    }
}
