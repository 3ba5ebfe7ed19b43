//! What a caller is told when something is wrong.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::budget::Limit;
use crate::diagnostic::{self, render};
use crate::lower::Program;
use crate::source::FileId;

/// Why there is no answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The model or the options are wrong. At least one of these is an error.
    Invalid(Vec<Diagnostic>),
    /// A limit was reached first.
    Undecided(Limit),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(diagnostics) => diagnostics.iter().try_for_each(|diagnostic| writeln!(f, "{diagnostic}")),
            Self::Undecided(limit) => write!(f, "undecided: {limit}"),
        }
    }
}

impl std::error::Error for Error {}

/// An error or a warning. It displays as the command line shows it, without colour.
#[derive(Clone)]
pub struct Diagnostic {
    pub(super) inner: Box<diagnostic::Diagnostic>,
    pub(super) program: Arc<Program>,
}

impl Diagnostic {
    /// Whether this is an error, and not a warning.
    pub fn is_error(&self) -> bool {
        self.inner.is_error()
    }

    /// A stable name for the kind of problem, such as `unknown-name`.
    pub fn code(&self) -> &str {
        self.inner.code.as_str()
    }

    /// The problem in one line. The wording may change.
    pub fn message(&self) -> &str {
        &self.inner.message
    }

    /// The file that has the problem.
    pub fn file(&self) -> &Path {
        &self.program.sources[self.inner.span().map_or(FileId::ROOT, |span| span.file)].path
    }

    /// The line and the column, if the problem has a place. Both start at 1, and columns count characters.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.inner.span().map(|span| self.program.sources.line_column(span))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(render(&self.inner, &self.program.sources, false).trim_end())
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Diagnostic")
            .field("code", &self.code())
            .field("message", &self.message())
            .field("file", &self.file())
            .field("position", &self.position())
            .finish()
    }
}
