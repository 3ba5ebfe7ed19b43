//! The message for an incomplete suite: who gets through, what allows it, and the test that stops it.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::block::brief_test_statement;
use super::ending::ending;
use super::fault::describe;
use super::survivor::telling_faults;
use super::{NextSteps, counted, quoted, test_statement};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Witness;
use crate::lower::{Faults, Program, Spec, Suite};
use crate::machine::Fault;
use crate::source::{Span, line_end};

/// The most faults that are spelt out. A renamed copy of the spec can need hundreds.
const MAX_FAULTS: usize = 5;

pub(crate) fn incomplete(program: &Program, suite: &Suite, faults: &Faults, witness: &Witness) -> Diagnostic {
    let spec = &program.specs[faults.spec];
    let all = telling_faults(&faults.machine, witness);
    let shown = &all[..all.len().min(MAX_FAULTS)];

    let title = format!("suite {} is incomplete for {}", quoted(&suite.name), quoted(&faults.name));
    let mutant = format!("a mutant with {}", counted(all.len(), "fault"));
    let escape = match suite.tests.len() {
        0 => format!("has no test to catch {mutant}"),
        1 => format!("{mutant} passes this suite's only test"),
        2 => format!("{mutant} passes both tests"),
        tests => format!("{mutant} passes all {}", counted(tests, "test")),
    };
    let mut diagnostic = Diagnostic::new(Code::IncompleteSuite, title).label(suite.span, escape);

    for (span, which) in places(shown, |fault| faults.rule_allowing(fault), |_| None) {
        diagnostic = diagnostic.label(span, format!("allows {which}"));
    }
    // With timers a fault is only a part of a statement, and may add one that the state lacks.
    let state = |fault: Fault| faults.hears.then(|| faults.states.span(fault.state()));
    let member = |fault: Fault| spec.which(faults.origins[fault.state()]?);
    for (span, which) in places(shown, |fault| faults.replaced(spec, fault).or_else(|| state(fault)), member) {
        diagnostic =
            diagnostic.label(span, format!("{} by {which}", if faults.hears { "changed" } else { "replaced" }));
    }

    let test = test_statement(spec, faults, &witness.missing_test);
    let brief = brief_test_statement(spec, faults, &witness.missing_test).replace("\n    ", "\n");
    diagnostic
        .note(listing(shown, all.len(), faults, spec))
        .help(format!("add this test; {}\n{brief}", ending(witness, faults, spec)))
        .fix("Add the missing test", Span { end: suite.close.start, ..suite.close }, insertion(program, suite, &test))
}

/// As [`incomplete`], with the command that completes the suite.
pub(crate) fn too_weak_to_minimize(program: &Program, suite: &Suite, faults: &Faults, witness: &Witness) -> Diagnostic {
    let report = incomplete(program, suite, faults, witness).note("only a complete suite can be minimized");
    NextSteps { program, suite, faults }.offered_in(report)
}

/// Each place once, with the faults that it concerns: "the fault", "fault 2", "faults 1, 3" or "fault 2 (for `n` = 7)".
fn places<'a>(
    shown: &[Fault],
    place: impl Fn(Fault) -> Option<Span>,
    member: impl Fn(Fault) -> Option<&'a str>,
) -> Vec<(Span, String)> {
    let mut numbers = BTreeMap::<Span, Vec<String>>::new();
    for (index, &fault) in shown.iter().enumerate() {
        if let Some(span) = place(fault) {
            let number = if shown.len() == 1 { "the fault".to_owned() } else { (index + 1).to_string() };
            let member = member(fault).map(|which| format!(" ({which})")).unwrap_or_default();
            numbers.entry(span).or_default().push(number + &member);
        }
    }
    let which = |numbers: &[String]| match numbers {
        [only] if shown.len() == 1 => only.clone(),
        [one] => format!("fault {one}"),
        several => format!("faults {}", several.join(", ")),
    };
    numbers.into_iter().map(|(span, numbers)| (span, which(&numbers))).collect()
}

fn listing(shown: &[Fault], total: usize, faults: &Faults, spec: &Spec) -> String {
    if let [only] = shown {
        return format!("in the mutant, {}", describe(*only, faults, spec));
    }
    let mut text = "in the mutant,".to_owned();
    for (index, &fault) in shown.iter().enumerate() {
        let _ = write!(text, "\n{}. {}", index + 1, describe(fault, faults, spec));
    }
    if total > shown.len() {
        let _ = write!(text, "\n… and {} more, which `--json` lists", total - shown.len());
    }
    text
}

/// What to put before a suite's `}` to give it one more test.
fn insertion(program: &Program, suite: &Suite, test: &str) -> String {
    let text = &program.sources[suite.close.file].text;
    let starts_line = text[..suite.close.start as usize].ends_with(['\n', '\r']);
    format!("{}    {test}\n", if starts_line { "" } else { "\n" }).replace('\n', line_end(text))
}
