//! What became of the tests of a run.

mod broken;
mod failed;
mod inconclusive;
mod tally;
mod transcript;
mod words;

pub(crate) use failed::{shrunk, shrunk_test};
pub(crate) use inconclusive::{slow_reset, warnings};
pub(crate) use tally::{Tally, forecast, progress, summary};

use super::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::runner::{Case, Obstacle, Outcome};

/// Why a run did not begin.
pub(crate) fn obstacle(obstacle: Obstacle) -> Diagnostic {
    let usage = |message: String| Diagnostic::new(Code::Usage, message);
    match obstacle {
        Obstacle::NoUnit { spec } => usage(format!("the times of spec {} have no unit", quoted(&spec)))
            .help("say how long `1` is, as in `--time-unit 100ms`, or use `--virtual-time`"),
        Obstacle::NeedlessUnit => {
            usage("`--time-unit` is for bare times, and this model's have units".into()).help("leave it out")
        }
        Obstacle::LineEnd { name, step } => usage(format!("the name {} does not fit on one line", quoted(&name)))
            .label(step, "this step needs it")
            .help("rename it, without the line end"),
        Obstacle::Unplanned(suite, limit) => {
            Diagnostic::new(Code::Unsupported, format!("cannot work out when to make each request: {limit}"))
                .label(suite, "in this suite")
                .help("shorten its longest waits")
        }
    }
}

/// Why a test did not pass, if it ran.
pub(crate) fn diagnostic(case: &Case, outcome: &Outcome) -> Option<Diagnostic> {
    match *outcome {
        Outcome::Passed | Outcome::NotRun => None,
        Outcome::Failed(ref failure) => Some(failed::failed(case, failure)),
        Outcome::Inconclusive { step, reason } => Some(inconclusive::inconclusive(case, step, reason)),
        Outcome::Broken { step, ref breakdown } => Some(broken::broken(case, step, breakdown)),
    }
}
