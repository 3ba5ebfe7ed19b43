//! The frame of a command that compiles one model, works on it under supervision, and has one answer.

use std::path::PathBuf;
use std::time::Duration;

use super::supervisor::{Job, Stop, supervise};
use super::{Console, Status};
use crate::budget::{Budget, Limit};
use crate::diagnostic::{Diagnostic, render, render_all};
use crate::lower::Program;
use crate::selection::Refusal;

/// Why there is no answer.
pub(super) enum Failure {
    Refused(Refusal),
    /// The command needs a complete suite.
    Incomplete(Box<Diagnostic>),
    Undecided(Limit),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Undecided(limit)
    }
}

enum Event<T> {
    Remark(String),
    Answer(T),
    Incomplete(String),
    Undecided(Stop),
}

/// Compiles `file`, shows its diagnostics, and if it has no errors runs `work` on it, all under supervision.
/// When there is no answer, the reason has been printed.
pub(super) fn answer<T: Send + 'static>(
    console: &Console,
    file: PathBuf,
    time_limit: Option<Duration>,
    work: impl FnOnce(&Program, &Budget) -> Result<T, Failure> + Send + 'static,
) -> Result<T, Status> {
    let work = move |job: &Job<Event<T>>| {
        let program = job.compile(&file);
        job.send(Event::Remark(render_all(&program.diagnostics, &program.sources, true)));
        if !program.has_errors() {
            job.send(match work(program, &job.budget) {
                Ok(answer) => Event::Answer(answer),
                Err(Failure::Refused(refusal)) => Event::Remark(render(&refusal, &program.sources, true)),
                Err(Failure::Incomplete(report)) => Event::Incomplete(render(&report, &program.sources, true)),
                Err(Failure::Undecided(limit)) => Event::Undecided(job.stop(limit)),
            });
        }
    };
    let (mut answer, mut reached) = (None, None);
    let ending = supervise(console, time_limit, work, |event| match event {
        Event::Remark(text) => console.err(&text),
        Event::Answer(found) => answer = Some(Ok(found)),
        Event::Incomplete(text) => {
            console.err(&text);
            answer = Some(Err(Status::Incomplete));
        }
        Event::Undecided(stop) => reached = Some(stop),
    });
    answer.unwrap_or_else(|| match ending.err().or(reached) {
        Some(stop) => {
            console.complain(&stop.diagnostic());
            Err(Status::Undecided)
        }
        None => Err(Status::Invalid),
    })
}
