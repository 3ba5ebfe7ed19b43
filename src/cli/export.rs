//! `tfsmc export`: suites for another harness.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{ValueEnum, ValueHint};

use super::destination::{Delivery, Destination};
use super::{Console, Status, model_command};
use crate::diagnostic::printable;
use crate::formats::json::export::Export;
use crate::formats::{csv, json};
use crate::selection;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The model
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Write only this suite
    #[arg(long, value_name = "NAME")]
    suite: Option<String>,
    /// The default is CSV if OUT ends in `.csv`, and otherwise JSON
    #[arg(long)]
    format: Option<Format>,
    /// Write a file, instead of printing
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Json,
    Csv,
}

pub(super) fn run(Arguments { file, suite, format, output }: Arguments, console: &Console) -> Status {
    let implied = || Format::from_str(output.as_ref()?.extension()?.to_str()?, true).ok();
    let format = format.or_else(implied).unwrap_or(Format::Json);
    let answer = model_command::answer(console, file, None, move |program, _| {
        let destination = Destination::optional(output.as_deref(), &program.sources)?;
        let (export, mut bytes) = (Export::new(program, &selection::suites(program, suite.as_deref())?)?, Vec::new());
        let written = match format {
            Format::Json => json::write(&export, &mut bytes),
            Format::Csv => csv::write(&export, &mut bytes),
        };
        written.expect("a vector takes every write");
        // CSV has no escapes, and a terminal would obey a name's control characters.
        if destination.is_none() && io::stdout().is_terminal() {
            bytes =
                String::from_utf8_lossy(&bytes).lines().map(|line| printable(line) + "\n").collect::<String>().into();
        }
        Ok(Delivery { bytes, destination })
    });
    answer.map_or_else(|status| status, |delivery| delivery.make(console))
}
