//! One test, [played](Play) until its timing holds or its retries run out.

use super::adapter::{Adapter, Halt};
use super::slow_reset::{Stop, Trusting};
use super::wire::Wire;
use super::{Case, Doubt, Failure, Outcome, Reason};
use crate::engine::timing::{Act, Bound, Ending, Exchange, Play, Transcript};
use crate::machine::Time;

/// An error has the step that it came at.
type Halted = (Option<usize>, Halt);

/// What else is known of a test that has ended.
#[derive(Default)]
pub(super) struct Remarks {
    pub doubt: Option<Doubt>,
    /// With a tolerance, what a test that passed has heard, and the step at which it strayed.
    pub trace: Vec<Exchange>,
    pub strayed: Option<usize>,
}

pub(super) fn run(case: &Case, adapter: &mut Adapter, retries: u32) -> Result<(Outcome, Remarks), Halted> {
    let (domain, mut attempts, mut lag) = (&case.faults.machine, 0, 0.0);
    loop {
        attempts += 1;
        let is_last = attempts > retries;
        let (mut bench, mut play) =
            (Trusting::new(Wire::new(case, adapter), case, lag, is_last), Play::new(domain, &case.script));
        let ending = play.through(&mut bench);
        let (step, start) = (case.step_of(play.index), bench.start);
        let mut remarks = Remarks { doubt: start.doubt, ..Remarks::default() };
        let inconclusive = |reason| Outcome::Inconclusive { step: step.unwrap_or(0), reason };
        lag = start.lag;
        let outcome = match ending {
            Err(Stop::Halted(halt)) => return Err((step, halt)),
            Err(Stop::Again) => continue,
            Ok(Ending::Late(_)) if !is_last => continue,
            // A failure that an earlier start of the clock could explain gets the retries before it counts.
            Ok(Ending::Failed(_)) if start.doubt.is_some() && !is_last => continue,
            Ok(Ending::Late(bound)) => {
                return Ok((inconclusive(late(case, &play, bound, attempts)), Remarks::default()));
            }
            Ok(Ending::Untold) => inconclusive(Reason::Untold),
            Ok(Ending::Failed(allowed)) => {
                let reply = bench.wire.reply.take().expect("only an answer can be wrong");
                let is_output = reply.text.is_empty() || case.spec.outputs.id(&reply.text).is_some();
                bench.wire.adapter.confirm(&reply, is_output).map_err(|halt| (step, halt))?;
                let Exchange { act, answer, .. } = play.trace[play.trace.len() - 1];
                Outcome::Failed(Box::new(Failure {
                    step: step.unwrap_or(0),
                    is_poll: act == Act::Poll,
                    answer: answer.map(|_| reply.text),
                    transcript: Transcript::new(domain, &case.script, &play.trace, &allowed),
                    allowed,
                    hurry: start.hurry,
                }))
            }
            Ok(Ending::Passed(strayed)) => match case.flaws.first() {
                Some(flaw) => Outcome::Inconclusive { step: flaw.step, reason: Reason::Flawed },
                None if domain.tolerances.are_exact() => Outcome::Passed,
                None => {
                    (remarks.trace, remarks.strayed) = (play.trace, strayed.and_then(|index| case.step_of(index)));
                    Outcome::Passed
                }
            },
        };
        return Ok((outcome, remarks));
    }
}

fn late(case: &Case, play: &Play, bound: Bound, attempts: u32) -> Reason {
    let (since, answered) = (bound.first.min(bound.second), play.trace.last().map_or(Time::ZERO, |it| it.during.to));
    Reason::Late {
        window: case.window(play.index, since),
        elapsed: case.seconds(answered - play.made[since].from),
        attempts,
    }
}
