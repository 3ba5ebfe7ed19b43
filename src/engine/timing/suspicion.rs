//! Whether a system that strayed within its tolerance might be a mutant with exact timers.
//!
//! Soundness. A mutant that does not conform shows something wrong at some move of a complete suite, in its windows. If
//! that does not fail it, it has strayed. So such a suite may pass only if no mutant gives all that was heard. We ask
//! that of the part of each trace whose measured times leave no doubt: a poll that may have raced a mutant's deadline
//! is taken together with the next, and an input that may have ends the trace. Leaving out only adds suspects.

use super::bounds::Bounds;
use super::planner::MAX_SWEEP_WORK;
use super::play::Exchange;
use super::sweep::Sweep;
use crate::budget::Budget;
use crate::engine::replay;
use crate::machine::{MutationMachine, Observation, Step, Time};

/// The solver's effort, after which the suspicion stands.
const MAX_EFFORT: u64 = 10_000_000;

/// False only if no mutant gives all these traces.
pub(crate) fn may_be_mutant(domain: &MutationMachine, traces: &[&[Exchange]], budget: &Budget) -> bool {
    let sure: Option<Vec<_>> = traces.iter().map(|trace| sure_part(domain, trace)).collect();
    sure.is_some_and(|sure| replay::may_show(domain, &sure, MAX_EFFORT, budget))
}

/// Steps in which every mutant that gives the trace shows these observations. `None` if no mutant gives it.
fn sure_part(domain: &MutationMachine, trace: &[Exchange]) -> Option<Vec<(Step, Observation)>> {
    let (mut sweep, mut made) = (Sweep::new(domain, MAX_SWEEP_WORK), vec![trace[0].during]);
    let (mut sure, mut heard, mut now) = (Vec::new(), Vec::new(), Time::ZERO);
    for &Exchange { act, during, answer, .. } in &trace[1..] {
        let input = act.input();
        if let (None, Some(output)) = (input, answer) {
            heard.push(output);
            continue;
        }
        let (mut next, mut bounds) = (sweep.clone(), Bounds::default());
        let at = during.from - trace[0].during.from;
        if next.take(at, &heard, input.zip(answer), &mut bounds).is_none() {
            break;
        }
        made.push(during);
        // What is given just before an input is heard only after it.
        let is_whole = input.is_none() || (heard.is_empty() && !next.may_have_spoken);
        if is_whole && bounds.iter().all(|bound| bound.holds(&made)) {
            let shown = Observation { heard: heard.drain(..).map(|output| (output, 1)).collect(), output: answer };
            sure.push((Step { wait: at - now, input }, shown));
            (sweep, now) = (Some(next).filter(|next| !next.is_empty())?, at);
        } else if input.is_none() {
            made.pop();
        } else {
            break;
        }
    }
    Some(sure)
}
