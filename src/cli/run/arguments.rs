//! The flags of `run`, and the tests that they pick.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::ValueHint;

use crate::budget::Budget;
use crate::cli::status;
use crate::lower::Program;
use crate::machine::Time;
use crate::report;
use crate::runner::{self, Clock, Record, Settings};
use crate::selection::{self, Refusal};
use crate::source::{FileId, Span};
use crate::syntax::literal::{self, Unit};
use crate::syntax::time_length;

#[derive(clap::Args, Clone)]
#[command(after_help = status::RUN_HELP)]
pub(crate) struct Arguments {
    /// The model
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// Run only this suite
    #[arg(long, value_name = "NAME")]
    suite: Option<String>,
    /// Run only this test of the suite: its name, or its place, counted from 1
    #[arg(long, value_name = "NAME-OR-NUMBER", conflicts_with = "shard")]
    test: Option<String>,
    /// Keep the waits clear of this block's timeouts, instead of those of the suite's own
    #[arg(long, value_name = "NAME")]
    faults: Option<String>,
    /// Do not wait, but send `wait SECONDS` to the adapter
    #[arg(long)]
    virtual_time: bool,
    /// The length of the bare time `1`, such as `100ms`
    #[arg(long, value_name = "TIME", value_parser = time, allow_hyphen_values = true)]
    time_unit: Option<Time>,
    /// How long the adapter may take to answer
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = time, allow_hyphen_values = true)]
    reply_timeout: Time,
    /// Try a test this many more times if its timing slips
    #[arg(long, value_name = "COUNT", default_value_t = 2, value_parser = clap::value_parser!(u32).range(..=1000))]
    retries: u32,
    /// Run this many tests at once, each through an adapter of its own
    #[arg(short, long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: u16,
    /// Run only every Nth test, starting with the Kth
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// After a failure, look for a shorter test that fails too, in so many runs at most
    #[arg(long, value_name = "RUNS", num_args = 0..=1, require_equals = true, default_missing_value = "50")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub shrink: Option<u32>,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "OUT.xml", value_hint = ValueHint::FilePath)]
    pub junit: Option<PathBuf>,
    /// Print one JSON object, for bad input too
    #[arg(long)]
    pub json: bool,
    /// The adapter, and its arguments
    #[arg(last = true, required = true, value_name = "COMMAND", value_hint = ValueHint::CommandWithArguments)]
    command: Vec<OsString>,
}

impl Arguments {
    pub fn settings(&self) -> Settings {
        let reply_timeout = Duration::from_secs_f64(self.reply_timeout.0 as f64 / Time::ONE.0 as f64);
        let (command, jobs) = (self.command.clone(), self.jobs.into());
        Settings { command, jobs, reply_timeout, retries: self.retries, shrink: self.shrink }
    }

    /// A record with no outcome yet.
    pub fn plan<'a>(&self, program: &'a Program, budget: &Budget) -> Result<Record<'a>, Refusal> {
        let suites = match self.test {
            Some(_) => vec![selection::suite_or_only(program, self.suite.as_deref())?],
            None => selection::suites(program, self.suite.as_deref())?,
        };
        let mut tests = Vec::new();
        for &suite in &suites {
            let faults = selection::faults_of(program, suite, self.faults.as_deref())?;
            let only = self.test.as_ref().map(|wanted| selection::test(suite, wanted)).transpose()?;
            tests.extend(
                only.map_or(0..suite.tests.len(), |index| index..index + 1).map(|index| (suite, faults, index)),
            );
        }
        let (first, step) = self.shard.unwrap_or((1, 1));
        let clock = Clock { is_virtual: self.virtual_time, unit: self.time_unit };
        let tests = tests.into_iter().skip(first - 1).step_by(step);
        Ok(runner::plan(program, suites, tests, clock, budget).map_err(report::run::obstacle)?)
    }
}

/// A time as a model writes it. Without a unit it is in seconds.
fn time(text: &str) -> Result<Time, &'static str> {
    let quantity =
        (time_length(text) == Some(text.len())).then(|| literal::quantity(text, Span::new(FileId::ROOT, 0..0)));
    match quantity {
        Some(Ok(quantity)) if quantity.value > 0 && quantity.unit != Unit::Percent => Ok(Time(quantity.value as u128)),
        _ => Err("write a time above zero, such as 100ms, 2s or 0.5"),
    }
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    numbers.filter(|(part, parts)| (1..=*parts).contains(part)).ok_or("write K/N with K from 1 to N, such as 2/4")
}
