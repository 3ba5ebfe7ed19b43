//! The first wait of a test for a model with one exact clock, on the real clock.
//!
//! A reset may take so long that no wait is in the window for both ends of it. For such a model the clock is then taken
//! to start at the `ok`, as the protocol asks, and the outcome comes with a [`Doubt`]. So the play sees a reset that
//! takes no time, and here the first wait is aimed to suit either start where it can.

use super::adapter::Halt;
use super::wire::Wire;
use super::{Case, Doubt, Hurry, Window};
use crate::engine::timing::{Bench, SCANT_PARTS};
use crate::machine::{Input, Interval, Output, Time};

/// In a narrow window, a wait that makes room for a slow reset keeps this much of its distance from the timeout.
const LEAST_SHARE: f64 = 0.1;

/// Seconds since the reset. Any wait from `from` on and below `until` will do, and `aim` is the safest.
#[derive(Clone, Copy)]
struct FirstWait {
    from: f64,
    aim: f64,
    until: f64,
}

impl FirstWait {
    /// The safest wait that is in the window even if the system counts `blur` seconds more, if there is one. It must
    /// leave the system's timers some room at both ends.
    fn clear_of(&self, blur: f64) -> Option<f64> {
        let (room, scant) = ((self.until - self.from - blur) / 2.0, 1.0 / SCANT_PARTS as f64);
        (room > scant.min((self.aim - self.from) * LEAST_SHARE)).then(|| self.aim.min(self.from + room))
    }
}

/// What one attempt has seen of its reset.
#[derive(Clone, Copy, Default)]
pub(super) struct Start {
    /// The seconds to leave for the answer to the first input, once an attempt has left too few.
    pub lag: f64,
    pub doubt: Option<Doubt>,
    pub hurry: Option<Hurry>,
}

pub(super) enum Stop {
    Halted(Halt),
    /// The first input may have come too late, and another attempt can do better.
    Again,
}

/// A wire that hides how long the reset took, if its case [trusts that](Case::trusts_reset).
pub(super) struct Trusting<'a, 'b> {
    pub wire: Wire<'a, 'b>,
    case: &'a Case<'a>,
    is_last: bool,
    /// Until the first input is answered.
    first: Option<FirstWait>,
    ok: Time,
    pub start: Start,
}

impl<'a, 'b> Trusting<'a, 'b> {
    pub fn new(wire: Wire<'a, 'b>, case: &'a Case<'a>, lag: f64, is_last: bool) -> Self {
        let first = case.script.moves.get(1).filter(|_| case.trusts_reset() && !case.is_virtual).map(|first| {
            let Window { from, until, .. } = case.window(1, 0);
            FirstWait { from, aim: case.seconds(first.at), until }
        });
        Self { wire, case, is_last, first, ok: Time::ZERO, start: Start { lag, ..Start::default() } }
    }
}

impl Bench for Trusting<'_, '_> {
    type Halt = Stop;

    fn reset(&mut self) -> Result<Interval, Stop> {
        let during = self.wire.reset().map_err(Stop::Halted)?;
        self.ok = during.to;
        Ok(if self.first.is_some() { Interval::at(self.ok) } else { during })
    }

    fn now(&self) -> Time {
        self.wire.now()
    }

    fn idle(&mut self, mut until: Time) -> Result<(), Stop> {
        if let Some(first) = self.first {
            let reset = self.case.seconds(self.ok);
            let wait = first.clear_of(reset + self.start.lag).or(first.clear_of(reset)).unwrap_or(first.aim);
            self.start.hurry = (wait < first.from.midpoint(first.aim)).then_some(Hurry { reset, wait });
            until = self.ok + self.case.time(wait);
        }
        self.wire.idle(until).map_err(Stop::Halted)
    }

    fn ask(&mut self, input: Option<Input>) -> Result<(Interval, Option<Output>), Stop> {
        let (during, answer) = self.wire.ask(input).map_err(Stop::Halted)?;
        let [reset, elapsed, blur] = [self.ok, during.to, during.length()].map(|time| self.case.seconds(time));
        if let Some(first) = self.first.take().filter(|first| (first.until..first.until + reset).contains(&elapsed)) {
            (self.start.doubt, self.start.lag) = (Some(Doubt { reset, elapsed }), blur);
            if !self.is_last && first.clear_of(reset + blur).is_some() {
                return Err(Stop::Again);
            }
        }
        Ok((during, answer))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wait_makes_room_for_a_blur_that_fits_its_window() {
        let clear_of = |[from, aim, until]: [f64; 3], blur| FirstWait { from, aim, until }.clear_of(blur);
        let blurs = [0.0, 0.5, 0.875, 0.99, 1.0, 7.0];
        assert_eq!(
            blurs.map(|blur| clear_of([1.0, 1.5, 2.0], blur)),
            [Some(1.5), Some(1.25), Some(1.0625), None, None, None]
        );
        assert_eq!([0.99, 1.0].map(|blur| clear_of([0.0, 0.0, 1.0], blur)), [Some(0.0), None]);
        assert_eq!([60.0, 3590.0].map(|blur| clear_of([10.0, 20.0, 3610.0], blur)), [Some(20.0), Some(15.0)]);
        assert_eq!(clear_of([1.0, 1.5, f64::INFINITY], 60.0), Some(1.5));
        assert!(clear_of([0.1, 0.15, 0.2], 0.08).is_some());
    }
}
