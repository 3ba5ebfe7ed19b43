//! Warnings about specs and tests that are valid, but probably not what was meant.

use super::SuiteTest;
use super::context::{Context, shown};
use super::scope::Scope;
use crate::diagnostic::{Code, Diagnostic, Stop};
use crate::machine::{is_prefix, representatives};
use crate::syntax::tree::Step;

/// Runs after the spec's faults are lowered, since a rule may be what uses an output.
pub(super) fn spec(scope: &Scope, context: &mut Context) -> Result<(), Stop> {
    let Some(machine) = &scope.machine else { return Ok(()) };
    let (states, reachable) = (&scope.states, machine.reachable());
    // For each class of equivalent states, its first reachable member.
    let mut firsts = vec![None; states.len()];
    let classes = if scope.hears { (0..states.len()).collect() } else { representatives(machine) };
    for (state, class) in classes.into_iter().enumerate() {
        context.log.tick()?;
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
    for output in (0..scope.outputs.len()).filter(|&output| !scope.used_outputs[output]) {
        context.log.warn(|| {
            Diagnostic::new(Code::UnusedOutput, format!("the output {} is never given", shown(&scope.outputs[output])))
                .label(scope.outputs.span(output), "no transition gives it, and no rule names it")
                .help("remove it, unless a faulty implementation might give it")
        });
    }
    Ok(())
}

pub(super) fn trailing_wait(steps: &[Step], context: &mut Context) {
    let waits = steps.iter().rev().take_while(|step| matches!(step, Step::Wait { .. }));
    if let Some(span) = waits.map(|step| step.span()).reduce(|later, earlier| earlier.to(later)) {
        context.log.warn(|| {
            Diagnostic::new(Code::TrailingWait, "nothing observes this wait")
                .label(span, "no input follows, and a timeout gives no output")
                .help("add an input after it, or remove it")
        });
    }
}

pub(super) fn prefixes(tests: &[SuiteTest], context: &mut Context) {
    // In sorted order a prefix stands just before a test that it starts. Of equal tests, the first comes last.
    let mut sorted: Vec<_> = tests.iter().rev().filter(|test| !test.steps.is_empty()).collect();
    sorted.sort_by(|a, b| a.steps.cmp(&b.steps));
    for pair in sorted.windows(2).filter(|pair| is_prefix(&pair[0].steps, &pair[1].steps)) {
        let (short, long) = (pair[0], pair[1]);
        context.log.warn(|| {
            let same = short.steps == long.steps;
            let listens = short.steps.iter().any(|step| step.input.is_none());
            let message = if same { "this test repeats another" } else { "this test is a prefix of another" };
            Diagnostic::new(Code::PrefixTest, message)
                .label(short.span, "it catches nothing that the other does not")
                .label(
                    long.step_spans[0].to(long.step_spans[short.steps.len() - 1]),
                    if listens { "the same waits and inputs" } else { "the same inputs at the same times" },
                )
                .help("remove it")
        });
    }
}
