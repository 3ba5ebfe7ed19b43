//! The clocks of a run, in the few words that fit a table.

use crate::lower::Spec;
use crate::machine::{Clock, Run};
use crate::syntax::print;

/// A timer's name, or `after` for the idle timer. A timer of that name is in quotes.
pub(super) fn clock_name(clock: Clock, spec: &Spec) -> String {
    match (clock < spec.timers.len()).then(|| &spec.timers[clock]) {
        None => "after".into(),
        Some("after") => "\"after\"".into(),
        Some(timer) => print::name(timer).into(),
    }
}

/// The running clocks with their time left, in the order in which they will expire: `beat 1s, hold 66s`.
pub(super) fn running_timers(run: &Run, spec: &Spec) -> String {
    let entry = |(left, clock)| format!("{} {}", clock_name(clock, spec), spec.print_time(left));
    run.running().into_iter().map(entry).collect::<Vec<_>>().join(", ")
}
