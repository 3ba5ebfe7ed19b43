//! A test that failed, and a shorter one that fails too.

use super::broken::POLL;
use super::transcript::transcript;
use super::words::{answer, seconds, time, title};
use crate::diagnostic::{self, Code, Diagnostic, closest, listed};
use crate::engine::timing::{Expired, Move, Transcript};
use crate::machine::{Event, Time};
use crate::report::clocks::clock_name;
use crate::report::{counted, quoted, test_statement};
use crate::runner::{Case, Failure, Hurry, Record};
use crate::syntax::print;

pub(super) fn failed(case: &Case, failure: &Failure) -> Diagnostic {
    let (spec, step) = (case.spec, failure.step);
    let span = if failure.is_poll { case.wait_span(step) } else { case.spans[step] };
    let mut diagnostic = Diagnostic::new(Code::TestFailed, format!("{} failed at step {}", title(case), step + 1))
        .label(span, mismatch(case, failure));
    let site = match case.steps[step].input.filter(|_| !failure.is_poll) {
        Some(input) => Some((case.state_at(step), Event::Input(input))),
        None => failure.transcript.cause.map(|it| (it.state, Event::expiry(it.clock, spec.timers.len()))),
    };
    if let Some((state, statement)) = site.and_then(|(state, event)| Some((state, spec.statement_span(state, event)?)))
    {
        let which = spec.which(state).map(|which| format!(", {which}")).unwrap_or_default();
        diagnostic =
            diagnostic.label(statement, format!("the spec is in state {}{which}", quoted(&spec.states[state])));
    }
    diagnostic.notes.extend(expiry(case, failure));
    diagnostic.notes.extend(timing(case, failure));
    if let Some(answer) = failure.answer.as_deref().filter(|answer| spec.outputs.id(answer).is_none()) {
        let near = closest(answer, spec.outputs.iter()).map(|near| format!("; did the adapter mean {}?", quoted(near)));
        diagnostic = diagnostic.note(format!("the spec has no such output{}", near.unwrap_or_default()));
        diagnostic.notes.extend(failure.is_poll.then(|| POLL.into()));
    }
    let which = case.test().name.as_deref().map_or_else(|| (case.index + 1).to_string().into(), print::name);
    let flags = diagnostic::quoted(&format!("--suite {} --test {which}", print::name(&case.suite.name)));
    let help = format!("to run this test alone, add {flags}; `--shrink` looks for a shorter one");
    diagnostic.note(transcript(case, failure)).help(help)
}

fn mismatch(case: &Case, Failure { is_poll, allowed, answer: given, .. }: &Failure) -> String {
    let right = listed(allowed.iter().rev().map(|&output| answer(case, output)), "or");
    let given = given.as_deref().map_or("nothing".into(), quoted);
    match is_poll {
        true => format!("in the wait, expected {right}, but the system gave {given}"),
        false => format!("expected {right}, but the system answered {given}"),
    }
}

/// The expiry that did not show as it should, and when its clock was started.
fn expiry(case: &Case, failure: &Failure) -> Option<String> {
    let Transcript { ref lines, due, cause, .. } = failure.transcript;
    let Expired { clock, due: start, .. } = cause.filter(|_| case.faults.hears)?;
    let place = case.step_of(start.started).map_or("the reset".into(), |step| format!("step {}", step + 1));
    let (clock, length) = (diagnostic::quoted(&clock_name(clock, case.spec)), case.spec.print_time(start.length));
    let (started, now) = (format!("{clock} was started for {length} in {place}"), time(case, lines.last()?.time));
    let Some((output, due)) = due else { return Some(format!("{started}, and should have expired by now")) };
    let output = answer(case, Some(output));
    Some(match failure.answer {
        Some(_) => format!("{started}, so {output} is not due before {}; it was heard by {now}", time(case, due.from)),
        None => format!("{started}, so {output} is due by {}; it had not come by {now}", time(case, due.to)),
    })
}

/// Where the times were not those of the test.
fn timing(case: &Case, &Failure { step, hurry, .. }: &Failure) -> Vec<String> {
    let hurried = hurry.map(|Hurry { reset, wait }| {
        format!("`reset` took {}, so the first input came only {} after its `ok`", seconds(reset), seconds(wait))
    });
    let gap = |pair: &[Move]| (pair[1].step == step).then(|| pair[1].at - pair[0].at);
    let planned = case.script.moves.windows(2).find_map(gap).unwrap_or_default();
    let (written, taken) = (case.spec.print_time(case.steps[step].wait), seconds(case.seconds(planned)));
    let is_moved = !case.faults.hears && !case.is_virtual && planned > Time::ZERO && taken != written;
    let moved = (is_moved && (step > 0 || hurry.is_none()))
        .then(|| format!("the wait of {written} took {taken}, to keep clear of timeouts"));
    hurried.into_iter().chain(moved).collect()
}

/// The result of `--shrink`, as a line to paste, if there is one.
pub(crate) fn shrunk_test(record: &Record) -> Option<String> {
    let shrunk = record.shrunk.as_ref()?;
    let case = &record.cases[shrunk.case];
    Some(test_statement(case.spec, case.faults, &shrunk.steps))
}

/// The same, with what it came from and what it took.
pub(crate) fn shrunk(record: &Record) -> Option<String> {
    let (shrunk, test) = record.shrunk.as_ref().zip(shrunk_test(record))?;
    let case = &record.cases[shrunk.case];
    let (runs, more) =
        (counted(shrunk.runs, "run"), if shrunk.is_cut_short { "; `--shrink=RUNS` allows more" } else { "" });
    let heading = match case.steps.starts_with(&shrunk.steps) {
        true => format!("no shorter test failed in {runs}{more}. This is {}, up to its failure", title(case)),
        false => format!("{} shrinks to this test, which fails too ({runs}{more})", title(case)),
    };
    Some(format!("{heading}:\n    {test}\n"))
}
