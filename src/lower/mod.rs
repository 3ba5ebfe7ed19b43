//! Syntax trees to machines: imports, names, rules and lints.
//!
//! Files are read and their shorthand is expanded first. Then specs, faults and suites are lowered in that order, so that the order in the text does
//! not matter. An item with an error still lends its names to those that build on it, so their own errors are found.

mod added;
mod at_most;
mod context;
mod delta;
mod dot;
mod edits;
mod expand;
mod faults;
mod files;
mod flat_model;
mod grant;
mod hearing;
mod idle;
mod items;
mod lints;
mod lone_test;
mod names;
mod offer;
mod places;
mod position;
mod program;
mod range;
mod response;
mod row;
mod rule;
mod scope;
mod sites;
mod spec;
mod state_rules;
mod suite;
mod suite_test;
#[cfg(test)]
mod tests;
mod text;
mod texts;
mod times;
mod tolerance;
mod unknown;
mod unsigned;
mod visible;
mod worked_out;

use std::path::Path;

pub(crate) use dot::dot_given;
pub(crate) use flat_model::flat_model;
pub(crate) use lone_test::LoneTest;
pub(crate) use names::Names;
pub(crate) use program::{Faults, Program, Spec, Suite};
pub(crate) use state_rules::StateRules;
pub(crate) use suite_test::SuiteTest;
pub(crate) use text::{not_text, read_text, unreadable};
pub(crate) use tolerance::Stated;

use crate::budget::{Budget, Limit};
use crate::diagnostic::{Log, Stop};
use crate::source::{Loader, Sources};

/// Reads a file and its imports. Bad input gives a program with diagnostics; only the budget makes this fail.
pub(crate) fn compile(path: &Path, loader: &dyn Loader, budget: &Budget) -> Result<Program, Limit> {
    let (mut sources, mut imports, mut log) = (Sources::default(), Vec::new(), Log::new(budget));
    let lowered = files::read(path, loader, &mut sources, &mut imports, &mut log).and_then(|mut files| {
        let mut context = context::Context::new(&sources, &files, &mut log);
        let constants = expand::files(&mut files, &mut context)?;
        Ok(Program { constants, ..items::lower(&files, &mut context)? })
    });
    let items = match lowered {
        Ok(items) => items,
        Err(Stop::Refused) => Program::default(),
        Err(Stop::Budget(limit)) => return Err(limit),
    };
    Ok(Program { sources, imports, diagnostics: log.finish(), ..items })
}
