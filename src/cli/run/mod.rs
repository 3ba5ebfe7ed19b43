//! `tfsmc run`: suites against a real system.

mod arguments;
mod interrupt;

use std::time::{Duration, Instant};

use super::destination::{Destination, unwritable};
use super::supervisor::{Job, supervise};
use super::{Console, Status};
use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, render, render_all};
use crate::formats::{json, junit};
use crate::lower::Program;
use crate::report::counted;
use crate::report::run::{self as report, Tally};
use crate::runner::{self, Case, Outcome, Reason, Record, Watcher};
use crate::selection::Refusal;
use crate::source::Sources;
pub(super) use arguments::Arguments;
use interrupt::Interrupt;

/// The most tests that did not pass which a terminal is told of, one by one.
const MAX_SHOWN: usize = 20;

/// Where every model has one exact clock, a run that waits for less than this does not say so.
const LEAST_FORECAST: Duration = Duration::from_secs(5);

/// What a run needs before it begins.
struct Ready {
    record: Record<'static>,
    junit: Option<Destination>,
}

pub(super) fn run(arguments: Arguments, console: &Console) -> Status {
    let (wanted, mut found) = (arguments.clone(), None);
    let work = move |job: &Job<_>| {
        let program = job.compile(&wanted.file);
        job.budget.report("planning", 0, 0);
        job.send((program, (!program.has_errors()).then(|| prepare(&wanted, program, &job.budget))));
    };
    let ending = supervise(console, None, work, |event| found = Some(event));
    let Some((program, prepared)) = found else {
        let diagnostics: Vec<_> = ending.err().iter().map(|stop| stop.diagnostic()).collect();
        return refuse(Status::Undecided, &diagnostics, &Sources::default(), arguments.json, console);
    };
    let mut diagnostics = program.diagnostics.clone();
    match prepared {
        Some(Ok(ready)) => return carry_out(ready, program, &arguments, console),
        Some(Err(refusal)) => diagnostics.push(*refusal),
        None => {}
    }
    refuse(Status::Invalid, &diagnostics, &program.sources, arguments.json, console)
}

fn prepare(arguments: &Arguments, program: &'static Program, budget: &Budget) -> Result<Ready, Refusal> {
    let junit = Destination::optional(arguments.junit.as_deref(), &program.sources)?;
    Ok(Ready { record: arguments.plan(program, budget)?, junit })
}

fn refuse(status: Status, diagnostics: &[Diagnostic], sources: &Sources, as_json: bool, console: &Console) -> Status {
    match as_json {
        true => console.data(|out| json::write(&object(status, diagnostics, sources), out)),
        false => console.err(&render_all(diagnostics, sources, true)),
    }
    status
}

/// Prints the object for a command line that did not parse.
pub(super) fn refuse_as_json(diagnostics: Vec<json::Diagnostic>, console: &Console) {
    console.data(|out| json::write(&json::run::Report::new(Status::Invalid.as_str(), diagnostics), out));
}

fn object<'a>(status: Status, diagnostics: &[Diagnostic], sources: &Sources) -> json::run::Report<'a> {
    let result = match status {
        Status::Success => "passed",
        Status::FAILED => "failed",
        Status::Undecided => "inconclusive",
        other => other.as_str(),
    };
    json::run::Report::new(result, diagnostics.iter().map(|found| json::Diagnostic::new(found, sources)).collect())
}

