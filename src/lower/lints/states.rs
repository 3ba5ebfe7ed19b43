//! States and outputs that make no difference.

use crate::diagnostic::{Code, Diagnostic, Stop};
use crate::lower::context::{Context, shown};
use crate::lower::scope::Scope;
use crate::machine::{Machine, representatives};

pub(super) fn warn(scope: &Scope, machine: &Machine, context: &mut Context) -> Result<(), Stop> {
    let (states, reachable) = (&scope.states, machine.reachable());
    // For each class of equivalent states, its first reachable member. With timers, a state does not say all there is.
    let mut firsts = vec![None; states.len()];
    let classes = if scope.hears { (0..states.len()).collect() } else { representatives(machine) };
    for (state, class) in classes.into_iter().enumerate() {
        context.log.tick()?;
        context.log.concern(&scope.places.members[state]);
        if !reachable[state] {
            context.log.warn(|| {
                Diagnostic::new(Code::UnreachableState, format!("the state {} is unreachable", shown(&states[state])))
                    .label(states.span(state), "no path from the initial state leads here")
                    .help("add a transition or a timeout that leads to it, or remove it")
            });
        } else if let first = *firsts[class].get_or_insert(state)
            && first != state
        {
            context.log.warn(|| {
                let message =
                    format!("the states {} and {} are equivalent", shown(&states[first]), shown(&states[state]));
                Diagnostic::new(Code::EquivalentStates, message)
                    .label(states.span(state), "no test can tell this state from the other")
                    .label(states.span(first), "the other state")
                    .help("merge them, or add the output that should tell them apart")
            });
        }
    }
    context.log.concern(&None);
    for output in (0..scope.outputs.len()).filter(|&output| !scope.used_outputs[output]) {
        context.log.warn(|| {
            Diagnostic::new(Code::UnusedOutput, format!("the output {} is never given", shown(&scope.outputs[output])))
                .label(scope.outputs.span(output), "no transition gives it, and no rule names it")
                .help("remove it, unless a faulty implementation might give it")
        });
    }
    Ok(())
}
