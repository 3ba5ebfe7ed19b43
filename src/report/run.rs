//! What became of the tests of a run.

use std::io::ErrorKind;
use std::time::Duration;

use super::figures::with_commas;
use super::unsupported::{off_the_real_clock, unheard};
use super::{counted, quoted};
use crate::diagnostic::{self, Code, Diagnostic, closest};
use crate::lower::{Program, Suite};
use crate::machine::{Event, Time};
use crate::runner::{Breakdown, Case, Hurry, MAX_LINE, Obstacle, Outcome, Pace, Record, Timing, Trouble};
use crate::syntax::print;

/// The most lines of an adapter's standard error that are shown.
const MAX_LAST_LINES: usize = 12;

/// The outcomes of one suite's tests, or of all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub inconclusive: usize,
    pub broken: usize,
    pub not_run: usize,
}

impl Tally {
    pub fn of<'a>(outcomes: impl IntoIterator<Item = &'a Outcome>) -> Self {
        let mut tally = Self::default();
        outcomes.into_iter().for_each(|outcome| tally.add(outcome));
        tally
    }

    pub fn add(&mut self, outcome: &Outcome) {
        *match outcome {
            Outcome::Passed => &mut self.passed,
            Outcome::Failed { .. } => &mut self.failed,
            Outcome::Inconclusive { .. } => &mut self.inconclusive,
            Outcome::Broken { .. } => &mut self.broken,
            Outcome::NotRun => &mut self.not_run,
        } += 1;
    }

    pub fn total(self) -> usize {
        self.passed + self.failed + self.inconclusive + self.broken + self.not_run
    }

    /// `4 passed, 1 failed`.
    pub fn describe(self) -> String {
        let counts = [self.passed, self.failed, self.inconclusive, self.broken, self.not_run];
        let parts = counts.into_iter().zip(["passed", "failed", "inconclusive", "cut short", "not run"]);
        parts
            .filter(|&(count, _)| count > 0)
            .map(|(count, word)| format!("{} {word}", with_commas(count as u64)))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

/// Why a run did not begin.
pub(crate) fn obstacle(obstacle: Obstacle, program: &Program) -> Diagnostic {
    let usage = |message: String| Diagnostic::new(Code::Usage, message);
    match obstacle {
        Obstacle::Unheard(faults) => unheard(faults, &program.specs[faults.spec]),
        Obstacle::RealClock(faults) => off_the_real_clock(faults, &program.specs[faults.spec]),
        Obstacle::NoUnit { spec } => usage(format!("the times of spec {} have no unit", quoted(&spec)))
            .help("say how long `1` is, as in `--time-unit 100ms`, or use `--virtual-time`"),
        Obstacle::NeedlessUnit => {
            usage("`--time-unit` is for bare times, and this model's have units".into()).help("leave it out")
        }
        Obstacle::LineEnd { name, step } => usage(format!("the name {} does not fit on one line", quoted(&name)))
            .label(step, "this step needs it")
            .help("rename it, without the line end"),
    }
}

/// One line, which says so if the run had only some of the suite's tests.
pub(crate) fn summary(suite: &Suite, tally: Tally) -> String {
    let (name, all) = (quoted(&suite.name), counted(suite.tests.len(), "test"));
    let tests = if tally.total() == suite.tests.len() {
        all
    } else {
        format!("{} of {all}", with_commas(tally.total() as u64))
    };
    let verdict = match tally {
        Tally { failed: 1.., .. } => "failed",
        Tally { broken: 1.., .. } | Tally { not_run: 1.., .. } => "was not finished",
        Tally { inconclusive: 1.., .. } => "is inconclusive",
        Tally { passed: 0, .. } => return format!("suite {name} has no test to run here"),
        _ => return format!("suite {name} passed: {tests}"),
    };
    format!("suite {name} {verdict}: {tests}, {}", tally.describe())
}

/// Why a test did not pass, if it ran.
pub(crate) fn diagnostic(case: &Case, outcome: &Outcome) -> Option<Diagnostic> {
    match *outcome {
        Outcome::Passed | Outcome::NotRun => None,
        Outcome::Failed { step, ref answer, hurry } => Some(failed(case, step, answer, hurry)),
        Outcome::Inconclusive { step, elapsed, attempts } => Some(inconclusive(case, step, elapsed, attempts)),
        Outcome::Broken { step, ref breakdown } => Some(broken(case, step, breakdown)),
    }
}

fn title(case: &Case) -> String {
    let name = case.test().name.as_deref().map_or_else(|| (case.index + 1).to_string(), quoted);
    format!("test {name} of suite {}", quoted(&case.suite.name))
}

fn failed(case: &Case, step: usize, answer: &str, hurry: Option<Hurry>) -> Diagnostic {
    let (spec, test) = (case.spec, case.test());
    let (state, current) = (case.state_at(step), case.steps[step]);
    let right = quoted(&spec.outputs[spec.machine.transition(state, current.applied()).output]);
    let statement = spec.statement_span(state, Event::Input(current.applied())).expect("a spec answers every input");
    let mut diagnostic = Diagnostic::new(Code::TestFailed, format!("{} failed at step {}", title(case), step + 1))
        .label(case.spans[step], format!("expected {right}, but the system answered {}", quoted(answer)))
        .label(statement, format!("the spec is in state {}", quoted(&spec.states[state])));
    if let Some(Hurry { reset, wait }) = hurry {
        let (reset, wait) = (seconds(reset), seconds(wait));
        diagnostic =
            diagnostic.note(format!("`reset` took {reset}, so the first input came only {wait} after its `ok`"));
    }
    if let Pace::Real(Timing { aim, .. }) = case.paces[step]
        && (step > 0 || hurry.is_none())
        && let written = spec.print_time(current.wait)
        && aim > 0.0
        && seconds(aim) != written
    {
        diagnostic = diagnostic.note(format!("the wait of {written} took {}, to keep clear of timeouts", seconds(aim)));
    }
    if spec.outputs.id(answer).is_none() {
        let near = closest(answer, spec.outputs.iter()).map(|near| format!("; did the adapter mean {}?", quoted(near)));
        diagnostic = diagnostic.note(format!("the spec has no such output{}", near.unwrap_or_default()));
    }
    let which = test.name.as_deref().map_or_else(|| (case.index + 1).to_string().into(), print::name);
    let flags = format!("--suite {} --test {which}", print::name(&case.suite.name));
    diagnostic.help(format!("to run this test alone, add {}", diagnostic::quoted(&flags)))
}

fn inconclusive(case: &Case, step: usize, elapsed: f64, attempts: u32) -> Diagnostic {
    let message = format!("{} is inconclusive after {}", title(case), counted(attempts, "attempt"));
    Diagnostic::new(Code::Inconclusive, message)
        .label(case.spans[step], window(case, step))
        .note(format!("in the last attempt it may have come after as much as {}", seconds(elapsed)))
        .help(format!("make the adapter answer sooner, use fewer `--jobs` or more `--retries`, or {}", widen(case)))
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
            .label(case.spans[0], window(case, 0))
            .note(format!("`reset` took {reset}, so this may have come after as much as {elapsed}"))
            .note("the results stand if the system's clock starts at the `ok`; if it starts sooner, they may be wrong");
    Some(diagnostic.help(format!("make the adapter answer `reset` sooner, or {}", widen(case))))
}

fn window(case: &Case, step: usize) -> String {
    let Pace::Real(Timing { from, until, .. }) = case.paces[step] else { unreachable!("virtual time is never late") };
    let since = if step == 0 { "the reset" } else { "the input before" };
    format!("this must come {} to {} after {since}", seconds(from), seconds(until))
}

/// How to get wider windows.
fn widen(case: &Case) -> &'static str {
    if case.spec.units { "widen the gaps between the timeouts in the faults" } else { "raise `--time-unit`" }
}

