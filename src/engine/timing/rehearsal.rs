//! A machine with exact timers on a virtual clock, to play a script against.

use super::play::Bench;
use crate::budget::Limit;
use crate::machine::{Behaviour, Input, Interval, Output, Run, State, Time};

pub(super) struct Rehearsal<B> {
    machine: B,
    initial: State,
    /// It lags behind the clock until it is asked something.
    run: Run,
    now: Time,
}

impl<B: Behaviour<Stall = Limit>> Rehearsal<B> {
    pub fn new(mut machine: B, initial: State) -> Result<Self, Limit> {
        Ok(Self { run: Run::start(&mut machine, initial)?, machine, initial, now: Time::ZERO })
    }
}

impl<B: Behaviour<Stall = Limit>> Bench for Rehearsal<B> {
    type Halt = Limit;

    fn reset(&mut self) -> Result<Interval, Limit> {
        (self.run, self.now) = (Run::start(&mut self.machine, self.initial)?, Time::ZERO);
        Ok(Interval::default())
    }

    fn now(&self) -> Time {
        self.now
    }

    fn idle(&mut self, until: Time) -> Result<(), Limit> {
        self.now = until;
        Ok(())
    }

    /// Where there is anything to hear, a script polls before an input.
    fn ask(&mut self, input: Option<Input>) -> Result<(Interval, Option<Output>), Limit> {
        let heard = self.run.listen(&mut self.machine, self.now)?;
        let answer = match input {
            Some(_) if heard.is_some() => return Err(Limit::Expiries),
            Some(input) => Some(self.run.apply(&mut self.machine, input)?),
            None => heard,
        };
        Ok((Interval::at(self.now), answer))
    }
}
