//! One test, from its reset to its outcome.
//!
//! The system takes an input, and resets its clock, at some moment between our request and the adapter's answer. So
//! the time between two inputs is at least that from the first answer to the second request, and at most that from
//! the first request to the second answer. We see to the first by waiting, and measure the second. An output counts,
//! right or wrong, only if both lie in the step's window, and did so at every step before.
//!
//! The same goes for `reset` and the first input, with one exception. A reset may take so long that no wait is in the
//! window for both ends of it. The clock is then taken to start at the `ok`, as the protocol asks, and the outcome
//! comes with a [`Doubt`]. A failure that an earlier start could explain gets the test's retries before it counts.

use super::adapter::{Adapter, Halt, Reply};
use super::plan::{Case, Pace, Timing};
use super::{Doubt, Hurry, Outcome};

/// An error has the step that it came at.
type Halted = (Option<usize>, Halt);

pub(super) fn run(case: &Case, adapter: &mut Adapter, retries: u32) -> Result<(Outcome, Option<Doubt>), Halted> {
    let (mut number, mut lag) = (1, 0.0);
    loop {
        let mut attempt = Attempt { number, is_last: number > retries, lag, doubt: None };
        match attempt.run(case, adapter)? {
            Outcome::Inconclusive { .. } if !attempt.is_last => (number, lag) = (number + 1, attempt.lag),
            outcome @ Outcome::Inconclusive { .. } => return Ok((outcome, None)),
            outcome => return Ok((outcome, attempt.doubt)),
        }
    }
}

struct Attempt {
    number: u32,
    is_last: bool,
    /// The seconds to leave for the answer to the first input, once an attempt has left too few.
    lag: f64,
    doubt: Option<Doubt>,
}

impl Attempt {
    fn run(&mut self, case: &Case, adapter: &mut Adapter) -> Result<Outcome, Halted> {
        let mut before = adapter.order("reset".into()).map_err(|halt| (None, halt))?;
        let mut hurry = None;
        for (step, (&exchange, pace)) in case.exchanges.iter().zip(&case.paces).enumerate() {
            let here = |halt| (Some(step), halt);
            match pace {
                Pace::Virtual(None) => {}
                Pace::Virtual(Some(seconds)) => _ = adapter.order(format!("wait {seconds}")).map_err(here)?,
                Pace::Real(timing) if step == 0 => {
                    let reset = before.blur();
                    let wait = timing.clear_of(reset + self.lag).or(timing.clear_of(reset)).unwrap_or(timing.aim);
                    hurry = (wait < timing.halfway()).then_some(Hurry { reset, wait });
                    adapter.idle(before.answered, wait).map_err(here)?;
                }
                Pace::Real(timing) => adapter.idle(before.answered, timing.after_input(before.blur())).map_err(here)?,
            }
            let Some((input, right)) = exchange else { continue };
            let reply = adapter.ask(format!("input {input}")).map_err(here)?;
            let elapsed = (reply.answered - if step == 0 { before.answered } else { before.asked }).as_secs_f64();
            let is_late = match pace {
                Pace::Virtual(_) => false,
                Pace::Real(timing) => {
                    elapsed >= timing.until || (step == 0 && self.start_again(timing, &before, &reply))
                }
            };
            if is_late || (reply.text != right && self.doubt.is_some() && !self.is_last) {
                return Ok(Outcome::Inconclusive { step, elapsed, attempts: self.number });
            } else if reply.text != right {
                adapter.confirm(&reply, case.spec.outputs.id(&reply.text).is_some()).map_err(here)?;
                return Ok(Outcome::Failed { step, answer: reply.text, hurry });
            }
            before = reply;
        }
        Ok(Outcome::Passed)
    }

    /// Notes whether the first input was late for a clock that started with the reset, and says whether another
    /// attempt can do better.
    fn start_again(&mut self, timing: &Timing, reset: &Reply, first: &Reply) -> bool {
        let elapsed = (first.answered - reset.asked).as_secs_f64();
        if elapsed < timing.until {
            return false;
        }
        (self.doubt, self.lag) = (Some(Doubt { reset: reset.blur(), elapsed }), first.blur());
        !self.is_last && timing.clear_of(reset.blur() + first.blur()).is_some()
    }
}
