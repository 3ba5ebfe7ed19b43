//! The library's counterpart of the command line's flags.

use std::time::{Duration, Instant};

use crate::budget::Budget;
use crate::engine::{Effort, Engine};

/// Options for [`check`](crate::check) and [`generate`](crate::generate). The default has no time limit.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) faults: Option<String>,
    pub(super) extend: Option<String>,
    pub(super) engine: Engine,
    pub(super) effort: Effort,
    time_limit: Option<Duration>,
}

impl Options {
    /// The faults block to use. The default is the suite's own, or the model's only one.
    pub fn faults(self, name: impl Into<String>) -> Self {
        Self { faults: Some(name.into()), ..self }
    }

    /// Makes [`generate`](crate::generate) keep every test of this suite.
    pub fn extend(self, suite: impl Into<String>) -> Self {
        Self { extend: Some(suite.into()), ..self }
    }

    /// The algorithm that answers. [`Engine::Combs`] takes no named timer, and no output on a timeout.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// How hard [`generate`](crate::generate) tries to make a suite cheap.
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Gives up soon after this much time has passed in one call.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::until(self.time_limit.and_then(|limit| Instant::now().checked_add(limit)))
    }
}
