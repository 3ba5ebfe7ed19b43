//! A compiled file.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::{Diagnostic, Error};
use crate::budget::Budget;
use crate::diagnostic;
use crate::lower::{self, Program};
use crate::source::{Disk, FileId, Loader, Overlay};

/// A `.tfsm` file and its imports, free of errors. It is cheap to clone.
#[derive(Clone)]
pub struct Model {
    pub(super) program: Arc<Program>,
}

/// Reads a file and those that it imports.
///
/// # Errors
/// [`Error::Invalid`], with every error and warning, if there is an error.
pub fn compile(path: impl AsRef<Path>) -> Result<Model, Error> {
    Model::load(path.as_ref(), &Disk)
}

/// Compiles `text` as if it were the file at `path`, which need not exist. Imports are read from the disk.
///
/// # Errors
/// As for [`compile`].
pub fn compile_text(path: impl AsRef<Path>, text: &str) -> Result<Model, Error> {
    Model::load(path.as_ref(), &Overlay::default().with(&path, text))
}

impl Model {
    fn load(path: &Path, loader: &dyn Loader) -> Result<Self, Error> {
        let model =
            Self { program: lower::compile(path, loader, &Budget::default()).map_err(Error::Undecided)?.into() };
        if model.program.has_errors() { Err(Error::Invalid(model.warnings().collect())) } else { Ok(model) }
    }

    /// What is legal but probably not meant.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.program.diagnostics.iter().map(|diagnostic| self.attach(diagnostic.clone()))
    }

    /// The names of the faults blocks, imported ones too.
    pub fn faults(&self) -> impl Iterator<Item = &str> {
        self.program.faults.iter().map(|faults| &*faults.name)
    }

    /// The names of the suites that the file itself declares: those that `tfsmc check` verifies.
    pub fn suites(&self) -> impl Iterator<Item = &str> {
        self.program.suites.iter().filter(|suite| suite.is_own()).map(|suite| &*suite.name)
    }

    pub(super) fn attach(&self, diagnostic: diagnostic::Diagnostic) -> Diagnostic {
        Diagnostic { inner: Box::new(diagnostic), program: self.program.clone() }
    }

    pub(super) fn refuse(&self, diagnostic: diagnostic::Diagnostic) -> Error {
        Error::Invalid(vec![self.attach(diagnostic)])
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("path", &self.program.sources[FileId::ROOT].path).finish_non_exhaustive()
    }
}
