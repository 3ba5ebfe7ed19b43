//! The diagnostics of one compilation, and the reasons to end it early.

use super::{Code, Diagnostic};
use crate::budget::{Budget, Limit};

/// The most errors that are kept, and the most warnings.
const MAX_KEPT: usize = 1000;
/// How many ticks pass between two looks at the clock.
const TICKS: u32 = 64;

#[derive(Debug)]
pub(crate) enum Stop {
    Budget(Limit),
    /// An error in the log says why.
    Refused,
}

pub(crate) struct Log {
    budget: Budget,
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    ticks: u32,
}

impl Log {
    pub fn new(budget: &Budget) -> Self {
        Self { budget: budget.clone(), diagnostics: Vec::new(), errors: 0, warnings: 0, ticks: 0 }
    }

    pub fn add(&mut self, diagnostic: Diagnostic) {
        let count = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        if *count <= MAX_KEPT {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Adds a warning, which is not even built once there are too many.
    pub fn warn(&mut self, warning: impl FnOnce() -> Diagnostic) {
        if self.warnings < MAX_KEPT {
            self.add(warning());
        }
    }

    /// Adds an error after which nothing more is read.
    pub fn refuse(&mut self, diagnostic: Diagnostic) -> Stop {
        self.add(diagnostic);
        Stop::Refused
    }

    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Called for every small piece of work. Fails when time is up or there are too many errors.
    pub fn tick(&mut self) -> Result<(), Stop> {
        if self.errors > MAX_KEPT {
            return Err(Stop::Refused);
        }
        self.ticks = (self.ticks + 1) % TICKS;
        if self.ticks == 1 { self.budget.check().map_err(Stop::Budget) } else { Ok(()) }
    }

    /// The diagnostics, in the order of their places.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(|span| (span.file, span.start)));
        if self.errors > MAX_KEPT {
            let message = format!("stopped after {MAX_KEPT} errors");
            self.diagnostics.push(Diagnostic::new(Code::TooManyErrors, message).help("fix these, and check again"));
        }
        self.diagnostics
    }
}
