//! One test, from its reset to its outcome.
//!
//! The system takes an input, and resets its clock, at some moment between our request and the adapter's answer. So
//! the time between two inputs is at least that from the first answer to the second request, and at most that from
//! the first request to the second answer. We see to the first by waiting, and measure the second. An output counts,
//! right or wrong, only if both lie in the step's window, and did so at every step before.
//!
//! A reset may take long, so the first step is timed from its `ok`. That may reach us late on a busy machine, and a
//! failure which this could explain gets the test's retries before it counts.

use std::time::Instant;

use super::Outcome;
use super::adapter::{Adapter, Halt};
use super::plan::{Case, Pace};

/// An error has the step that it came at.
pub(super) fn run(case: &Case, adapter: &mut Adapter, retries: u32) -> Result<Outcome, (Option<usize>, Halt)> {
    let mut attempts = 1;
    loop {
        match attempt(case, adapter, attempts, attempts > retries)? {
            Outcome::Inconclusive { .. } if attempts <= retries => attempts += 1,
            outcome => return Ok(outcome),
        }
    }
}

fn attempt(case: &Case, adapter: &mut Adapter, attempts: u32, is_last: bool) -> Result<Outcome, (Option<usize>, Halt)> {
    let (reset, mut may_be_late) = (Instant::now(), false);
    let began = adapter.order("reset".into()).map_err(|halt| (None, halt))?;
    let (mut asked, mut answered) = (began, began);
    for (step, ((input, right), pace)) in case.exchanges().zip(&case.paces).enumerate() {
        let here = |halt| (Some(step), halt);
        match *pace {
            Pace::Virtual(None) => {}
            Pace::Virtual(Some(ref seconds)) => _ = adapter.order(format!("wait {seconds}")).map_err(here)?,
            Pace::Real { from, aim, .. } => {
                // A slow adapter blurs the time, and this centres the blur on the aim.
                let lead = (answered - asked).as_secs_f64().min((aim - from) / 2.0);
                adapter.idle(answered, aim - lead).map_err(here)?;
            }
        }
        let reply = adapter.ask(format!("input {input}")).map_err(here)?;
        let elapsed = (reply.answered - asked).as_secs_f64();
        let is_late = |elapsed| matches!(*pace, Pace::Real { until, .. } if elapsed >= until);
        may_be_late |= step == 0 && !is_last && is_late((reply.answered - reset).as_secs_f64());
        if is_late(elapsed) || (may_be_late && reply.text != right) {
            return Ok(Outcome::Inconclusive { step, elapsed, attempts });
        } else if reply.text != right {
            adapter.confirm(&reply, case.spec.outputs.id(&reply.text).is_some()).map_err(here)?;
            return Ok(Outcome::Failed { step, answer: reply.text });
        }
        (asked, answered) = (reply.asked, reply.answered);
    }
    Ok(Outcome::Passed)
}