fn broken(
    case: &Case,
    step: Option<usize>,
    Breakdown { trouble, request, status, last_words }: &Breakdown,
) -> Diagnostic {
    let request = diagnostic::quoted(request.as_deref().unwrap_or_default());
    let one_line = "answer each request with one line, and print anything else on standard error";
    let (message, help) = match trouble {
        Trouble::Unstarted(program, error) => {
            let reason =
                if error.kind() == ErrorKind::NotFound { "there is no such program".into() } else { error.to_string() };
            let message = format!("cannot start the adapter {}: {reason}", diagnostic::quoted(program));
            let help = "no shell reads the command: give the program and each argument as a word, as in `-- python3 adapter.py`";
            return Diagnostic::new(Code::BrokenAdapter, message).help(help);
        }
        Trouble::Ended => {
            let how = status.map_or("closed its standard output".into(), |status| format!("ended ({status})"));
            (format!("{how} during the run"), "it should go on answering until its standard input closes")
        }
        Trouble::Silent(limit) => (
            format!("did not answer {request} within {}", seconds(limit.as_secs_f64())),
            "end each answer with a line end and flush it, or raise `--reply-timeout`",
        ),
        Trouble::NotOk(line) => (format!("answered {request} with {}, not `ok`", diagnostic::quoted(line)), one_line),
        Trouble::Unasked(line) => {
            (format!("wrote more than one line in answer to {request}: {}", diagnostic::quoted(line)), one_line)
        }
        Trouble::EndlessLine => (format!("wrote over {} MiB without a line end", MAX_LINE >> 20), one_line),
        Trouble::NotUtf8 => ("wrote a line that is not UTF-8".into(), "make it write UTF-8"),
    };
    let span = step.map_or(case.test().span, |step| case.spans[step]);
    let diagnostic = Diagnostic::new(Code::BrokenAdapter, format!("the adapter {message}"))
        .label(span, format!("in {}", title(case)));
    let lines: Vec<_> = last_words.lines().map(|line| line.replace('\t', "    ")).collect();
    match &lines[lines.len().saturating_sub(MAX_LAST_LINES)..] {
        [] => diagnostic.help(help),
        last => diagnostic.note(format!("its standard error ends with\n{}", last.join("\n"))).help(help),
    }
}

/// To about four digits, which is all that a real clock is good for.
fn seconds(seconds: f64) -> String {
    let grain = 10f64.powi(seconds.max(1e-9).log10().floor() as i32 - 3 + Time::DIGITS as i32);
    print::time(Time(((seconds * Time::ONE.0 as f64 / grain).round() as u128).saturating_mul(grain as u128)), true)
}

/// `3 of 40 tests, 1 failed, about 2min 5s left`.
pub(crate) fn progress(ended: usize, total: usize, failed: usize, left: Duration) -> String {
    let failed = if failed > 0 { format!(", {failed} failed") } else { String::new() };
    let left = match left.as_secs_f64().ceil() as u64 {
        seconds @ ..60 => format!("{seconds}s"),
        seconds @ ..3600 => format!("{}min {}s", seconds / 60, seconds % 60),
        seconds => format!("{}h {}min", seconds / 3600, seconds / 60 % 60),
    };
    format!("{} of {}{failed}, about {left} left", with_commas(ended as u64), counted(total, "test"))
}
