//! An adapter and a clock, as the [`Bench`] that a script is played on.

use std::time::Instant;

use super::Case;
use super::adapter::{Adapter, Halt, Reply};
use crate::engine::timing::{Bench, UNKNOWN};
use crate::machine::{Input, Interval, Output, Time};

pub(super) struct Wire<'a, 'b> {
    case: &'a Case<'a>,
    pub adapter: &'a mut Adapter<'b>,
    /// When the adapter read `reset`.
    origin: Instant,
    /// The time that it was told to let pass since then.
    told: Time,
    /// To the last input or poll.
    pub reply: Option<Reply>,
}

impl<'a, 'b> Wire<'a, 'b> {
    pub fn new(case: &'a Case<'a>, adapter: &'a mut Adapter<'b>) -> Self {
        Self { case, adapter, origin: Instant::now(), told: Time::ZERO, reply: None }
    }

    fn time_of(&self, instant: Instant) -> Time {
        if self.case.is_virtual { self.told } else { self.case.time((instant - self.origin).as_secs_f64()) }
    }

    fn during(&self, reply: &Reply) -> Interval {
        Interval { from: self.time_of(reply.asked), to: self.time_of(reply.answered) }
    }
}

impl Bench for Wire<'_, '_> {
    type Halt = Halt;

    fn reset(&mut self) -> Result<Interval, Halt> {
        let reply = self.adapter.order("reset".into())?;
        (self.origin, self.told) = (reply.asked, Time::ZERO);
        Ok(self.during(&reply))
    }

    fn now(&self) -> Time {
        self.time_of(Instant::now())
    }

    fn idle(&mut self, until: Time) -> Result<(), Halt> {
        if !self.case.is_virtual {
            return self.adapter.idle(self.origin, self.case.seconds(until));
        } else if until > self.told {
            self.adapter.order(format!("wait {}", self.case.exactly(until - self.told)))?;
            self.told = until;
        }
        Ok(())
    }

    fn ask(&mut self, input: Option<Input>) -> Result<(Interval, Option<Output>), Halt> {
        let spec = self.case.spec;
        let reply = self.adapter.ask(input.map_or("poll".into(), |input| format!("input {}", &spec.inputs[input])))?;
        let answer =
            (input.is_some() || !reply.text.is_empty()).then(|| spec.outputs.id(&reply.text).unwrap_or(UNKNOWN));
        let during = self.during(&reply);
        self.reply = Some(reply);
        Ok((during, answer))
    }
}
