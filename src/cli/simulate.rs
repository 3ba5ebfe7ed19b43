//! `tfsmc simulate`: what a spec does in some steps.

use std::path::PathBuf;

use clap::ValueHint;

use super::supervisor::{Job, supervise};
use super::{Console, Status};
use crate::diagnostic::{Diagnostic, render_all};
use crate::formats::json::{self, simulate::Report};
use crate::lower::{LoneTest, Program, Spec};
use crate::machine::{Entry, trace};
use crate::source::Sources;
use crate::{report, selection};

const EXIT_CODES: &str = "Exit codes:
  0  the spec meets every expectation
  1  it does not meet one
  2  bad input or usage";

#[derive(clap::Args)]
#[command(after_help = EXIT_CODES)]
pub(super) struct Arguments {
    /// The model
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The steps as a test has them, in one argument: 'open / accept, wait 30s, status'
    #[arg(value_hint = ValueHint::Other)]
    steps: String,
    /// The spec to follow; needed when the model has several
    #[arg(long, value_name = "NAME")]
    spec: Option<String>,
    /// Print one JSON object, and nothing else
    #[arg(long)]
    json: bool,
}

struct Answer {
    status: Status,
    sources: Sources,
    /// Those of the model, and then those of the steps.
    diagnostics: Vec<Diagnostic>,
    trace: Option<(Spec, Vec<Entry>)>,
}

pub(super) fn run(Arguments { file, steps, spec, json }: Arguments, console: &Console) -> Status {
    let work = move |job: &Job<Answer>| job.send(simulate(job.compile(&file), spec.as_deref(), &steps));
    let mut answer = None;
    let ending = supervise(console, None, work, |found| answer = Some(found));
    let Answer { status, sources, diagnostics, trace } = answer.unwrap_or_else(|| Answer {
        status: Status::Undecided,
        sources: Sources::default(),
        diagnostics: ending.err().iter().map(|stop| stop.diagnostic()).collect(),
        trace: None,
    });
    if json {
        let diagnostics = diagnostics.iter().map(|diagnostic| json::Diagnostic::new(diagnostic, &sources)).collect();
        let result = if status == Status::FAILED { "failed" } else { status.as_str() };
        let report = Report::new(result, diagnostics, trace.as_ref().map(|(spec, entries)| (spec, &entries[..])));
        console.data(|out| json::write(&report, out));
    } else {
        trace.iter().for_each(|(spec, entries)| console.out(&report::simulation(entries, spec)));
        console.err(&render_all(&diagnostics, &sources, true));
    }
    status
}

pub(super) fn refuse_as_json(diagnostics: Vec<json::Diagnostic>, console: &Console) {
    console.data(|out| json::write(&Report::new(Status::Invalid.as_str(), diagnostics, None), out));
}

fn simulate(program: &Program, spec: Option<&str>, steps: &str) -> Answer {
    let (sources, diagnostics) = (program.sources.clone(), program.diagnostics.clone());
    let mut answer = Answer { status: Status::Invalid, sources, diagnostics, trace: None };
    if program.has_errors() {
        return answer;
    }
    let LoneTest { sources, diagnostics, steps, spec } = match selection::spec_or_only(program, spec) {
        Ok(spec) => LoneTest::read(steps, spec, program),
        Err(refusal) => {
            answer.diagnostics.push(*refusal);
            return answer;
        }
    };
    answer.sources = sources;
    answer.diagnostics.extend(diagnostics);
    match steps.map(|steps| trace(&spec.machine, &steps)) {
        Some(Ok(entries)) => {
            answer.status =
                if answer.diagnostics.iter().any(Diagnostic::is_error) { Status::FAILED } else { Status::Success };
            answer.trace = Some((spec, entries));
        }
        Some(Err(limit)) => {
            answer.status = Status::Undecided;
            answer.diagnostics.push(report::undecided(limit, None));
        }
        None => {}
    }
    answer
}
