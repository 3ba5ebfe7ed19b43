//! A test that neither passed nor failed, or whose outcome rests on when a reset took effect.

use super::words::{seconds, title};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::timing::Act;
use crate::report::counted;
use crate::report::flaw::{explain, tied};
use crate::runner::{Case, Reason, Record, Window};

pub(super) fn inconclusive(case: &Case, step: usize, reason: Reason) -> Diagnostic {
    let span = case.spans.get(step).copied().unwrap_or(case.test().span);
    let diagnostic = |how: &str| Diagnostic::new(Code::Inconclusive, format!("{} is inconclusive{how}", title(case)));
    match reason {
        Reason::Late { window, elapsed, attempts } => diagnostic(&format!(" after {}", counted(attempts, "attempt")))
            .label(span, must_come(case, step, window))
            .note(format!("in the last attempt it may have come after as much as {}", seconds(elapsed)))
            .help(format!(
                "make the adapter answer sooner, use fewer `--jobs` or more `--retries`, or {}",
                widen(case)
            )),
        Reason::Flawed => flawed(case, diagnostic("")),
        Reason::Suspect => diagnostic("")
            .label(span, "only the tolerance allows what the system gave here")
            .note("a mutant with exact timers might give all that this run has heard, so a pass would prove nothing")
            .help("run the whole suite, narrow the tolerance, or widen the shifts in the faults"),
        Reason::Untold => diagnostic("")
            .label(span, "there are too many expiries here to say what the tolerance allows")
            .help("shorten the wait, or give the timer with the shortest period `tolerance 0%`"),
    }
}

fn flawed(case: &Case, diagnostic: Diagnostic) -> Diagnostic {
    let span = case.spans.get(case.flaws[0].step).copied().unwrap_or(case.test().span);
    explain(diagnostic.label(span, "this step cannot do what it is there for"), &case.flaws, case.faults, case.spec)
}

/// What is said before a run: which tests cannot pass, and what a real clock cannot show.
pub(crate) fn warnings<'a>(record: &'a Record) -> impl Iterator<Item = Diagnostic> + 'a {
    let cannot_pass = |case: &Case| {
        flawed(case, Diagnostic::new(Code::TooClose, format!("{} will be inconclusive, unless it fails", title(case))))
    };
    let tie = |(case, mutant): &(usize, Vec<_>)| {
        let Case { suite, faults, spec, .. } = record.cases[*case];
        tied(suite, mutant, faults, spec)
    };
    record.cases.iter().filter(|case| !case.flaws.is_empty()).map(cannot_pass).chain(record.ties.iter().map(tie))
}

/// One warning for all the outcomes that rest on when the system's clock started, if there are any.
pub(crate) fn slow_reset(record: &Record) -> Option<Diagnostic> {
    let (&index, doubt) = record.doubts.first_key_value()?;
    let case = &record.cases[index];
    let tests = match record.doubts.len() - 1 {
        0 => title(case),
        more => format!("{} and {}", title(case), counted(more, "more test")),
    };
    let (reset, elapsed) = (seconds(doubt.reset), seconds(doubt.elapsed));
    let diagnostic =
        Diagnostic::new(Code::SlowReset, format!("`reset` was too slow to be sure of the timing of {tests}"))
            .label(case.spans[0], must_come(case, 0, case.window(1, 0)))
            .note(format!("`reset` took {reset}, so this may have come after as much as {elapsed}"))
            .note("the results stand if the system's clock starts at the `ok`; if it starts sooner, they may be wrong");
    Some(diagnostic.help(format!("make the adapter answer `reset` sooner, or {}", widen(case))))
}

fn must_come(case: &Case, step: usize, Window { since, from, until }: Window) -> String {
    let earlier = &case.script.moves[since];
    let is_last_input = !case.script.moves[since + 1..].iter().any(|it| it.step < step && it.act.input().is_some());
    let since = match earlier.act {
        Act::Reset => "the reset".into(),
        Act::Input(_) if is_last_input => "the input before".into(),
        _ => format!("step {}", earlier.step + 1),
    };
    format!("this must come {} to {} after {since}", seconds(from), seconds(until.min(f64::from(u32::MAX))))
}

/// How to get wider windows.
fn widen(case: &Case) -> &'static str {
    if case.spec.units { "widen the gaps between the timeouts in the faults" } else { "raise `--time-unit`" }
}
