//! The command line of `coverage`.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueHint;

use crate::cli::options::seconds;
use crate::cli::status::COVERAGE_HELP;

#[derive(clap::Args)]
#[command(after_help = COVERAGE_HELP)]
pub(crate) struct Arguments {
    /// The model
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// Score only this suite
    #[arg(long, value_name = "NAME")]
    pub suite: Option<String>,
    /// Take the faults of this block, instead of each suite's own
    #[arg(long, value_name = "NAME")]
    pub faults: Option<String>,
    /// Exit with 1 if a suite scores less than this
    #[arg(long, value_name = "PERCENT", value_parser = percent, allow_hyphen_values = true)]
    pub fail_under: Option<f64>,
    /// Also write a page with the model coloured, and a test for each missed fault
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub html: Option<PathBuf>,
    /// Print one JSON object, for bad input too
    #[arg(long)]
    pub json: bool,
    /// List at most this many missed faults of a suite [default: 20; on the page 50000; in JSON 100000]
    #[arg(long, value_name = "COUNT")]
    pub limit: Option<u64>,
    /// Give up after this long, and exit with 3
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub time_limit: Option<Duration>,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number.filter(|number| (0.0..=100.0).contains(number)).ok_or("write a number from 0 to 100, such as 90 or 99.5")
}
