//! Runs a command's work on a thread of its own, so that limits hold whatever that thread is doing.
//!
//! The worker sends what it finds, ready to print, as it goes. The main thread sleeps until a message comes or a
//! short tick passes. When time or memory runs out it walks away from the worker, and keeps what it was sent.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::Console;
use super::memory::{self, Gauge};
use crate::budget::{Budget, Limit, Obstacle};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::json::check::limit_name;
use crate::lower::{self, Program};
use crate::report;
use crate::source::Disk;

const TICK: Duration = Duration::from_millis(10);
/// How long past its time limit a worker may take to stop by itself, or to finish reading a file.
const GRACE: Duration = Duration::from_millis(200);

/// Why work ended before it was done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    Limit(Limit, Option<Obstacle>),
    /// The worker panicked, and the panic's message has been printed.
    Bug,
}

impl Stop {
    /// The value of `limit` in JSON.
    pub fn as_str(&self) -> &'static str {
        match *self {
            Self::Limit(limit, _) => limit_name(limit),
            Self::Bug => "bug",
        }
    }

    pub fn diagnostic(&self) -> Diagnostic {
        match self {
            Self::Limit(limit, obstacle) => report::undecided(*limit, obstacle.as_ref()),
            Self::Bug => Diagnostic::new(Code::Undecided, "tfsmc failed before it had an answer")
                .help("this is a bug in tfsmc; please report it, with the model"),
        }
    }
}

/// The worker's side.
pub(super) struct Job<E> {
    pub budget: Budget,
    /// `None` says that the work is done.
    events: Sender<Option<E>>,
}

impl<E> Job<E> {
    pub fn send(&self, event: E) {
        let _ = self.events.send(Some(event));
    }

    /// The limit, with what the work in hand has blamed.
    pub fn stop(&self, limit: Limit) -> Stop {
        Stop::Limit(limit, self.budget.obstacle())
    }

    /// Reads a file for the rest of the process's life. Only the supervisor cuts this short, so that even under a
    /// tiny limit a small file's errors are shown and its suites are named.
    pub fn compile(&self, path: &Path) -> &'static Program {
        self.budget.report("reading", 0, 0);
        let program = lower::compile(path, &Disk, &Budget::default()).expect("the default budget never runs out");
        self.budget.report("solving", 0, 0);
        Box::leak(Box::new(program))
    }
}

/// Runs `work`, and hands each event that it sends to `receive`, on this thread.
pub(super) fn supervise<E: Send + 'static>(
    console: &Console,
    time_limit: Option<Duration>,
    work: impl FnOnce(&Job<E>) + Send + 'static,
    mut receive: impl FnMut(E),
) -> Result<(), Stop> {
    let start = Instant::now();
    let budget = Budget::until(time_limit.and_then(|limit| start.checked_add(limit)));
    let (sender, events) = mpsc::channel();
    let job = Job { budget: budget.clone(), events: sender };
    let worker =
        thread::Builder::new().name("worker".into()).stack_size(memory::prepare_for_worker()).spawn(move || {
            work(&job);
            let _ = job.events.send(None);
        });
    worker.map_err(|_| Stop::Limit(Limit::Memory, None))?;

    let (mut gauge, mut last_look) = (Gauge::default(), Duration::ZERO);
    let limit = loop {
        match events.recv_timeout(TICK) {
            Ok(Some(event)) => receive(event),
            Ok(None) => return Ok(()),
            Err(RecvTimeoutError::Disconnected) => return Err(Stop::Bug),
            Err(RecvTimeoutError::Timeout) => {}
        }
        let elapsed = start.elapsed();
        if elapsed < last_look + TICK {
            continue;
        }
        last_look = elapsed;
        if console.out_of_memory() || gauge.is_low() {
            break Limit::Memory;
        } else if time_limit.is_some_and(|limit| elapsed >= limit.saturating_add(GRACE)) {
            break Limit::Time;
        }
        console.show_progress(budget.progress(), elapsed);
    };

    // Printing can be slow, so answers that came in time may still be waiting.
    let waiting: Vec<_> = events.try_iter().collect();
    budget.cancel();
    for event in waiting {
        let Some(event) = event else { return Ok(()) };
        receive(event);
    }
    Err(Stop::Limit(limit, budget.obstacle()))
}
