//! Warnings about specs and tests that are valid, but probably not what was meant.

mod firing;
mod states;
mod suite;
mod timers;
mod tolerance;

pub(super) use suite::{prefixes, trailing_wait};
use timers::TimerLints;

use super::context::Context;
use super::scope::Scope;
use crate::diagnostic::Stop;

/// Runs after the spec's faults are lowered, since they may be what uses an output or a timer.
pub(super) fn spec(scope: &Scope, context: &mut Context) -> Result<(), Stop> {
    let Some(machine) = &scope.machine else { return Ok(()) };
    states::warn(scope, machine, context)?;
    tolerance::warn(&scope.tolerances, machine, context);
    if machine.timers.count > 0 {
        TimerLints { scope, machine, sources: context.sources }.warn(context.log)?;
    }
    Ok(())
}
