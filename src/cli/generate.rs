//! `tfsmc generate`: a complete suite, from nothing or from the tests of another.

use std::path::PathBuf;

use clap::ValueHint;

use super::options::{Polishing, Solving};
use super::{Console, Status, new_suite};
use crate::diagnostic::render;
use crate::engine::Method;
use crate::report::{self, Generated};
use crate::selection;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The model
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The faults to catch; needed when the model has several blocks
    #[arg(long, value_name = "NAME")]
    faults: Option<String>,
    /// Keep every test of this suite, and add what it lacks
    #[arg(long, value_name = "SUITE")]
    extend: Option<String>,
    /// Write a file that imports FILE, instead of printing the suite
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    polishing: Polishing,
    #[command(flatten)]
    solving: Solving,
}

pub(super) fn run(
    Arguments { file, faults, extend, output, polishing, solving }: Arguments,
    console: &Console,
) -> Status {
    new_suite::write(console, file, output, solving.time_limit, move |program, budget| {
        let (faults, kept) = selection::goal(program, faults.as_deref(), extend.as_deref())?;
        let faults = selection::for_engine(program, faults, solving.engine())?;
        let suite = Generated::new(program, faults, kept, Method::new(solving.engine(), polishing.effort()), budget)?;
        let summary = report::complete(&suite.name, suite.size, faults, &program.specs[faults.spec]);
        let warning = suite.warning.as_ref().map(|warning| render(warning, &program.sources, true) + "\n");
        Ok((suite, warning.unwrap_or_default() + &summary))
    })
}
