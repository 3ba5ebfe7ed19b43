//! The command line of `check`.

use std::path::PathBuf;

use clap::ValueHint;

use crate::cli::options::Solving;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The models; suites in the files that they import are left alone
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Verify only this suite
    #[arg(long, value_name = "NAME")]
    pub suite: Option<String>,
    /// Verify against this faults block, instead of each suite's own
    #[arg(long, value_name = "NAME")]
    pub faults: Option<String>,
    /// Print one JSON object, for bad input too
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub solving: Solving,
}
