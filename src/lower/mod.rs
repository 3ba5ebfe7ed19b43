//! Syntax trees to machines: imports, names, rules and lints.

mod grant;
mod names;
mod program;

use std::path::Path;

pub(crate) use names::Names;
pub(crate) use program::{Faults, Program, Spec, Suite, SuiteTest};

use crate::budget::{Budget, Limit};
use crate::source::Loader;

/// Reads a file and its imports. Bad input gives a program with diagnostics; only the budget makes this fail.
pub(crate) fn compile(_path: &Path, _loader: &dyn Loader, _budget: &Budget) -> Result<Program, Limit> {
    unimplemented!("files are not lowered yet")
}
