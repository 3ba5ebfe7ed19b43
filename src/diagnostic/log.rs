//! The diagnostics of one compilation, and the reasons to end it early.
//!
//! Shorthand makes many copies of a statement, and so of a mistake in it. Only the first is kept.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Code, Diagnostic, Severity};
use crate::budget::{Budget, Limit};
use crate::source::Span;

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
    /// Once copies are merged: for each code and place, the index of its diagnostic and how often it came again.
    copies: Option<FxHashMap<(Code, Span), (usize, usize)>>,
    repeated_errors: usize,
    which: Option<Arc<str>>,
}

impl Log {
    pub fn new(budget: &Budget) -> Self {
        let (budget, diagnostics) = (budget.clone(), Vec::new());
        Self { budget, diagnostics, errors: 0, warnings: 0, ticks: 0, copies: None, repeated_errors: 0, which: None }
    }

    /// From now on, a diagnostic with the code and the place of an earlier one is only counted.
    pub fn merge_copies(&mut self) {
        self.copies.get_or_insert_default();
    }

    /// Ends the next messages with words such as "for `n` = 7", or with none.
    pub fn concern(&mut self, which: &Option<Arc<str>>) {
        self.which.clone_from(which);
    }

    /// Counts a diagnostic with this code and place, if there is one already.
    pub fn repeats(&mut self, code: Code, span: Span) -> bool {
        let Some((_, more)) = self.copies.as_mut().and_then(|copies| copies.get_mut(&(code, span))) else {
            return false;
        };
        *more += 1;
        self.repeated_errors += usize::from(code.severity() == Severity::Error);
        true
    }

    pub fn add(&mut self, mut diagnostic: Diagnostic) {
        if diagnostic.span().is_some_and(|span| self.repeats(diagnostic.code, span)) {
            return;
        }
        let count = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        if *count <= MAX_KEPT {
            if let Some((copies, span)) = self.copies.as_mut().zip(diagnostic.span()) {
                copies.insert((diagnostic.code, span), (self.diagnostics.len(), 0));
            }
            diagnostic.message.extend(self.which.iter().flat_map(|which| [", ", which]));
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
        self.errors + self.repeated_errors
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
        for (index, more) in self.copies.into_iter().flat_map(FxHashMap::into_values).filter(|&(_, more)| more > 0) {
            self.diagnostics[index].notes.push(format!("the flat model has {more} more like this, from the same text"));
        }
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(|span| (span.file, span.start)));
        if self.errors > MAX_KEPT {
            let message = format!("stopped after {MAX_KEPT} errors");
            self.diagnostics.push(Diagnostic::new(Code::TooManyErrors, message).help("fix these, and check again"));
        }
        self.diagnostics
    }
}