fn carry_out(
    Ready { mut record, junit }: Ready,
    program: &Program,
    arguments: &Arguments,
    console: &Console,
) -> Status {
    let (sources, is_shown) = (&program.sources, !arguments.json);
    let (settings, total) = (arguments.settings(), record.cases.len());
    let known: Vec<_> = program.diagnostics.iter().cloned().chain(report::warnings(&record)).collect();
    if is_shown {
        console.err(&render_all(&known, sources, true));
        let waiting = runner::waiting(&record.cases, settings.jobs);
        if waiting >= LEAST_FORECAST || (!waiting.is_zero() && record.cases.iter().any(|case| case.faults.hears)) {
            console.err(&(report::forecast(total, waiting) + "\n"));
        }
    }
    let (interrupt, start, max_runs) = (Interrupt::catch(), Instant::now(), arguments.shrink.unwrap_or(0));
    let mut screen = Screen { console, sources, is_shown, total, start, max_runs, tally: Tally::default(), unsaid: 0 };
    runner::run(&mut record, &settings, &interrupt.stop, &mut screen);

    // The file comes first, since standard output may be a pipe that nobody reads.
    let mut diagnostics = Vec::new();
    if let Some((destination, path)) = junit.zip(arguments.junit.as_ref()) {
        // So may this be, and a signal must then still end us.
        if destination.is_stream() {
            interrupt.release();
            console.hide_progress();
        }
        let mut xml = Vec::new();
        let written = junit::write(&record, program, &mut xml).and_then(|()| destination.write(&xml));
        diagnostics.extend(written.err().map(|error| unwritable(path, error)));
    }
    interrupt.release();
    let status = match (interrupt.signal(), Tally::of(&record.outcomes)) {
        (Some(signal), _) => Status::Interrupted(signal),
        (_, tally) if tally.broken + tally.not_run + diagnostics.len() > 0 => Status::Invalid,
        (_, Tally { failed: 1.., .. }) => Status::FAILED,
        (_, Tally { inconclusive: 1.., .. }) => Status::Undecided,
        _ => Status::Success,
    };
    let warning = report::slow_reset(&record);
    if is_shown {
        warning.iter().for_each(|found| console.err(&(render(found, sources, true) + "\n")));
        screen.sum_up(&record);
        diagnostics.iter().for_each(|found| console.complain(found));
    } else {
        let diagnostics = [&known[..], warning.as_slice(), &diagnostics].concat();
        console.data(|out| json::write(&object(status, &diagnostics, sources).with(&record, sources), out));
    }
    status
}

/// What a person sees of a run.
struct Screen<'a> {
    console: &'a Console,
    sources: &'a Sources,
    /// Under `--json` there is only progress.
    is_shown: bool,
    total: usize,
    start: Instant,
    max_runs: u32,
    tally: Tally,
    /// The tests that were known to be inconclusive before the run, and get no second message.
    unsaid: usize,
}

impl Watcher for Screen<'_> {
    fn outcome(&mut self, case: &Case, outcome: &Outcome) {
        self.tally.add(outcome);
        let text = || report::diagnostic(case, outcome).map(|found| render(&found, self.sources, true) + "\n");
        match outcome {
            _ if !self.is_shown => {}
            Outcome::Inconclusive { reason: Reason::Flawed, .. } => self.unsaid += 1,
            Outcome::Broken { .. } => text().into_iter().for_each(|text| self.console.err(&text)),
            _ if self.hidden() == 0 => text().into_iter().for_each(|text| self.console.out(&text)),
            _ => {}
        }
    }

    fn progress(&mut self, ended: usize, time_left: impl FnOnce() -> Duration) {
        let line = || report::progress(ended, self.total, self.tally.failed, time_left());
        self.console.show_line(self.start.elapsed(), line);
    }

    fn shrinking(&mut self, runs: u32) {
        self.console
            .show_line(self.start.elapsed(), || format!("shrinking: run {} of {} at most", runs + 1, self.max_runs));
    }
}

impl Screen<'_> {
    fn hidden(&self) -> usize {
        (self.tally.failed + self.tally.inconclusive).saturating_sub(self.unsaid + MAX_SHOWN)
    }

    fn sum_up(&self, record: &Record) {
        if self.hidden() > 0 {
            let more = counted(self.hidden(), "more test");
            self.console.out(&format!("… and {more} did not pass; `--json` and `--junit` list them all\n\n"));
        }
        report::shrunk(record).into_iter().for_each(|text| self.console.out(&(text + "\n")));
        for (suite, _, outcomes) in record.by_suite() {
            self.console.out(&(report::summary(suite, Tally::of(outcomes)) + "\n"));
        }
    }
}
