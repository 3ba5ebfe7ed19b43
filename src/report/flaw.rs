//! Faults that a run cannot tell from a system that is right.

use super::fault::describe;
use super::{counted, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::timing::Flaw;
use crate::lower::{Faults, Spec, Suite};
use crate::machine::{Event, Fault};

/// The most faults that one message names.
const MAX_NAMED: usize = 5;

/// The warning for a new suite, some of whose tests have these flaws.
pub(super) fn too_close(flaws: &[Flaw], faults: &Faults, spec: &Spec) -> Option<Diagnostic> {
    let tests = flaws.chunk_by(|one, next| one.test == next.test).count();
    let message = format!("`run` will find {} of this suite inconclusive", counted(tests, "test"));
    (tests > 0).then(|| explain(Diagnostic::new(Code::TooClose, message), flaws, faults, spec))
}

/// Adds the faults, their rules, the tolerances that hide them, and the cure.
pub(super) fn explain(mut diagnostic: Diagnostic, flaws: &[Flaw], faults: &Faults, spec: &Spec) -> Diagnostic {
    let named: Vec<_> = flaws.iter().map(|flaw| flaw.fault).collect();
    let shown = || named.iter().copied().take(MAX_NAMED);
    let rules = shown().filter_map(|fault| faults.rule_allowing(fault)).map(|span| (span, "allows the fault"));
    let tolerances = shown().filter_map(|fault| spec.tolerance_span(fault.state(), clock(fault, spec)?));
    for (span, label) in rules.chain(tolerances.map(|span| (span, "hides it"))) {
        if diagnostic.labels.iter().all(|known| known.span != span) {
            diagnostic = diagnostic.label(span, label);
        }
    }
    let which = if named.len() > 1 { "with one of these faults" } else { "in which" };
    diagnostic
        .note(format!(
            "no test tells a system within the tolerance from a mutant {which}{}",
            list(&named, faults, spec)
        ))
        .help("widen or remove that rule, or narrow the tolerance")
}

/// The warning for a suite that catches a mutant with these faults only with a tie.
pub(super) fn tied(suite: &Suite, mutant: &[Fault], faults: &Faults, spec: &Spec) -> Diagnostic {
    Diagnostic::new(Code::TiedTimers, format!("on the real clock, suite {} lets a mutant pass", quoted(&suite.name)))
        .label(suite.span, "it catches that mutant only where two timers expire at one instant")
        .note(format!("in the mutant{}{}", if mutant.len() > 1 { "" } else { "," }, list(mutant, faults, spec)))
        .help("only `--virtual-time` can make such a tie; the results stand for what the tests really do")
}

/// One fault after a space, or several after a colon, each on a line.
fn list(named: &[Fault], faults: &Faults, spec: &Spec) -> String {
    let mut lines: Vec<_> = named.iter().take(MAX_NAMED).map(|&fault| describe(fault, faults, spec)).collect();
    lines.extend((named.len() > MAX_NAMED).then(|| format!("… and {} more", named.len() - MAX_NAMED)));
    format!("{}{}", if lines.len() > 1 { ":\n" } else { " " }, lines.join("\n"))
}

/// The clock that a fault of a state of the spec is about, if it is about one.
fn clock(fault: Fault, spec: &Spec) -> Option<usize> {
    let clock = match (fault, fault.event()) {
        (Fault::Action { timer, .. }, _) | (_, Event::When(timer)) => timer,
        (_, Event::After) => spec.timers.len(),
        _ => return None,
    };
    (fault.state() < spec.machine.states()).then_some(clock)
}
