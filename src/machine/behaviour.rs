//! What a transition does to the timers. This file and [`run`](super::run) are the meaning of a machine.

use super::{Action, Event, Expiry, Input, Machine, State, Timeout, Timer, Transition};
use crate::budget::Limit;

/// A named timer, or the one that follows them: the idle timer of `after`. Those that are due fire in this order.
pub(crate) type Clock = usize;

/// A transition, apart from its output. At time 0 it is the `entry` of the initial state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Hop {
    pub from: State,
    pub event: Event,
    pub to: State,
}

impl Hop {
    /// Whether the target's `entry` is done.
    pub fn enters(self) -> bool {
        self.from != self.to || self.event == Event::Entry
    }

    /// Whether the idle timer starts again: always, but for a `when` that stays.
    pub fn restarts_idle(self) -> bool {
        self.enters() || !matches!(self.event, Event::When(_))
    }
}

/// Something that can be run: a machine, or a mutant of which only a part is known yet.
pub(crate) trait Behaviour {
    /// Why a run cannot go on.
    type Stall: From<Limit>;

    /// How many named timers there are.
    fn timers(&self) -> usize;
    fn transition(&mut self, state: State, input: Input) -> Result<Transition, Self::Stall>;
    /// Asked only of a clock that was running in this state.
    fn expiry(&mut self, state: State, clock: Clock) -> Result<Expiry, Self::Stall>;
    /// What the whole transition does to a clock: its actions, then `entry`, then the want of a `when`.
    fn effect(&mut self, hop: Hop, clock: Clock, is_running: bool) -> Result<Action, Self::Stall>;
}

/// A choice for every slot.
pub(crate) trait Tables {
    fn timer_count(&self) -> usize;
    fn on(&self, state: State, input: Input) -> Transition;
    fn after(&self, state: State) -> Option<Timeout>;
    fn when(&self, state: State, timer: Timer) -> Option<Expiry>;
    fn action(&self, state: State, event: Event, timer: Timer) -> Action;
}

impl Tables for &Machine {
    fn timer_count(&self) -> usize {
        self.timers.count
    }

    fn on(&self, state: State, input: Input) -> Transition {
        Machine::transition(self, state, input)
    }

    fn after(&self, state: State) -> Option<Timeout> {
        self.timeouts[state]
    }

    fn when(&self, state: State, timer: Timer) -> Option<Expiry> {
        self.timers.when(state, timer)
    }

    fn action(&self, state: State, event: Event, timer: Timer) -> Action {
        self.timers.action(state, event, timer)
    }
}

impl<T: Tables> Behaviour for T {
    type Stall = Limit;

    fn timers(&self) -> usize {
        self.timer_count()
    }

    fn transition(&mut self, state: State, input: Input) -> Result<Transition, Limit> {
        Ok(self.on(state, input))
    }

    fn expiry(&mut self, state: State, clock: Clock) -> Result<Expiry, Limit> {
        let expiry = match clock < self.timer_count() {
            true => self.when(state, clock),
            false => self.after(state).map(|Timeout { output, target, .. }| Expiry { output, target }),
        };
        Ok(expiry.expect("a clock runs only in a state that waits for it"))
    }

    fn effect(&mut self, hop: Hop, clock: Clock, _: bool) -> Result<Action, Limit> {
        Ok(if clock == self.timer_count() {
            match hop.restarts_idle() {
                true => self.after(hop.to).map_or(Action::Stop, |timeout| Action::Start(timeout.after)),
                false => Action::Leave,
            }
        } else if self.when(hop.to, clock).is_none() {
            Action::Stop
        } else {
            let entry = if hop.enters() { self.action(hop.to, Event::Entry, clock) } else { Action::Leave };
            if entry == Action::Leave { self.action(hop.from, hop.event, clock) } else { entry }
        })
    }
}
