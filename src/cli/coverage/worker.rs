//! The work of `coverage`: name every suite, score one after another, and then make the page.

use super::arguments::Arguments;
use crate::cli::destination::{Delivery, Destination};
use crate::cli::supervisor::{Job, Stop};
use crate::diagnostic::{Diagnostic, printable, render_all};
use crate::formats::json::coverage::{Findings, Suite};
use crate::formats::{html, json};
use crate::lower::Program;
use crate::report::coverage::{Scored, below, summary};
use crate::report::{self, Size};
use crate::selection::{self, Refusal};

/// Texts are empty under `--json`, and only then are there objects. Suites are numbered as they are sent.
pub(super) enum Event {
    Diagnostics { has_errors: bool, text: String, objects: Vec<json::Diagnostic> },
    Suite { object: Box<Suite>, if_undecided: String },
    Score { suite: usize, findings: Option<Box<Findings>>, text: String, is_below: bool },
    Undecided(Stop),
    Page(Delivery),
}

pub(super) fn run(arguments: &Arguments, job: &Job<Event>) {
    let program = job.compile(&arguments.file);
    let report = |diagnostics: &[Diagnostic]| {
        let object = |found| json::Diagnostic::new(found, &program.sources);
        let (text, objects) = match arguments.json {
            true => (String::new(), diagnostics.iter().map(object).collect()),
            false => (render_all(diagnostics, &program.sources, true), Vec::new()),
        };
        job.send(Event::Diagnostics { has_errors: diagnostics.iter().any(Diagnostic::is_error), text, objects });
    };
    report(&program.diagnostics);
    if !program.has_errors()
        && let Err(refusal) = score_all(arguments, program, job)
    {
        report(&[*refusal]);
    }
}

fn score_all(arguments: &Arguments, program: &Program, job: &Job<Event>) -> Result<(), Refusal> {
    let destination = Destination::optional(arguments.html.as_deref(), &program.sources)?;
    let mut tasks = Vec::new();
    for suite in selection::suites(program, arguments.suite.as_deref())? {
        tasks.push((suite, selection::faults_of(program, suite, arguments.faults.as_deref())?));
    }
    for &(suite, faults) in &tasks {
        let size = Size::of(&suite.steps(faults));
        let line = report::undecided_suite(&suite.name, size, faults, &program.specs[faults.spec]);
        let object = Box::new(Suite::unscored(program, suite, faults, size));
        job.send(Event::Suite { object, if_undecided: printable(&line) + "\n" });
    }

    let mut scores = Vec::new();
    for (index, &(suite, faults)) in tasks.iter().enumerate() {
        let limit = Scored::new(program, suite, faults, &job.budget).map_or_else(Some, |scored| {
            job.send(score(arguments, index, &scored));
            let limit = scored.coverage.limit;
            scores.extend(destination.is_some().then_some(scored));
            limit
        });
        limit.into_iter().for_each(|limit| job.send(Event::Undecided(job.stop(limit))));
    }
    if scores.len() == tasks.len() {
        job.send(match html::page(&arguments.file, &scores, arguments.limit, &job.budget) {
            Ok(page) => Event::Page(Delivery { bytes: page.into(), destination }),
            Err(limit) => Event::Undecided(job.stop(limit)),
        });
    }
    Ok(())
}

fn score(arguments: &Arguments, suite: usize, scored: &Scored) -> Event {
    let unmet = arguments.fail_under.filter(|&least| scored.total.is_below(least));
    let (findings, text) = match arguments.json {
        true => (Some(Box::new(Findings::new(scored, arguments.limit))), String::new()),
        false => {
            let failure = unmet.map(|least| below(scored, least)).unwrap_or_default();
            let gap = if suite == 0 { "" } else { "\n" };
            (None, format!("{gap}{}{failure}", summary(scored, arguments.limit, arguments.html.is_some())))
        }
    };
    Event::Score { suite, findings, text, is_below: unmet.is_some() }
}
