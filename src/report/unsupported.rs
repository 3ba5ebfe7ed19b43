//! Why a command of the paper's cannot take a model, shown on the statement or the rule that is in its way.

use super::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::{Faults, Spec};
use crate::machine::{Event, Expiry, Fault, IdSet, MutationMachine, Output, Timeout, Transition};
use crate::source::Span;

/// Why a part of the paper's method cannot take a block, if it cannot.
pub(crate) fn outside_the_paper(subject: &str, faults: &Faults, spec: &Spec) -> Option<Diagnostic> {
    let (Cause { what, span, label }, note) = if !faults.machine.has_one_clock() {
        (Cause::of_timers(faults, spec), "one clock restarts at every input and a timeout gives no output")
    } else {
        let (span, what) = (faults.machine.max_faults.and(faults.at_most)?, format!("faults {}", quoted(&faults.name)));
        (Cause { what, span, label: "this limits the number of faults".into() }, "faults come in any number")
    };
    let diagnostic = Diagnostic::new(Code::Unsupported, format!("{subject} cannot take {what}")).label(span, label);
    Some(diagnostic.note(format!("it follows the paper, where {note}")))
}

/// The first thing in a model that is in the way.
struct Cause {
    what: String,
    span: Span,
    label: String,
}

impl Cause {
    fn of_timers(faults: &Faults, spec: &Spec) -> Self {
        if spec.machine.timers.count == 0 {
            return Self::of_speaking_spec(spec).unwrap_or_else(|| Self::of_speaking_rule(faults, spec));
        }
        let what = format!("spec {}, which has a named timer", quoted(&spec.name));
        Self { what, span: spec.timers.span(0), label: "this runs on across inputs".into() }
    }

    fn of_speaking_spec(spec: &Spec) -> Option<Self> {
        let timers = spec.machine.timers.count;
        let expiries = |state| (0..=timers).map(move |clock| (state, Event::expiry(clock, timers)));
        let speaks =
            |(state, event)| Some((spec.statement_span(state, event)?, spec.machine.outcome(state, event)?.0?));
        let (span, output) = (0..spec.machine.states()).flat_map(expiries).filter_map(speaks).min()?;
        let what = format!("spec {}, which gives an output on an expiry", quoted(&spec.name));
        Some(Self { what, span, label: format!("this gives {} during a wait", quoted(&spec.outputs[output])) })
    }

    fn of_speaking_rule(faults: &Faults, spec: &Spec) -> Self {
        let (fault, output) = speaking_choice(&faults.machine).expect("the caller has found that a mutant speaks");
        let what = format!("faults {}, whose mutants give outputs on expiries", quoted(&faults.name));
        let (state, output) = (quoted(&faults.states[fault.state()]), quoted(&spec.outputs[output]));
        let label = format!("this lets {state} give {output} during a wait");
        Self { what, span: faults.rule_allowing(fault).unwrap_or(faults.span), label }
    }
}

/// The first choice that gives an output on an expiry, and that output.
fn speaking_choice(domain: &MutationMachine) -> Option<(Fault, Output)> {
    (0..domain.states()).find_map(|state| {
        let when = |timer| {
            let Transition { output, target } =
                domain.whens[domain.base_timers.when_slot(state, timer)].giving.iter().next()?;
            Some((Fault::When { state, timer, choice: Some(Expiry { output: Some(output), target }) }, output))
        };
        let timeout = |(after, output, targets): (_, Option<Output>, &IdSet)| {
            let choice = Some(Timeout { after, output, target: targets.iter().next()? });
            Some((Fault::Timeout { state, choice }, output?))
        };
        (0..domain.base_timers.count).find_map(when).or_else(|| domain.timeouts[state].giving().find_map(timeout))
    })
}
