//! `tfsmc coverage`. The [`worker`] scores the suites; this side prints what it finds, or gathers it for `--json`.

mod arguments;
mod worker;

use super::supervisor::supervise;
use super::{Console, Status};
use crate::formats::json::{self, coverage::Report};
pub(super) use arguments::Arguments;
use worker::Event;

pub(super) fn run(arguments: Arguments, console: &Console) -> Status {
    let (as_json, time_limit, mut awaits_page) = (arguments.json, arguments.time_limit, arguments.html.is_some());
    let (mut report, mut status, mut stops) = (Report::new("", Vec::new()), Status::Success, Vec::new());
    // For each suite that has no score yet, the line that says so.
    let mut open = Vec::new();
    let receive = |event| match event {
        Event::Diagnostics { has_errors, text, objects } => {
            status = status.and(if has_errors { Status::Invalid } else { Status::Success });
            report.diagnostics.extend(objects);
            console.err(&text);
        }
        Event::Suite { object, if_undecided } => {
            report.suites.push(*object);
            open.push(Some(if_undecided));
        }
        Event::Score { suite, findings, text, is_below } => {
            status = status.and(if is_below { Status::BELOW } else { Status::Success });
            (report.suites[suite].findings, open[suite]) = (findings.map(|findings| *findings), None);
            console.out(&text);
        }
        Event::Undecided(stop) => stops.push(stop),
        Event::Page(delivery) => (status, awaits_page) = (status.and(delivery.make(console)), false),
    };
    let ending = supervise(console, time_limit, move |job| worker::run(&arguments, job), receive);
    stops.extend(ending.err());
    stops.dedup();
    status = status.and(if stops.is_empty() { Status::Success } else { Status::Undecided });

    if as_json {
        report.result = if status == Status::BELOW { "below" } else { status.as_str() };
        report.limit = stops.first().map(|stop| stop.as_str());
        console.data(|out| json::write(&report, out));
    } else {
        open.iter().flatten().for_each(|line| console.out(line));
        for stop in stops {
            let warning = stop.diagnostic();
            console.complain(&if awaits_page { warning.note("the page was not written") } else { warning });
        }
    }
    status
}

/// Prints the object for a command line that did not parse.
pub(super) fn refuse_as_json(diagnostics: Vec<json::Diagnostic>, console: &Console) {
    console.data(|out| json::write(&Report::new(Status::Invalid.as_str(), diagnostics), out));
}
