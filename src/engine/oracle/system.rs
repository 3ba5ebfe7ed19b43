//! A system to play scripts against: a machine whose timers may be off, behind an adapter that may be slow.

use std::collections::VecDeque;
use std::convert::Infallible;

use fastrand::Rng;

use super::simulator::{Moment, Taken};
use crate::engine::timing::Bench;
use crate::machine::{Event, Input, Interval, Machine, Output, Time, Tolerances};

pub(crate) struct System<'a> {
    moment: Moment<'a>,
    tolerances: &'a Tolerances,
    /// The most that it takes a request to arrive, an answer to come back, and a sleep to end.
    lag: Time,
    rng: Rng,
    /// How it chooses within a tolerance: always early, always late, at either edge, or anywhere.
    habit: u8,
    now: Time,
    unreported: VecDeque<Output>,
}

impl<'a> System<'a> {
    pub fn new(machine: &'a Machine, tolerances: &'a Tolerances, lag: Time, rng: &mut Rng) -> Self {
        let (moment, habit, rng) = (Moment::start(machine), rng.u8(..4), rng.fork());
        Self { moment, tolerances, lag, rng, habit, now: Time::ZERO, unreported: VecDeque::new() }
    }

    /// Gives each clock that is `started` another time within its tolerance.
    fn slip(&mut self, started: &Moment) {
        for (clock, time) in started.left.iter().enumerate().filter_map(|(clock, left)| Some((clock, (*left)?))) {
            let (least, most) = self.tolerances.of(started.state, clock).span(time);
            self.moment.left[clock] = Some(match self.habit {
                0 => least,
                1 => most,
                2 => [least, time, most][self.rng.usize(..3)],
                _ => Time(self.rng.u128(least.0..=most.0)),
            });
        }
    }

    /// The same transition with no clock running shows which clocks it starts.
    fn slip_after(&mut self, Taken { from, event, output, to }: Taken) {
        let mut started = Moment { state: from, ..self.moment.clone() };
        started.left.fill(None);
        started.take(event, output, to);
        self.slip(&started);
        self.unreported.extend(output.filter(|_| !matches!(event, Event::Input(_))));
    }

    fn pass(&mut self, mut time: Time) {
        self.now += time;
        loop {
            while let Some(taken) = self.moment.fire() {
                self.slip_after(taken);
            }
            if time == Time::ZERO {
                return;
            }
            let quiet = self.moment.left.iter().flatten().fold(time, |quiet, &left| quiet.min(left));
            self.moment.left.iter_mut().flatten().for_each(|left| *left -= quiet);
            time -= quiet;
        }
    }

    fn lag(&mut self) {
        let time = if self.lag == Time::ZERO { Time::ZERO } else { Time(self.rng.u128(1..=self.lag.0)) };
        self.pass(time);
    }
}

impl Bench for System<'_> {
    type Halt = Infallible;

    fn reset(&mut self) -> Result<Interval, Infallible> {
        self.now = Time::ZERO;
        self.lag();
        (self.moment, self.unreported) = (Moment::start(self.moment.machine), VecDeque::new());
        self.slip(&self.moment.clone());
        self.lag();
        Ok(Interval { from: Time::ZERO, to: self.now })
    }

    fn now(&self) -> Time {
        self.now
    }

    fn idle(&mut self, until: Time) -> Result<(), Infallible> {
        if until > self.now {
            self.pass(until - self.now);
            self.lag();
        }
        Ok(())
    }

    fn ask(&mut self, input: Option<Input>) -> Result<(Interval, Option<Output>), Infallible> {
        let from = self.now;
        self.lag();
        let answer = match input.map(|input| self.moment.apply(input)) {
            Some(taken) => taken.output.inspect(|_| self.slip_after(taken)),
            None => self.unreported.pop_front(),
        };
        self.lag();
        Ok((Interval { from, to: self.now }, answer))
    }
}
