//! Work for the engine, each job on a thread of its own, so that the server never waits for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::thread;
use std::time::Duration;

use lsp_server::RequestId;

use super::event::{Completion, Event, Verdict};
use super::guard::guarded;
use crate::budget::{Budget, Limit};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{self, Engine};
use crate::lower::{Program, Suite};
use crate::report;

const STACK_BYTES: usize = 256 << 20;
/// How long a text must stay the same before it is verified.
const PAUSE: Duration = Duration::from_millis(100);
/// How long is spent on completing a suite before anyone has asked for it.
const HEAD_START: Duration = Duration::from_millis(200);

/// Dropping this cancels the work.
pub(super) struct Job {
    pub id: u64,
    limits: Limits,
}

impl Job {
    /// Ends the work with a verdict that blames memory.
    pub fn starve(&self) {
        self.limits.starved.store(true, Ordering::Relaxed);
        self.limits.budget.cancel();
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.limits.budget.cancel();
    }
}

#[derive(Clone)]
struct Limits {
    budget: Budget,
    time: Duration,
    starved: Arc<AtomicBool>,
}

impl Limits {
    /// Runs the engine on a suite. If it stops or panics, the error is a warning on the suite's name.
    fn run<T>(&self, suite: &Suite, work: impl FnOnce(&Budget) -> Result<T, Limit>) -> Result<T, Box<Diagnostic>> {
        let outcome = guarded(|| work(&self.budget.within(self.time)));
        let obstacle = self.budget.obstacle();
        let undecided = |limit| report::undecided(limit, obstacle.as_ref());
        let diagnostic = match outcome {
            Ok(Ok(answer)) => return Ok(answer),
            Ok(Err(Limit::Time)) if self.starved.load(Ordering::Relaxed) => undecided(Limit::Memory),
            Ok(Err(Limit::Time)) if obstacle.is_none() => {
                undecided(Limit::Time).help("raise the server's `timeLimit` option, or use the command line")
            }
            Ok(Err(limit)) => undecided(limit),
            Err(bug) => Diagnostic::new(Code::Undecided, bug.message),
        };
        let message = format!("no answer for suite {}: {}", report::quoted(&suite.name), diagnostic.message);
        Err(Diagnostic { message, ..diagnostic }.label(suite.span, "").into())
    }
}

pub(super) struct Solver {
    /// For one suite. Zero turns verification off.
    pub time_limit: Duration,
    events: Sender<Event>,
    jobs: u64,
}

impl Solver {
    pub fn new(events: Sender<Event>) -> Self {
        Self { time_limit: Duration::from_secs(10), events, jobs: 0 }
    }

    /// Verifies the suites that the root file declares. As on the command line, a model with errors gets no verdict.
    pub fn verify(&mut self, program: &Arc<Program>) -> Option<Job> {
        let own: Vec<_> = (0..program.suites.len()).filter(|&i| program.suites[i].is_own()).collect();
        if own.is_empty() || program.has_errors() || self.time_limit.is_zero() {
            return None;
        }
        let program = Arc::clone(program);
        self.start(move |job, limits, events| {
            thread::sleep(PAUSE);
            for verdict in own.into_iter().filter_map(|suite| verdict(&program, suite, limits)) {
                let _ = events.send(Event::Verdict { job, verdict });
            }
        })
    }

    pub fn complete(&mut self, program: &Arc<Program>, suite: usize, request: RequestId) -> Option<Job> {
        let program = Arc::clone(program);
        self.start(move |job, limits, events| {
            let completion = completion(&program, &program.suites[suite], limits);
            let _ = events.send(Event::Completed { job, request, completion });
        })
    }

    fn start(&mut self, work: impl FnOnce(u64, &Limits, &Sender<Event>) + Send + 'static) -> Option<Job> {
        self.jobs += 1;
        let limits = Limits { budget: Budget::default(), time: self.time_limit, starved: Arc::default() };
        let (id, events, job) = (self.jobs, self.events.clone(), Job { id: self.jobs, limits: limits.clone() });
        let thread = thread::Builder::new().name("solver".into()).stack_size(STACK_BYTES);
        thread.spawn(move || work(id, &limits, &events)).ok().map(|_| job)
    }
}

fn verdict(program: &Program, index: usize, limits: &Limits) -> Option<Verdict> {
    let suite = &program.suites[index];
    let faults = &program.faults[suite.faults];
    let gap = limits.run(suite, |budget| {
        budget.blame(report::redundant_states(&program.specs[faults.spec]));
        let witness = engine::check(&faults.machine, &suite.steps(faults), Engine::default(), budget)?;
        Ok(witness.map(|witness| report::incomplete(program, suite, faults, &witness)))
    });
    Some(match gap.transpose()? {
        Ok(diagnostic) => {
            let brief = Limits { time: HEAD_START.min(limits.time), ..limits.clone() };
            Verdict { suite: index, diagnostic, completion: completion(program, suite, &brief).ok() }
        }
        Err(diagnostic) => Verdict { suite: index, diagnostic: *diagnostic, completion: None },
    })
}

fn completion(program: &Program, suite: &Suite, limits: &Limits) -> Completion {
    let faults = &program.faults[suite.faults];
    limits.run(suite, |budget| {
        budget.blame(report::redundant_states(&program.specs[faults.spec]));
        let added = engine::generate(&faults.machine, &suite.steps(faults), Engine::default(), budget)?;
        Ok(added.iter().map(|test| report::test_statement(&program.specs[faults.spec], faults, test)).collect())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::{FileId, Span};

    #[test]
    fn a_panic_in_the_engine_leaves_the_suite_undecided() {
        let span = Span::new(FileId::ROOT, 6..7);
        let suite = Suite { name: "S".into(), span, close: span, faults: 0, tests: Vec::new() };
        let limits = Limits { budget: Budget::default(), time: Duration::MAX, starved: Arc::default() };
        let warning = limits.run::<()>(&suite, |_| panic!("on purpose")).unwrap_err();
        assert_eq!((warning.code, warning.span()), (Code::Undecided, Some(span)));
        assert!(warning.message.contains("a bug in tfsmc"));
    }
}
