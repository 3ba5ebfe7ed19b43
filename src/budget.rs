//! How long a job may run, how it is stopped early, and what it says about its progress.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Why a job ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The time limit passed, or the job was cancelled.
    Time,
    /// The problem does not fit in memory.
    Memory,
    /// The answer needs a test that waits for longer than the language can write.
    Wait,
    /// A timer expires too often to be followed: a very short period runs beside a very long timer or wait.
    Expiries,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "the time limit was reached",
            Self::Memory => "the problem does not fit in memory",
            Self::Wait => "a test would have to wait longer than the language can write",
            Self::Expiries => "there are too many expiries to follow",
        })
    }
}

/// What a job is doing now.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Progress {
    /// A phrase such as "proving transitions".
    pub phase: &'static str,
    pub done: usize,
    /// Zero when the phase has no known end.
    pub total: usize,
}

/// Something in the model that makes a job far harder than it need be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Obstacle {
    pub cause: String,
    pub cure: String,
}

/// A handle shared by a job and whoever watches it. The default never runs out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    deadline: Option<Instant>,
    cancelled: Arc<AtomicBool>,
    progress: Arc<Mutex<Progress>>,
    obstacle: Arc<Mutex<Option<Obstacle>>>,
}

impl Budget {
    pub fn until(deadline: Option<Instant>) -> Self {
        Self { deadline, ..Self::default() }
    }

    /// A budget for a part of the job, which also ends when this one does.
    pub fn within(&self, limit: Duration) -> Self {
        Self { deadline: self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min(), ..self.clone() }
    }

    /// Makes every later [`check`](Self::check) fail, on every clone.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Fails once the job must stop. It reads the clock, so inner loops should not call it every turn.
    pub fn check(&self) -> Result<(), Limit> {
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if late || self.cancelled.load(Ordering::Relaxed) { Err(Limit::Time) } else { Ok(()) }
    }

    pub fn report(&self, phase: &'static str, done: usize, total: usize) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = Progress { phase, done, total };
    }

    /// Says what to blame if the work that begins now does not end.
    pub fn blame(&self, obstacle: Option<Obstacle>) {
        *self.obstacle.lock().unwrap_or_else(PoisonError::into_inner) = obstacle;
    }

    pub fn obstacle(&self) -> Option<Obstacle> {
        self.obstacle.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn progress(&self) -> Progress {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
