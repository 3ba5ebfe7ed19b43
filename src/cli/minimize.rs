//! `tfsmc minimize`: a complete suite, without the tests and tails that it does not need.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueHint;

use super::model_command::Failure;
use super::options::{Polishing, seconds};
use super::{Console, Status, new_suite};
use crate::engine::Effort;
use crate::report::{self, Generated, Size};
use crate::{engine, selection};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The model
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The suite to shorten; needed when the model has several
    #[arg(long, value_name = "NAME")]
    suite: Option<String>,
    /// Keep the suite complete for this block instead of its own
    #[arg(long, value_name = "NAME")]
    faults: Option<String>,
    /// Write a file that imports FILE, instead of printing the suite
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    polishing: Polishing,
    /// Give up after this long, and exit with 3
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
}

pub(super) fn run(
    Arguments { file, suite, faults, output, polishing, time_limit }: Arguments,
    console: &Console,
) -> Status {
    new_suite::write(console, file, output, time_limit, move |program, budget| {
        let old = selection::suite_or_only(program, suite.as_deref())?;
        let faults = selection::faults_of(program, old, faults.as_deref())?;
        let (spec, tests) = (&program.specs[faults.spec], old.steps(faults));
        budget.blame(report::redundant_states(spec));
        let minimized = engine::minimize(&faults.machine, &tests, polishing.effort(), budget)?.map_err(|witness| {
            Failure::Incomplete(report::too_weak_to_minimize(program, old, faults, &witness).into())
        })?;
        let new = Generated::shortened(program, faults, old, &minimized.lengths);
        let doubt = (minimized.doubtful, polishing.effort() < Effort::Thorough);
        let summary = report::minimized((&old.name, Size::of(&tests)), &new, doubt, faults, spec);
        Ok((new, summary))
    })
}
