//! `tfsmc check`. The [`worker`] finds things out; this side prints them, or gathers them for `--json`.

mod arguments;
mod worker;

use super::supervisor::{Stop, supervise};
use super::{Console, Status};
use crate::formats::json::{
    self,
    check::{self, Verdict},
};
pub(super) use arguments::Arguments;
use worker::Event;

pub(super) fn run(arguments: Arguments, console: &Console) -> Status {
    let mut findings = Findings {
        console,
        as_json: arguments.json,
        report: check::Report::new(""),
        status: Status::Success,
        open: Vec::new(),
        stops: Vec::new(),
    };
    let time_limit = arguments.solving.time_limit;
    let ending = supervise(console, time_limit, move |job| worker::run(&arguments, job), |event| findings.add(event));
    if let Err(stop) = ending {
        findings.stop(stop);
    }
    findings.finish()
}

/// Prints the object for a command line that did not parse.
pub(super) fn refuse_as_json(diagnostics: Vec<json::Diagnostic>, console: &Console) {
    let mut report = check::Report::new(Status::Invalid.as_str());
    report.diagnostics = diagnostics;
    console.data(|out| json::write(&report, out));
}

/// What is known so far. It can be printed at any moment, since a suite is undecided until it is told otherwise.
struct Findings<'a> {
    console: &'a Console,
    as_json: bool,
    report: check::Report,
    status: Status,
    /// For each of the report's suites that has no verdict, the line that says so.
    open: Vec<Option<String>>,
    stops: Vec<Stop>,
}

impl Findings<'_> {
    fn add(&mut self, event: Event) {
        match event {
            Event::Diagnostics { has_errors, text, objects } => {
                self.status = self.status.and(if has_errors { Status::Invalid } else { Status::Success });
                self.report.diagnostics.extend(objects);
                self.console.err(&text);
            }
            Event::Faults(faults) => self.report.faults.push(faults),
            Event::Mutants { faults, count } => self.report.faults[faults].mutants = Some(count),
            Event::Suite { object, if_undecided } => {
                self.report.suites.push(object);
                self.open.push(Some(if_undecided));
            }
            Event::Verdict { suite, verdict, text } => {
                if let Verdict::Incomplete { .. } = verdict {
                    self.status = self.status.and(Status::Incomplete);
                }
                self.report.suites[suite].verdict = verdict;
                self.open[suite] = None;
                self.console.out(&text);
            }
            Event::Undecided(stop) => self.stop(stop),
            Event::Line(text) => self.console.out(&text),
        }
    }

    fn stop(&mut self, stop: Stop) {
        self.status = self.status.and(Status::Undecided);
        if !self.stops.contains(&stop) {
            self.stops.push(stop);
        }
    }

    fn finish(mut self) -> Status {
        if self.as_json {
            self.report.result = self.status.as_str();
            self.report.limit = self.stops.first().map(Stop::as_str);
            self.console.data(|out| json::write(&self.report, out));
        } else {
            self.open.iter().flatten().for_each(|line| self.console.out(line));
            self.stops.iter().for_each(|stop| self.console.complain(&stop.diagnostic()));
        }
        self.status
    }
}
