//! The answers of `check` and `generate`.

use std::fmt;

use super::Diagnostic;
use crate::report::Generated;

/// What [`check`](crate::check) found.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use]
pub enum Verdict {
    /// Every mutant that passes the suite conforms to the spec.
    Complete,
    /// A mutant passes the suite and does not conform.
    Incomplete(Gap),
}

impl Verdict {
    /// Whether this is [`Verdict::Complete`].
    pub fn is_complete(&self) -> bool {
        matches!(self, Self::Complete)
    }
}

/// What an incomplete suite lacks.
#[derive(Clone, Debug)]
pub struct Gap {
    pub(super) missing_test: String,
    pub(super) explanation: Diagnostic,
}

impl Gap {
    /// A `test` statement that catches a mutant which the suite lets through.
    pub fn missing_test(&self) -> &str {
        &self.missing_test
    }

    /// That mutant's faults, and the rules that allow them.
    pub fn explanation(&self) -> &Diagnostic {
        &self.explanation
    }
}

/// A complete suite. It displays as a `suite` block that can be appended to the model's text.
#[derive(Clone, Debug)]
pub struct Suite(pub(super) Generated);

impl Suite {
    /// The block's name, which the model does not use yet.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// How many tests it has.
    pub fn tests(&self) -> usize {
        self.0.size.tests
    }

    /// How many inputs its tests apply in all. A wait is not one.
    pub fn inputs(&self) -> usize {
        self.0.size.inputs
    }
}

impl fmt::Display for Suite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.0.gap(), self.0.block)
    }
}
